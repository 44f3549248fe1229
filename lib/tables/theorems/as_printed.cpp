// Algorithm 4 as the paper prints it. It picks a side by f alone and compares it with the same side
// of g, so it rejects pairs that match only with the output negated.
#include <algorithm>
#include <array>
#include <map>

#include "base/core/contract.hpp"
#include "tables/theorems/claims.hpp"
#include "tables/theorems/definitions.hpp"

namespace boolmatch {
namespace {

/// All that phases 1 to 3 look at.
struct View {
  std::size_t ones = 0;
  std::size_t zeros = 0;
  /// For each `Side`, what Algorithms 2 and 3 compare.
  std::array<std::vector<std::uint64_t>, 3> values{};

  explicit View(const TruthTable& table) : ones(table.count_ones()), zeros(table.size() - ones) {
    const plain::Sensitivities f(table);
    for (const Side side : plain::sides) {
      std::vector<std::uint64_t>& compared = values[static_cast<std::size_t>(side)];
      std::vector<std::uint8_t> levels = f.ordered(side);
      compared = {f.maximum(side), f.sum(side), levels.size()};
      compared.insert(compared.end(), levels.begin(), levels.end());
      levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
      levels.resize(std::min<std::size_t>(levels.size(), MatchOptions().max_iter));
      for (const unsigned k : levels) {
        compared.push_back(f.edges(k, side));
        compared.push_back(f.hamming_sum(k, side));
      }
    }
  }

  auto operator<=>(const View&) const = default;
};

bool rejects(const View& f, const View& g) {
  const auto differ = [&](Side side) {
    return f.values[static_cast<std::size_t>(side)] != g.values[static_cast<std::size_t>(side)];
  };
  if (f.ones != g.ones && f.ones != g.zeros) return true;
  return differ(f.ones < f.zeros ? Side::one : Side::zero) || differ(Side::both);
}

/// The members of a class that the algorithm treats alike.
struct Group {
  TruthTable smallest;
  std::uint64_t size = 0;
};

}  // namespace

ClaimResult check_algorithm4_as_printed(const TheoremOptions& options) {
  require(options.exhaustive_inputs <= most_exhaustive_inputs, "check_algorithm4_as_printed",
          "at most 4 exhaustive inputs");
  const std::vector<std::uint64_t> zeros(options.exhaustive_inputs + 1);
  ClaimResult result{"Algorithm 4 as printed", "rejects no equivalent pair", zeros, zeros};
  std::optional<std::tuple<bool, TruthTable, TruthTable>> smallest;
  for (unsigned inputs = 0; inputs <= options.exhaustive_inputs; ++inputs) {
    for (const std::vector<TruthTable>& members : npn_classes(inputs)) {
      std::map<View, Group> groups;
      for (const TruthTable& f : members)
        ++groups.try_emplace(View(f), Group{f}).first->second.size;
      result.cases[inputs] += members.size() * members.size();
      for (const auto& [f_view, f] : groups) {
        for (const auto& [g_view, g] : groups) {
          if (!rejects(f_view, g_view)) continue;
          result.failures[inputs] += f.size * g.size;
          // A constant has an empty side, which the paper does not speak of, so it comes last.
          const std::tuple found(f_view.ones * f_view.zeros == 0, f.smallest, g.smallest);
          if (!smallest || found < *smallest) smallest = found;
        }
      }
    }
  }
  if (smallest) {
    const auto& [is_constant, f, g] = *smallest;
    result.counterexample = {f, g, *match(f, g, {.fewest_inverters = true}).transform};
  }
  return result;
}

}  // namespace boolmatch
