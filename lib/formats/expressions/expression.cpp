// Expressions as users type them: one formula an output, each with or without a name. ABC's
// equations are the same, after two statements that list the inputs and the outputs.
#include <algorithm>
#include <unordered_set>

#include "formats/expressions/expression_doubts.hpp"
#include "formats/netlists/netlist_builder.hpp"
#include "formats/readers.hpp"

namespace boolmatch::formats {
namespace {

using Direction = Netlist::Direction;

// If every input is named x0 to x23, puts each at its number and fills the gaps.
std::vector<FormulaToken> in_pin_order(const std::vector<FormulaToken>& inputs) {
  std::vector<FormulaToken> ordered;
  for (const FormulaToken& input : inputs) {
    const auto number = whole_number(input.text.substr(1));
    if (!number || *number >= max_inputs || input.text != concat('x', *number)) return inputs;
    ordered.resize(std::max(ordered.size(), *number + 1));
    ordered[*number] = input;
  }
  return ordered;
}

bool opens_equations(std::string_view text) {
  for (Lines lines(text, {}); const auto line = lines.next();) {
    const std::string_view code = without_comment(*line);
    if (!code.empty()) {
      return is_one_of(trimmed(code.substr(0, code.find('='))), "INORDER OUTORDER");
    }
  }
  return false;
}

Reading read_equations(const Input& input, Netlist netlist) {
  FormulaParser parser(input.text, netlist.place, Dialect::equations, netlist,
                       [&](std::string_view name) { return netlist.net(name); });
  while (!parser.at_end()) {
    input.deadline.tick();
    netlist.place = parser.place();
    const std::optional<std::string_view> name = parser.assigned_name();
    if (!name) netlist.place.fail("expected NAME = FORMULA;");
    if (name == "INORDER" || name == "OUTORDER") {
      for (const std::string_view pin : parser.names()) {
        netlist.add_port(pin, name == "INORDER" ? Direction::input : Direction::output,
                         netlist.net(pin));
      }
    } else {
      const Signal value = parser.formula();
      netlist.assign(netlist.net(*name), value);
    }
    parser.end_statement();
  }
  return reading_of(build_circuit(std::move(netlist), input.deadline), input.request);
}

}  // namespace

Reading read_expressions(const Input& input) {
  Netlist netlist({input.file, input.file.empty() ? 0U : 1U});
  if (opens_equations(input.text)) return read_equations(input, std::move(netlist));

  std::vector<FormulaToken> used;
  std::unordered_set<std::string_view> assigned;
  std::optional<std::string_view> target;
  const auto lookup = [&](std::string_view name) {
    input.deadline.tick();
    if (name == target) {
      netlist.place.fail(quoted(name), " is assigned after it was used in its own formula");
    }
    if (!netlist.find(name)) used.push_back({.text = name, .line = netlist.place.line});
    return netlist.net(name);
  };
  FormulaParser parser(input.text, netlist.place, Dialect::free, netlist, lookup);
  do {
    netlist.place = parser.place();
    target = parser.assigned_name();
    const Signal value = parser.formula();
    parser.end_statement();
    if (target && !assigned.insert(*target).second) {
      netlist.place.fail(quoted(*target), " is assigned after it was assigned already");
    }
    if (target) netlist.assign(netlist.net(*target), value);
    netlist.add_port(target.value_or(""), Direction::output, value);
  } while (!parser.at_end());

  std::erase_if(used, [&](const FormulaToken& name) { return assigned.contains(name.text); });
  for (const FormulaToken& pin : in_pin_order(used)) {
    netlist.place.line = pin.line;
    netlist.add_port(pin.text, Direction::input,
                     pin.text.empty() ? netlist.add_net() : netlist.net(pin.text));
  }
  refuse_other_notations(input.file, used, parser.doubts());
  Reading reading = reading_of(build_circuit(std::move(netlist), input.deadline), input.request);
  reading.pins.module_inputs.clear();
  reading.pins.module_outputs.clear();
  return reading;
}

}  // namespace boolmatch::formats
