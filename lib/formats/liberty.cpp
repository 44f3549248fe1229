// The cells of a Liberty library: their pins, functions and flip-flops.
#include <algorithm>

#include "formats/liberty_syntax.hpp"
#include "formats/library_readers.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::string_view state_groups = "ff ff_bank latch latch_bank statetable memory";

std::string value_of(const LibertyGroup& group, std::string_view name) {
  const LibertyAttribute* attribute = group.find(name);
  return attribute != nullptr ? attribute->value : "";
}

bool is_set(const LibertyGroup& group, std::string_view name) {
  return lower_case(value_of(group, name)) == "true";
}

std::string direction_of(const LibertyGroup& pin) {
  if (pin.find("direction") != nullptr) return lower_case(value_of(pin, "direction"));
  return pin.find("function") != nullptr ? "output" : "input";
}

std::string restriction_of(const LibertyGroup& cell) {
  const auto a_pin_has = [&](std::string_view name) {
    return std::ranges::any_of(cell.groups, [&](auto& pin) { return is_set(pin, name); });
  };
  if (is_set(cell, "dont_use")) return "dont_use";
  if (is_set(cell, "pad_cell") || is_set(cell, "is_pad") || a_pin_has("is_pad")) return "pad";
  if (is_set(cell, "is_level_shifter")) return "level shifter";
  if (is_set(cell, "is_isolation_cell") || a_pin_has("isolation_cell_enable_pin")) {
    return "isolation";
  }
  if (cell.find("clock_gating_integrated_cell") != nullptr ||
      is_set(cell, "is_clock_gating_cell") || a_pin_has("clock_gate_enable_pin")) {
    return "clock gating";
  }
  return {};
}

// Empty for a cell that has a model.
std::string obstacle_of(const LibertyGroup& cell) {
  if (cell.find("clock_gating_integrated_cell") != nullptr) return "a gated clock";
  unsigned states = 0;
  for (const LibertyGroup& group : cell.groups) {
    if (group.find("three_state") != nullptr) return "tri-state";
    if (!is_one_of(group.kind, state_groups)) continue;
    if (!is_one_of(group.kind, "ff latch")) return concat("it is described by a ", group.kind);
    if (++states > 1) return "it has several flip-flops or latches";
  }
  for (const LibertyGroup& group : cell.groups) {
    if (is_one_of(group.kind, "bus bundle")) return "bus or bundle pins";
    if (group.kind != "pin") continue;
    const bool has_function = group.find("function") != nullptr;
    if (direction_of(group) == "inout" && has_function) return "a bidirectional pin";
    if (direction_of(group) == "output" && !has_function) return "an output without a function";
  }
  return {};
}

void read_state(CellText& text, const LibertyGroup& group) {
  const bool level = group.kind == "latch";
  CellText::State state{.name = group.names.front(),
                        .next = value_of(group, level ? "data_in" : "next_state"),
                        .clock = value_of(group, level ? "enable" : "clocked_on"),
                        .level = level};
  const std::string when_both = lower_case(value_of(group, "clear_preset_var1"));
  const std::string other_when_both = lower_case(value_of(group, "clear_preset_var2"));
  if (state.next.empty() || state.clock.empty()) text.obstacle = "it has no clock or no data";
  if (group.find("clocked_on_also") != nullptr) text.obstacle = "it has two clocks";
  if (is_one_of(when_both, "n t")) text.obstacle = "it holds or toggles under clear and preset";

  const auto condition = [&](std::string_view name) {
    return group.find(name) != nullptr ? concat('(', value_of(group, name), ')') : "0";
  };
  const std::string clear = condition("clear");
  const std::string preset = condition("preset");
  state.force = concat(clear, '|', preset);
  state.forced = clear == "0" ? "1" : preset == "0" ? "0" : when_both == "h" ? preset : '!' + clear;
  if (group.names.size() > 1) {
    const std::string both = concat('(', clear, '&', preset, ')');
    std::string complement = concat("!\"", state.name, '"');
    if (other_when_both == "h") complement += '|' + both;
    if (other_when_both == "l") complement += "&!" + both;
    text.internals.push_back({group.names[1], complement, group.line});
  }
  text.state = std::move(state);
}

void read_pin(CellText& text, const LibertyGroup& pin) {
  const Place place{text.file, pin.line};
  const std::string direction = pin.kind == "pg_pin" ? "inout" : direction_of(pin);
  if (!is_one_of(direction, "input output inout internal")) {
    place.fail("direction ", quoted(direction), " is not input, output, inout or internal");
  }
  const LibertyAttribute* function = pin.find("function");
  for (const std::string& name : pin.names) {
    if (name.empty()) place.fail("the pin has no name");
    if (direction == "input") {
      text.inputs.push_back(name);
    } else if (direction == "inout") {
      text.idle_pins.push_back(name);
    } else if (function != nullptr) {
      (direction == "output" ? text.outputs : text.internals)
          .push_back({name, function->value, function->line});
    }
  }
}

CellText read_cell(const LibertyGroup& cell) {
  CellText text{.name = cell.names.front(), .file = *cell.file, .line = cell.line};
  if (text.name.empty()) Place{text.file, cell.line}.fail("the cell has no name");
  text.sequential = std::ranges::any_of(cell.groups, [](const LibertyGroup& group) {
    return is_one_of(group.kind, state_groups) || group.find("state_function") != nullptr;
  });
  text.restriction = restriction_of(cell);
  text.obstacle = obstacle_of(cell);
  if (!text.obstacle.empty()) return text;
  if (const LibertyAttribute* area = cell.find("area")) {
    text.area = parse_area(area->value, {text.file, area->line});
  }
  for (const LibertyGroup& group : cell.groups) {
    if (is_one_of(group.kind, "ff latch")) read_state(text, group);
    if (is_one_of(group.kind, "pin pg_pin")) read_pin(text, group);
  }
  return text;
}

void read_cells(std::vector<CellText>& cells, const LibertyGroup& parent) {
  for (const LibertyGroup& group : parent.groups) {
    if (group.kind == "library") read_cells(cells, group);
    if (group.kind == "cell") cells.push_back(read_cell(group));
  }
}

}  // namespace

std::vector<CellText> read_liberty(std::string_view text, const std::string& file, Watch& watch) {
  const std::string kept = concat("library cell pin pg_pin bus bundle ", state_groups);
  std::vector<CellText> cells;
  read_cells(cells, parse_liberty(text, file, kept, watch));
  if (cells.empty()) Place{file}.fail("the file holds no cell");
  return cells;
}

}  // namespace boolmatch::formats
