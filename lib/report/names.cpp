// Pins and wirings in words.
#include <algorithm>

#include "base/core/contract.hpp"
#include "compare/pin_names.hpp"
#include "formats/expressions/expression_doubts.hpp"
#include "report/parts.hpp"

namespace boolmatch {
namespace reports {

bool has_own_names(const PinNames& names) {
  for (std::size_t i = 0; i < names.inputs.size(); ++i) {
    if (names.inputs[i] != concat('x', i)) return true;
  }
  return !names.outputs.empty() && names.outputs.front() != "f" && names.outputs.front() != "f0";
}

std::string as_name(const std::string& name, std::span<const std::string> inputs) {
  const std::optional<BusBit> bit = bus_bit(name);
  if (is_plain_word(bit ? bit->bus : name) && !formats::is_doubtful_name(name, inputs)) return name;
  return name.find('"') == name.npos ? concat('"', name, '"') : concat('\\', name, ' ');
}

std::string in_one_line(const NamedWiring& wiring) {
  return concat(join(wiring.inputs, ", "), wiring.inputs.empty() ? "" : ", ",
                join(wiring.outputs, ", "));
}

}  // namespace reports

PinNames pin_names(const Operand& operand) {
  return {operand.input_names(), operand.output_names()};
}

PinNames pin_names(const NetNames& names, const Occurrence& place) {
  PinNames nets;
  for (const Signal leaf : place.leaves) nets.inputs.push_back(names(leaf));
  for (const Signal root : place.roots) nets.outputs.push_back(names(root));
  return nets;
}

NamedWiring named_wiring(const Wiring& wiring, const PinNames& f, const PinNames& g) {
  require(wiring.in.size() >= f.inputs.size() && wiring.out.size() == g.outputs.size(),
          "named_wiring", "a wiring from f to g");
  const auto line = [](const std::string& pin, Connection c,
                       const std::vector<std::string>& drivers) {
    if (c.is_constant()) return concat(pin, " <- ", c.negated ? '1' : '0');
    // Only an input that f can do without is wired to one that padding gave g.
    if (c.pin >= drivers.size()) return concat(pin, " <- ", c.negated ? '1' : '0', " (unused)");
    return concat(pin, c.negated ? " <- !" : " <- ", drivers[c.pin]);
  };
  NamedWiring named;
  for (std::size_t i = 0; i < f.inputs.size(); ++i)
    named.inputs.push_back(line(f.inputs[i], wiring.in[i], g.inputs));
  for (std::size_t j = 0; j < g.outputs.size(); ++j) {
    if (!wiring.out[j].is_open())
      named.outputs.push_back(line(g.outputs[j], wiring.out[j], f.outputs));
  }
  return named;
}

}  // namespace boolmatch
