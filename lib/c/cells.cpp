// The C calls that look up cells.
#include "boolmatch/cells.hpp"

#include <algorithm>
#include <cmath>

#include "handles.hpp"

using namespace boolmatch;
using c::require;

struct boolmatch_cells {
  boolmatch_cells(std::vector<Cell> cells, Equivalence equivalence, Ties ties = Ties::forbidden)
      : index(std::move(cells), equivalence, ties) {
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
    *cells = new boolmatch_cells(std::move(copies), context->equivalence());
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
    c::set_warnings(context, library.warnings);
    *cells = new boolmatch_cells(std::move(library.cells), context->equivalence());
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

boolmatch_status boolmatch_cells_open(boolmatch_context* context, const char* const* paths,
                                      size_t count, const boolmatch_options* options,
                                      boolmatch_cells** cells) {
  return c::fenced(context, [&] {
    require(paths != nullptr && std::count(paths, paths + count, nullptr) == 0 && cells != nullptr,
            "boolmatch_cells_open", "paths, and room for the index");
    const boolmatch_options settings = c::settings_of(context, options);
    CellLibrary library = read_usable_cells({paths, paths + count}, settings.selection);
    c::set_warnings(context, library.warnings);
    *cells = new boolmatch_cells(std::move(library.cells), context->equivalence(),
                                 settings.compare.tie ? Ties::allowed : Ties::forbidden);
    return BOOLMATCH_OK;
  });
}

const boolmatch_cell* boolmatch_cells_at(const boolmatch_cells* cells, size_t index) {
  return cells != nullptr && index < cells->views.size() ? &cells->views[index] : nullptr;
}

namespace {

boolmatch_status hand_over(const CellIndex& index, const Operand& query, CellRanking ranking,
                           boolmatch_result** result) {
  auto made = std::make_unique<boolmatch_result>();
  for (const CellChoice& choice : ranking.choices)
    made->entries.push_back({{choice.wiring}, choice.cell});
  made->conclude(!ranking.undecided);
  made->report = [index, query, ranking = std::move(ranking)](Style style) {
    return report(index, query.design(), ranking, style);
  };
  *result = made.release();
  return BOOLMATCH_OK;
}

}  // namespace

boolmatch_status boolmatch_cells_rank(boolmatch_context* context, const boolmatch_cells* cells,
                                      const boolmatch_function* f, boolmatch_result** result) {
  return c::fenced(context, [&] {
    require(cells != nullptr && f != nullptr && result != nullptr, "boolmatch_cells_rank",
            "an index, a function and room for the result");
    const Design& query = f->operand.design();
    return hand_over(cells->index, f->operand,
                     cells->index.rank({query.function, query.care}, context->limits()), result);
  });
}

boolmatch_status boolmatch_cells_wirings(boolmatch_context* context, const boolmatch_cells* cells,
                                         size_t index, const boolmatch_function* f, size_t most,
                                         boolmatch_result** result) {
  return c::fenced(context, [&] {
    require(cells != nullptr && f != nullptr && most > 0 && result != nullptr,
            "boolmatch_cells_wirings", "an index, a function and room for the result");
    const Design& query = f->operand.design();
    CellRanking all;
    for (Wiring& wiring :
         cells->index.wirings(index, {query.function, query.care}, most, context->limits())) {
      all.choices.push_back({index, std::move(wiring)});
    }
    return hand_over(cells->index, f->operand, std::move(all), result);
  });
}
