CXXFLAGS = -std=c++20
shared = $(shell pkg-config --cflags --libs $1)
static = -static $(shell pkg-config --static --cflags --libs $1)

all: cpp-example c-example c-example-static verify verify-static

cpp-example: example.cpp
	$(CXX) $(CXXFLAGS) $< $(call shared,boolmatch) -o $@
c-example: example.c
	$(CC) $< $(call shared,boolmatch) -o $@
c-example-static: example.c
	$(CC) $< $(call static,boolmatch) -o $@
verify: verify.cpp
	$(CXX) $(CXXFLAGS) $< $(call shared,boolmatch-verifier) -o $@
verify-static: verify.cpp
	$(CXX) $(CXXFLAGS) $< $(call static,boolmatch-verifier) -o $@
