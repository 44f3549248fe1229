project('consumer', 'c', 'cpp', default_options: ['cpp_std=c++20'])

executable('cpp-example', 'example.cpp', dependencies: dependency('boolmatch'))
executable('c-example', 'example.c', dependencies: dependency('boolmatch'))
executable('verify', 'verify.cpp', dependencies: dependency('boolmatch-verifier'))
