// The whole C++ interface of boolmatch.
#pragma once

// So that one include is enough to match two tables and print the wiring.
#include <iostream>

#include "boolmatch/bitset.hpp"
#include "boolmatch/canonical.hpp"
#include "boolmatch/cells.hpp"
#include "boolmatch/circuit.hpp"
#include "boolmatch/circuit_match.hpp"
#include "boolmatch/classifier.hpp"
#include "boolmatch/compare.hpp"
#include "boolmatch/conventions.hpp"
#include "boolmatch/cuts.hpp"
#include "boolmatch/design.hpp"
#include "boolmatch/dont_cares.hpp"
#include "boolmatch/error.hpp"
#include "boolmatch/function.hpp"
#include "boolmatch/fuzzing.hpp"
#include "boolmatch/library.hpp"
#include "boolmatch/limits.hpp"
#include "boolmatch/listing.hpp"
#include "boolmatch/match.hpp"
#include "boolmatch/operand.hpp"
#include "boolmatch/parse.hpp"
#include "boolmatch/report.hpp"
#include "boolmatch/signatures.hpp"
#include "boolmatch/symmetries.hpp"
#include "boolmatch/theorems.hpp"
#include "boolmatch/transform.hpp"
#include "boolmatch/truth_table.hpp"
#include "boolmatch/version.hpp"
#include "boolmatch/wiring.hpp"
