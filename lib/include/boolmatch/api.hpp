// Only declarations marked BOOLMATCH_API leave the shared library.
#pragma once

#define BOOLMATCH_API __attribute__((visibility("default")))
