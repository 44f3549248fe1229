#include "cell_choice.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "boolmatch/match.hpp"
#include "core/text.hpp"
#include "output.hpp"

namespace boolmatch::cli {

CellIndex load_cells(const std::string& path, Equivalence equivalence) {
  CellLibrary library = read_library(path);
  for (const std::string& warning : library.warnings) warn("warning: " + warning);
  std::map<std::string, std::vector<std::string>> skipped;
  for (const SkippedCell& cell : library.skipped) skipped[cell.reason].push_back(cell.name);
  for (const auto& [reason, names] : skipped) {
    warn(concat("skipped (", reason, "): ", join(names, ", ")));
  }
  return CellIndex(std::move(library.cells), equivalence);
}

CellChoice choose_cells(const CellIndex& index, const Function& query, Equivalence equivalence,
                        const Limits& limits) {
  const MatchOptions options{.equivalence = equivalence,
                             .pipeline = Pipeline::fast,
                             .fewest_inverters = true,
                             .limits = limits};
  CellChoice choice{index.find(query)};
  for (auto& [cell, transform] : choice.matches) {
    const MatchResult result = match(index.cells()[cell].function, query, options);
    if (result.transform) transform = *result.transform;
    choice.undecided |= !result.transform;
  }
  std::ranges::sort(choice.matches, {}, [&](const CellMatch& found) {
    return std::tuple(found.transform.inverters(), index.cells()[found.cell].area, found.cell);
  });
  return choice;
}

}  // namespace boolmatch::cli
