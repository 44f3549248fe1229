#include "formats/text/pins.hpp"

#include <algorithm>
#include <unordered_map>

namespace boolmatch::formats {
namespace {

// Returns whether every pin came with a name of its own.
bool complete_names(std::vector<std::string>& names, std::string_view stem, bool numbered,
                    const Place& place, std::vector<std::string>& warnings) {
  std::unordered_map<std::string, std::size_t> uses;
  std::vector<std::size_t> open;
  for (std::size_t pin = 0; pin < names.size(); ++pin) {
    if (names[pin].empty() || !uses.emplace(names[pin], 1).second) open.push_back(pin);
  }
  for (const std::size_t pin : open) {
    const std::string given = names[pin];
    const std::string base = !given.empty() ? given : numbered ? concat(stem, pin) : concat(stem);
    std::string name = base;
    while (!uses.emplace(name, 1).second) name = concat(base, '_', ++uses[base]);
    if (!given.empty()) {
      warnings.push_back(
          place.warning("a further pin named ", quoted(given), " is called ", quoted(name)));
    }
    names[pin] = std::move(name);
  }
  return open.empty();
}

}  // namespace

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t shown = 8;
  std::vector<std::string> parts;
  for (std::size_t at = 0; at < std::min(shown, names.size()); ++at) {
    parts.push_back(quoted(names[at]));
  }
  if (names.size() > shown) parts.push_back(concat("and ", names.size() - shown, " more"));
  return join(parts, ", ");
}

Design design_with_pins(std::vector<std::string> inputs, std::vector<std::string> outputs,
                        const Place& place) {
  Design design;
  const bool inputs_named = complete_names(inputs, "x", true, place, design.warnings);
  if (complete_names(outputs, "f", outputs.size() > 1, place, design.warnings) && inputs_named) {
    design.module_inputs = inputs;
    design.module_outputs = outputs;
  }
  design.input_names = std::move(inputs);
  design.output_names = std::move(outputs);
  return design;
}

void keep_inputs(Design& design, std::span<const unsigned> kept) {
  std::vector<std::string> names;
  for (const unsigned input : kept) names.push_back(design.input_names[input]);
  design.input_names = std::move(names);
}

}  // namespace boolmatch::formats
