#include "theorems/power.hpp"

#include <algorithm>

#include "theorems/cases.hpp"

namespace boolmatch {

PowerGauge::PowerGauge() {
  for (const auto& members : npn_classes(4)) representatives_.push_back(members.front());
}

SignaturePower PowerGauge::measure(
    std::string name,
    const std::function<bool(const TruthTable& f, const TruthTable& g)>& alike) const {
  SignaturePower power{std::move(name)};
  std::vector<TruthTable> leaders;
  for (const TruthTable& g : representatives_) {
    const auto leader = std::ranges::find_if(
        leaders, [&](const TruthTable& f) { return alike(f, g) || alike(f, ~g); });
    if (leader == leaders.end()) {
      leaders.push_back(g);
    } else if (!power.confused || *leader < power.confused->first) {
      power.confused.emplace(*leader, g);
    }
  }
  power.told_apart = leaders.size();
  return power;
}

}  // namespace boolmatch
