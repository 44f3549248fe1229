#include "wiring.hpp"

#include "core/text.hpp"

namespace boolmatch::cli {

Wiring wiring_of(const Design& f, const Design& g, const Transform& transform) {
  const auto connection = [](const std::string& pin, Wire wire,
                             const std::vector<std::string>& drivers) {
    // Only an input that f ignores can be wired to one that padding gave g.
    if (wire.pin >= drivers.size()) return pin + " <- 0 (unused)";
    return concat(pin, wire.negated ? " <- !" : " <- ", drivers[wire.pin]);
  };
  Wiring wiring;
  for (std::size_t i = 0; i < f.input_names.size(); ++i) {
    wiring.inputs.push_back(connection(f.input_names[i], transform.in()[i], g.input_names));
  }
  for (std::size_t j = 0; j < g.output_names.size(); ++j) {
    wiring.outputs.push_back(connection(g.output_names[j], transform.out()[j], f.output_names));
  }
  return wiring;
}

}  // namespace boolmatch::cli
