// Places one input after another on top of the tables. With d placed, the tables fall into 2^d
// blocks that must correspond, and each block's count of ones is an interval on either side. The
// drivers are tried in the order of how near the middles of those intervals lie, which is only a
// guess.
#include <algorithm>
#include <cmath>

#include "base/core/access.hpp"
#include "base/core/hash.hpp"
#include "tables/dontcare/problem.hpp"

namespace boolmatch::dontcare {
namespace {

/// The block counts of an output's zeros and ones.
using Counts = std::array<std::vector<Word>, 2>;

/// Blocks of under 8 points say too little to steer by.
constexpr unsigned least_steering_inputs = 3;

/// For each block, its sure ones less its sure zeros: twice the middle of its interval, but for a
/// constant.
void leanings_of(const Counts& counts, unsigned block_inputs, unsigned inputs,
                 std::vector<float>& leanings) {
  leanings.resize(std::size_t{1} << (inputs - block_inputs));
  const unsigned bits = 1U << std::min(block_inputs, word_inputs);
  const Word mask = used_bits(block_inputs);
  for (std::size_t b = 0; b < leanings.size(); ++b) {
    const auto count = [&](unsigned v) {
      return static_cast<std::int32_t>(counts[v][b * bits / 64] >> (b * bits % 64) & mask);
    };
    leanings[b] = static_cast<float>(count(1) - count(0));
  }
}

/// One side's outputs with an input moved to a position, and the counts of the blocks below it.
struct View {
  std::vector<Known> tables;
  std::vector<Counts> counts;
  std::vector<std::vector<float>> leanings;

  void take(const std::vector<Known>& from, unsigned input, unsigned position, bool negated) {
    CubeMap map = CubeMap::swap(input, position, false);
    if (negated) map.origin = input_bit(input);
    tables.resize(from.size());
    counts.resize(from.size());
    leanings.resize(from.size());
    for (std::size_t j = 0; j < from.size(); ++j) {
      for (unsigned v = 0; v < 2; ++v) {
        tables[j][v] = pulled_back(from[j][v], map);
        count_blocks(tables[j][v].words(), position, counts[j][v]);
      }
      leanings[j].clear();
      if (position >= least_steering_inputs) {
        leanings_of(counts[j], position, from[j][0].inputs(), leanings[j]);
      }
    }
  }
};

class CofactorSearch {
 public:
  CofactorSearch(const Problem& problem, Budget& budget)
      : problem_(problem),
        budget_(budget),
        inputs_(problem.from.inputs),
        view_cost_(problem.pairs.outputs() * (8 * word_count(inputs_) + 32)),
        levels_(inputs_) {}

  std::optional<Transform> run(unsigned attempt) {
    if (!order_inputs(attempt)) return std::nullopt;
    if (!descend(inputs_, problem_.onto.outputs, CubeMap().source, problem_.pairs))
      return std::nullopt;
    return Transform(std::span(wires_).first(inputs_), owners_);
  }

 private:
  struct Choice {
    double distance;
    unsigned position;
    bool negated;
    OutputPairs pairs;
  };
  struct Level {
    unsigned input = 0;
    std::vector<Counts> counts;
    std::vector<std::vector<float>> leanings;
    View theirs;
  };

  /// Each level takes the input that splits the blocks most unevenly for its number of drivers.
  bool order_inputs(unsigned attempt) {
    std::vector<Known> tables = problem_.from.outputs;
    PerInput<std::uint8_t> names = CubeMap().source;
    View view;
    for (unsigned p = inputs_; p-- > 0;) {
      std::pair<double, unsigned> best = {-1, 0};
      for (unsigned q = 0; q <= p && p >= least_steering_inputs; ++q) {
        if (!budget_.spend(view_cost_)) return false;
        view.take(tables, q, p, false);
        double split = 1;
        for (const std::vector<float>& blocks : view.leanings) {
          for (std::size_t b = 0; b < blocks.size(); b += 2) {
            split += (blocks[b] - blocks[b + 1]) * (blocks[b] - blocks[b + 1]);
          }
        }
        const int drivers = std::popcount(problem_.drivers[0][names[q]]) +
                            std::popcount(problem_.drivers[1][names[q]]);
        const auto whim = static_cast<double>(attempt == 0 ? 0 : mix(attempt, 32 * p + q) % 8);
        best = std::max(best, {split * (4 + whim) / (drivers * drivers), q});
      }
      view.take(tables, best.second, p, false);
      std::swap(names[best.second], names[p]);
      tables = view.tables;
      levels_[p] = {names[p], view.counts, view.leanings, {}};
    }
    return true;
  }

  /// Narrows the pairs of outputs under one driver, and measures how well they fit.
  bool weigh(unsigned p, unsigned driver, Choice& choice) {
    const Level& level = levels_[p];
    const std::size_t cross = choice.negated ? 1 : 0;
    nearest_.assign(choice.pairs.outputs(), HUGE_VAL);
    const bool alive = choice.pairs.narrow([&](unsigned a, unsigned b, bool negated) {
      const Counts& ours = level.counts[a];
      const Counts& theirs = level.theirs.counts[b];
      budget_.spend(16 + ours[0].size() + level.leanings[a].size());
      if (!problem_.from.bounds(a, level.input)
               .meets(problem_.onto.bounds(b, driver), choice.negated, negated) ||
          !blocks_fit(ours[1], theirs[negated], p, choice.negated) ||
          !blocks_fit(ours[0], theirs[!negated], p, choice.negated)) {
        return false;
      }
      double distance = 0;
      for (std::size_t block = 0; block < level.leanings[a].size(); ++block) {
        const double other = level.theirs.leanings[b][block ^ cross];
        const double gap = level.leanings[a][block] + (negated ? other : -other);
        distance += gap * gap;
      }
      nearest_[a] = std::min(nearest_[a], distance);
      return true;
    });
    if (!alive || !choice.pairs.pair_off(owners_)) return false;
    for (const double distance : nearest_) choice.distance += distance;
    return true;
  }

  /// Fills the positions below `open`. `names` has the input of `onto` at each.
  bool descend(unsigned open, const std::vector<Known>& tables, const PerInput<std::uint8_t>& names,
               const OutputPairs& pairs) {
    if (open == 0) return pairs.pair_off(owners_);
    const unsigned p = open - 1;
    Level& level = levels_[p];
    InputSet free = 0;
    for (unsigned q = 0; q <= p; ++q) free |= input_bit(names[q]);

    std::vector<Choice> choices;
    for (unsigned q = 0; q <= p; ++q) {
      const unsigned driver = names[q];
      const unsigned twin = problem_.onto.previous_twin[driver];
      if (twin != driver && contains(free, twin)) continue;
      bool viewed = false;
      for (const bool negated : {false, true}) {
        if (!contains(problem_.drivers[negated][level.input], driver)) continue;
        if (negated && contains(problem_.onto.unused, driver)) continue;
        if (!std::exchange(viewed, true)) {
          if (!budget_.spend(view_cost_)) return false;
          level.theirs.take(tables, q, p, false);
        }
        Choice choice{0, q, negated, pairs};
        if (weigh(p, driver, choice)) choices.push_back(std::move(choice));
      }
    }
    std::ranges::stable_sort(choices, {}, &Choice::distance);
    for (const Choice& choice : choices) {
      if (!budget_.spend(view_cost_)) return false;
      level.theirs.take(tables, choice.position, p, choice.negated);
      PerInput<std::uint8_t> renamed = names;
      std::swap(renamed[choice.position], renamed[p]);
      wires_[level.input] = {renamed[p], choice.negated};
      if (descend(p, level.theirs.tables, renamed, choice.pairs)) return true;
    }
    return false;
  }

  const Problem& problem_;
  Budget& budget_;
  unsigned inputs_;
  std::uint64_t view_cost_;
  std::vector<Level> levels_;
  std::vector<double> nearest_;
  PerInput<Wire> wires_{};
  std::vector<Wire> owners_;
};

}  // namespace

std::optional<Transform> search_by_cofactors(const Problem& problem, unsigned attempt,
                                             Budget& budget) {
  return CofactorSearch(problem, budget).run(attempt);
}

}  // namespace boolmatch::dontcare
