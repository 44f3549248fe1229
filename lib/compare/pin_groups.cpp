#include "compare/pin_groups.hpp"

#include <unordered_map>

#include "base/core/text.hpp"

namespace boolmatch::comparing {
namespace {

PinGroup group_of(std::vector<std::string> names, char stem, bool are_named) {
  for (std::size_t pin = 0; pin < names.size(); ++pin) {
    are_named =
        are_named || names[pin] != (stem == 'f' && names.size() == 1 ? "f" : concat(stem, pin));
  }
  return {std::move(names), are_named};
}

}  // namespace

PinGroups pin_groups(const Operand& operand) {
  std::vector<std::string> inputs = operand.input_names();
  std::vector<std::string> outputs = operand.output_names();
  PinGroup flops = group_of(
      {inputs.end() - static_cast<std::ptrdiff_t>(operand.latches()), inputs.end()}, 'l', false);
  inputs.resize(inputs.size() - operand.latches());
  outputs.resize(outputs.size() - operand.latches());
  flops.first = static_cast<unsigned>(inputs.size());
  return {group_of(std::move(inputs), 'x', operand.is_module()),
          group_of(std::move(outputs), 'f', operand.is_module()), std::move(flops)};
}

std::vector<Lock> namesakes(const PinGroup& f, const PinGroup& g) {
  if (!f.are_named || !g.are_named) return {};
  std::unordered_map<std::string_view, unsigned> of_g;
  for (unsigned pin = 0; pin < g.names.size(); ++pin) of_g.emplace(g.names[pin], pin);
  std::vector<Lock> pairs;
  for (unsigned pin = 0; pin < f.names.size(); ++pin) {
    if (auto partner = of_g.extract(f.names[pin])) pairs.push_back({pin, partner.mapped()});
  }
  return pairs;
}

}  // namespace boolmatch::comparing
