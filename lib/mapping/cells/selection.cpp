// Which cells of some libraries a mapper may use.
#include <algorithm>

#include "base/core/patterns.hpp"
#include "base/core/text.hpp"
#include "boolmatch/cells.hpp"

namespace boolmatch {

CellLibrary read_usable_cells(const std::vector<std::string>& paths,
                              const CellSelection& selection) {
  CellLibrary all;
  std::vector<bool> applied(selection.exclude.size());
  const auto is_excluded = [&](const std::string& name) {
    bool excluded = false;
    for (std::size_t p = 0; p < applied.size(); ++p) {
      if (match_pattern(selection.exclude[p], name)) applied[p] = excluded = true;
    }
    return excluded;
  };
  for (const std::string& path : paths) {
    CellLibrary library = read_library(path, selection.limits);
    for (SkippedCell& cell : library.skipped) {
      is_excluded(cell.name);
      all.skipped.push_back(std::move(cell));
    }
    std::ranges::move(library.warnings, std::back_inserter(all.warnings));
    for (Cell& cell : library.cells) {
      if (is_excluded(cell.name)) {
        all.skipped.push_back({cell.name, "excluded"});
      } else if (!cell.restriction.empty() && !selection.all_cells) {
        all.skipped.push_back({cell.name, cell.restriction});
      } else {
        all.cells.push_back(std::move(cell));
      }
    }
  }
  for (std::size_t p = 0; p < applied.size(); ++p) {
    if (applied[p]) continue;
    all.warnings.push_back(
        concat("there is no cell to exclude that is named ", quoted(selection.exclude[p])));
  }
  return all;
}

}  // namespace boolmatch
