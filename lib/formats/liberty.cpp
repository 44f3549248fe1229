// The combinational cells of a Liberty library.
#include "formats/cell_builder.hpp"
#include "formats/liberty_syntax.hpp"
#include "formats/library_readers.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::string_view state_groups = "ff ff_bank latch latch_bank statetable memory";

std::string direction_of(const LibertyGroup& pin) {
  if (const LibertyAttribute* direction = pin.find("direction"))
    return lower_case(direction->value);
  return pin.find("function") != nullptr ? "output" : "input";
}

// Null for a cell that has a truth table.
const char* reason_to_skip(const LibertyGroup& cell) {
  for (const LibertyGroup& group : cell.groups) {
    if (is_one_of(group.kind, state_groups) || group.find("state_function")) return "sequential";
  }
  for (const LibertyGroup& group : cell.groups) {
    if (group.find("three_state")) return "tri-state";
  }
  for (const LibertyGroup& group : cell.groups) {
    if (group.kind != "pin") return "bus or bundle pins";
    const bool has_function = group.find("function") != nullptr;
    if (direction_of(group) == "inout" && has_function) return "a bidirectional pin";
    if (direction_of(group) == "output" && !has_function) return "an output without a function";
  }
  return nullptr;
}

void read_cell(CellLibrary& library, const LibertyGroup& cell, const std::string& file) {
  CellText text{.name = cell.names.front()};
  if (text.name.empty()) Place{file, cell.line}.fail("the cell has no name");
  if (const char* reason = reason_to_skip(cell)) {
    library.skipped.push_back({text.name, reason});
    return;
  }
  if (const LibertyAttribute* area = cell.find("area")) {
    text.area = parse_area(area->value, {file, area->line});
  }
  for (const LibertyGroup& pin : cell.groups) {
    const Place place{file, pin.line};
    const std::string direction = direction_of(pin);
    if (!is_one_of(direction, "input output inout internal")) {
      place.fail("direction ", quoted(direction), " is not input, output, inout or internal");
    }
    for (const std::string& name : pin.names) {
      if (name.empty()) place.fail("the pin has no name");
      if (direction == "input") text.inputs.push_back(name);
      if (direction != "output") continue;
      const LibertyAttribute& function = *pin.find("function");
      text.outputs.push_back({name, function.value, {file, function.line}});
    }
  }
  add_cell(library, text, Dialect::liberty);
}

void read_cells(CellLibrary& library, const LibertyGroup& parent, const std::string& file) {
  for (const LibertyGroup& group : parent.groups) {
    if (group.kind == "library") read_cells(library, group, file);
    if (group.kind == "cell") read_cell(library, group, file);
  }
}

}  // namespace

CellLibrary read_liberty(std::string_view text, const std::string& file) {
  CellLibrary library;
  read_cells(library,
             parse_liberty(text, file, concat("library cell pin bus bundle ", state_groups)), file);
  if (library.cells.empty() && library.skipped.empty()) Place{file}.fail("the file holds no cell");
  return library;
}

}  // namespace boolmatch::formats
