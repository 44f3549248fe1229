// The C calls that look up cells.
#include "boolmatch/cells.hpp"

#include <algorithm>
#include <cmath>

#include "c/context.hpp"
#include "core/contract.hpp"
#include "core/text.hpp"

using namespace boolmatch;

struct boolmatch_cells {
  boolmatch_cells(std::vector<Cell> cells, Equivalence equivalence)
      : index(std::move(cells), equivalence) {
    for (const Cell& cell : index.cells()) {
      std::vector<const char*>& names = input_names.emplace_back();
      for (const std::string& name : cell.input_names) names.push_back(name.c_str());
      views.push_back({cell.name.c_str(), cell.area, cell.function.inputs(),
                       cell.function[0].words().data(), names.empty() ? nullptr : names.data()});
    }
  }

  CellIndex index;
  /// These two point into `index`.
  std::vector<std::vector<const char*>> input_names;
  std::vector<boolmatch_cell> views;
};

namespace {

Cell copy_of(const boolmatch_cell& given) {
  constexpr const char* call = "boolmatch_cells_new";
  require(given.name != nullptr && !std::isnan(given.area), call,
          "a name and an area for each cell");
  Cell cell{.name = given.name,
            .area = given.area,
            .function = c::table_of(call, given.inputs, given.table)};
  for (unsigned i = 0; given.input_names != nullptr && i < given.inputs; ++i) {
    require(given.input_names[i] != nullptr, call, "a name for each input, or none");
    cell.input_names.emplace_back(given.input_names[i]);
  }
  return cell;
}

}  // namespace

boolmatch_status boolmatch_cells_new(boolmatch_context* context, const boolmatch_cell* list,
                                     size_t count, boolmatch_cells** cells) {
  return c::fenced(context, [&] {
    require((list != nullptr || count == 0) && cells != nullptr, "boolmatch_cells_new",
            "a list, and room for the index");
    std::vector<Cell> copies;
    for (const boolmatch_cell& given : std::span(list, count)) copies.push_back(copy_of(given));
    *cells = new boolmatch_cells(std::move(copies), context->equivalence);
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_cells_read(boolmatch_context* context, const char* path,
                                      boolmatch_cells** cells) {
  return c::fenced(context, [&] {
    require(path != nullptr && cells != nullptr, "boolmatch_cells_read",
            "a path, and room for the index");
    CellLibrary library = read_library(path);
    std::erase_if(library.cells, [](const Cell& cell) { return cell.function.outputs() > 1; });
    context->message = join(library.warnings, "\n");
    *cells = new boolmatch_cells(std::move(library.cells), context->equivalence);
    return BOOLMATCH_OK;
  });
}

void boolmatch_cells_free(boolmatch_cells* cells) { delete cells; }

boolmatch_status boolmatch_cells_find(boolmatch_context* context, const boolmatch_cells* cells,
                                      unsigned inputs, const uint64_t* table,
                                      boolmatch_cell_match* matches, size_t capacity,
                                      size_t* count) {
  return c::fenced(context, [&] {
    constexpr const char* call = "boolmatch_cells_find";
    require(cells != nullptr, call, "an index");
    require((matches != nullptr || capacity == 0) && count != nullptr, call,
            "room for its results");
    const std::vector<CellMatch> found = cells->index.find(c::table_of(call, inputs, table));
    for (std::size_t m = 0; m < std::min(found.size(), capacity); ++m) {
      matches[m].index = found[m].cell;
      matches[m].cell = &cells->views[found[m].cell];
      c::store(found[m].transform, &matches[m].transform);
    }
    *count = found.size();
    return BOOLMATCH_OK;
  });
}
