cmake_minimum_required(VERSION 3.16)
project(consumer C CXX)

find_package(boolmatch 1.0 REQUIRED)
find_package(boolmatch-verifier 1.0 REQUIRED)

foreach(kind "" -static)
  add_executable(cpp-example${kind} example.cpp)
  add_executable(c-example${kind} example.c)
  add_executable(verify${kind} verify.cpp)
  target_link_libraries(cpp-example${kind} boolmatch::boolmatch${kind})
  target_link_libraries(c-example${kind} boolmatch::boolmatch${kind})
  target_link_libraries(verify${kind} boolmatch::verifier${kind})
endforeach()
