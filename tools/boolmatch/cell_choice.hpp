// What `cells` and `cuts --library` share: loading a library, and ranking its cells.
#pragma once

#include <string>
#include <vector>

#include "boolmatch/cells.hpp"
#include "boolmatch/limits.hpp"

namespace boolmatch::cli {

/// Prints the reader's warnings and the cells that it skipped.
CellIndex load_cells(const std::string& path, Equivalence equivalence);

struct CellChoice {
  /// Fewest inverters first, then smallest area.
  std::vector<CellMatch> matches;
  /// A limit was reached, so some wiring may have more inverters than it needs.
  bool undecided = false;
};

CellChoice choose_cells(const CellIndex& index, const Function& query, Equivalence equivalence,
                        const Limits& limits);

}  // namespace boolmatch::cli
