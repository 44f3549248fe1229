// The cells of a Liberty library: their pins, functions and flip-flops.
#include <algorithm>
#include <unordered_map>

#include "formats/libraries/liberty_pins.hpp"
#include "formats/libraries/library_readers.hpp"
#include "formats/libraries/statetable.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::string_view state_groups = "ff ff_bank latch latch_bank statetable memory";

bool is_set(const LibertyGroup& group, std::string_view name) {
  return lower_case(group.value_of(name)) == "true";
}

const LibertyAttribute* function_of(const LibertyPin& pin) {
  for (const std::string_view name : {"function", "state_function", "internal_node"}) {
    if (const LibertyAttribute* found = pin.find(name)) return found;
  }
  return nullptr;
}

std::string direction_of(const LibertyPin& pin) {
  if (const LibertyAttribute* given = pin.find("direction")) return lower_case(given->value);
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

// The supplies are taken to be on, so only a signal pin could turn the cell off.
bool names_signal(std::string condition, std::span<const LibertyPin> pins) {
  std::ranges::replace_if(
      condition, [](char c) { return std::string_view("()!'&*|+^").find(c) != std::string::npos; },
      ' ');
  return std::ranges::any_of(split_words(condition), [&](std::string_view word) {
    const auto pin = std::ranges::find(pins, word, &LibertyPin::name);
    return pin != pins.end() && direction_of(*pin) != "inout";
  });
}

// Empty for a cell that has a model.
std::string obstacle_of(const LibertyGroup& cell, std::span<const LibertyPin> pins) {
  if (cell.find("switch_cell_type") != nullptr) return "a power switch";
  for (const LibertyPin& pin : pins) {
    const LibertyAttribute* driver = pin.find("driver_type");
    if (driver != nullptr) return concat("its driver_type is ", driver->value);
    if (pin.find("input_map") != nullptr || pin.find("inverted_output") != nullptr) {
      return "it maps its pins onto a statetable";
    }
    if (direction_of(pin) == "inout" && function_of(pin) != nullptr) return "a bidirectional pin";
  }
  for (const LibertyGroup& group : cell.groups) {
    if (names_signal(group.value_of("power_down_function"), pins)) return "a signal turns it off";
  }
  return {};
}

std::string bracketed(const std::string& formula) {
  return formula.empty() ? "0" : concat('(', formula, ')');
}

/// `formula`, but `value` where `condition` holds.
std::string overridden(const std::string& formula, const std::string& condition,
                       std::string_view value) {
  if (value == "0") return concat('(', formula, ")&!", condition);
  if (value == "1") return concat('(', formula, ")|", condition);
  return concat(condition, '?', value, ":(", formula, ')');
}

/// What a state variable is under clear and preset at once. Unless the library says, it is x.
std::string_view when_both(CellText& text, const LibertyGroup& group, std::string_view attribute) {
  const std::string value = lower_case(group.value_of(attribute));
  if (is_one_of(value, "n t")) text.obstacle = "it holds or toggles under clear and preset";
  return value == "l" ? "0" : value == "h" ? "1" : CellText::undefined;
}

void read_state(CellText& text, const LibertyGroup& group, const std::string& name,
                const std::string& inverse_name, CellText::Member member) {
  const bool level = group.kind.starts_with("latch");
  CellText::State state{.name = name,
                        .next = group.value_of(level ? "data_in" : "next_state"),
                        .clock = group.value_of(level ? "enable" : "clocked_on"),
                        .level = level,
                        .member = member};
  // A latch may have only a clear and a preset.
  if (level && state.next.empty() && state.clock.empty()) state.next = state.clock = concat('0');
  if (state.next.empty() || state.clock.empty()) text.obstacle = "it has no clock or no data";
  if (group.find(level ? "enable_also" : "clocked_on_also") != nullptr) {
    text.obstacle = "it has two clocks";
  }
  const std::string clear = bracketed(group.value_of("clear"));
  const std::string preset = bracketed(group.value_of("preset"));
  std::string inverse = concat("!\"", name, '"');
  state.force = concat(clear, '|', preset);
  state.forced = concat(clear == "0" ? '1' : '0');
  if (clear != "0" && preset != "0") {
    const std::string_view value = when_both(text, group, "clear_preset_var1");
    state.forced = value == "0"   ? '!' + clear
                   : value == "1" ? preset
                                  : overridden("1", clear, concat('(', preset, '&', value, ')'));
    inverse = overridden(inverse, concat('(', clear, '&', preset, ')'),
                         when_both(text, group, "clear_preset_var2"));
  }
  if (!inverse_name.empty()) text.internals.push_back({inverse_name, inverse, group.line, member});
  text.states.push_back(std::move(state));
}

// The bits of a bank are numbered in the direction of the cell's buses.
void read_states(CellText& text, const LibertyGroup& group, bool descending) {
  const std::string& name = group.names.front();
  const std::string inverse = group.names.size() > 1 ? group.names[1] : "";
  if (!group.kind.ends_with("_bank")) return read_state(text, group, name, inverse, {});
  const std::size_t width = whole_number(group.names.back()).value_or(0);
  if (group.names.size() != 3 || width == 0 || width > max_cell_pins - text.states.size()) {
    Place{text.file, group.line}.fail("a bank needs two names and a width of up to ",
                                      max_cell_pins);
  }
  for (std::size_t place = 0; place < width; ++place) {
    const std::string index = concat('[', descending ? width - 1 - place : place, ']');
    text.vectors[name].push_back(name + index);
    text.vectors[inverse].push_back(inverse + index);
    read_state(text, group, name + index, inverse + index, {place, width});
  }
}

void read_pin(CellText& text, const LibertyPin& pin, const std::string& contention) {
  const std::string direction = direction_of(pin);
  const LibertyAttribute* function = function_of(pin);
  if (direction == "input") {
    text.inputs.push_back(pin.name);
  } else if (direction == "inout") {
    text.idle_pins.emplace(pin.name, Contact::Kind::bidirectional_pin);
  } else if (!is_one_of(direction, "output internal")) {
    Place{text.file, pin.line()}.fail("direction ", quoted(direction),
                                      " is not input, output, inout or internal");
  } else if (function != nullptr) {
    std::string formula = function->value;
    const LibertyAttribute* unknown = pin.find("x_function");
    for (const std::string& condition : {unknown != nullptr ? unknown->value : "", contention}) {
      if (!condition.empty())
        formula = overridden(formula, bracketed(condition), CellText::undefined);
    }
    if (const LibertyAttribute* off = pin.find("three_state")) {
      formula = CellText::tri_state(formula, '!' + bracketed(off->value));
    }
    (direction == "output" ? text.outputs : text.internals)
        .push_back({pin.name, formula, function->line, pin.member});
  } else if (direction == "output") {
    text.outputs.push_back({pin.name});
    text.lacks_function = true;
  }
}

void read_supply(CellText& text, const LibertyGroup& pin) {
  const std::string type = lower_case(pin.value_of("pg_type"));
  for (const std::string& name : pin.names) {
    text.idle_pins.emplace(name, type == "primary_power"    ? Contact::Kind::power
                                 : type == "primary_ground" ? Contact::Kind::ground
                                                            : Contact::Kind::bias);
  }
}

CellText read_cell(const LibertyGroup& cell, const LibertyGroup& library) {
  CellText text{.name = cell.names.front(), .file = *cell.file, .line = cell.line};
  if (text.name.empty()) Place{text.file, cell.line}.fail("the cell has no name");
  text.sequential = std::ranges::any_of(cell.groups, [](const LibertyGroup& group) {
    return is_one_of(group.kind, state_groups) || group.find("state_function") != nullptr;
  });
  text.restriction = restriction_of(cell);
  const LibertyPins pins(cell, library);
  text.obstacle = pins.obstacle.empty() ? obstacle_of(cell, pins.all) : pins.obstacle;
  if (!pins.obstacle.empty()) return text;
  if (const LibertyAttribute* area = cell.find("area")) {
    text.area = parse_area(area->value, {text.file, area->line});
  }
  text.vectors = pins.vectors;
  for (const LibertyGroup& group : cell.groups) {
    if (group.kind == "memory") {
      text.lacks_function = true;
    } else if (group.kind == "statetable") {
      if (!text.vectors.empty()) text.obstacle = "it has a statetable and buses";
      read_statetable(text, group);
    } else if (is_one_of(group.kind, state_groups)) {
      read_states(text, group, pins.descending);
    }
    if (group.kind == "pg_pin") read_supply(text, group);
  }
  const std::string contention = cell.value_of("contention_condition");
  for (const LibertyPin& pin : pins.all) read_pin(text, pin, contention);
  return text;
}

void read_cells(std::vector<CellText>& cells, const LibertyGroup& parent, Deadline& deadline) {
  for (const LibertyGroup& group : parent.groups) {
    deadline.check();
    if (group.kind == "library") read_cells(cells, group, deadline);
    if (group.kind == "cell") cells.push_back(read_cell(group, parent));
  }
}

std::string behaviour_of(const CellText& cell) {
  std::string text = cell.obstacle;
  for (const auto* definitions : {&cell.outputs, &cell.internals}) {
    for (const CellText::Definition& one : *definitions)
      append(text, one.name, '=', one.formula, ';');
  }
  for (const CellText::State& state : cell.states) {
    append(text, state.next, ';', state.clock, ';', state.force, ';', state.forced, ';');
  }
  return text;
}

void mark_rivals(std::vector<CellText>& cells) {
  std::unordered_map<std::string_view, CellText*> first;
  for (CellText& cell : cells) {
    CellText& earlier = *first.try_emplace(cell.name, &cell).first->second;
    if (&earlier == &cell || behaviour_of(earlier) == behaviour_of(cell)) continue;
    earlier.obstacle = cell.obstacle = "the library defines it in two ways";
  }
}

}  // namespace

std::vector<CellText> read_liberty(std::string_view text, const std::string& file,
                                   Deadline& deadline) {
  const std::string kept = concat("library cell pin pg_pin bus bundle members type ", state_groups);
  std::vector<CellText> cells;
  read_cells(cells, parse_liberty(text, file, kept, deadline), deadline);
  if (cells.empty()) Place{file}.fail("the file holds no cell");
  mark_rivals(cells);
  return cells;
}

}  // namespace boolmatch::formats
