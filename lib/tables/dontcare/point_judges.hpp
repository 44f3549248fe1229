// What the search by points compares at a point, for one output and for several. A judge has:
//
//   weights()                  for each point of `from`, about how much it rules out; 0 for nothing
//   variants(), begin(v)       the cases to go through at the root
//   agree(depth, points, at)   whether each point x agrees with `at(x)`, given the depths before
//   outputs()                  their wiring, after the last depth agreed
#pragma once

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "base/core/hash.hpp"
#include "tables/dontcare/problem.hpp"

namespace boolmatch::dontcare {

/// About four times log2(whole / part), in whole numbers so that all machines agree.
inline unsigned surprise(std::uint64_t part, std::uint64_t whole) {
  const auto log_of = [](std::uint64_t n) {
    const unsigned width = std::bit_width(4 * n);
    return 4 * width + static_cast<unsigned>(4 * n >> (width - 3) & 3);
  };
  return part >= whole ? 0 : 1 + log_of(whole) - log_of(std::max<std::uint64_t>(part, 1));
}

/// Compares values and the bounds on local sensitivity, under each polarity in turn.
class OneOutputJudge {
 public:
  OneOutputJudge(const Problem& problem, Budget& budget)
      : budget_(budget), ours_(point_bounds(problem.from.outputs[0])) {
    const std::vector<PointBounds> theirs = point_bounds(problem.onto.outputs[0]);
    for (const bool negated : {false, true}) {
      if (*problem.pairs.row(0, negated) == 0) continue;
      polarities_.push_back(negated);
      std::vector<PointBounds>& obstacles = obstacles_.emplace_back(theirs);
      for (PointBounds& point : obstacles) {
        point = as_obstacle(negated ? complemented(point) : point, problem.from.inputs);
      }
    }
  }

  std::vector<unsigned> weights() const {
    std::unordered_map<PointBounds, std::uint64_t> kinds;
    for (const auto& obstacles : obstacles_) {
      for (const PointBounds point : obstacles) ++kinds[point];
    }
    std::unordered_map<PointBounds, unsigned> known;
    std::vector<unsigned> weights(ours_.size());
    for (std::size_t x = 0; x < ours_.size(); ++x) {
      const auto [entry, added] = known.try_emplace(ours_[x]);
      if (added) {
        std::uint64_t partners = 0;
        for (const auto& [kind, count] : kinds) partners += points_meet(ours_[x], kind) ? count : 0;
        entry->second = surprise(partners, obstacles_.size() * ours_.size());
      }
      weights[x] = entry->second;
    }
    return weights;
  }

  std::size_t variants() const { return polarities_.size(); }
  void begin(std::size_t variant) { variant_ = variant; }

  template <class Points, class Image>
  bool agree(unsigned /*depth*/, const Points& points, const Image& at) {
    const PointBounds* obstacles = obstacles_[variant_].data();
    const auto failure = std::ranges::find_if_not(points, [&](const auto& point) {
      return points_meet(ours_[point.x], obstacles[at(point)]);
    });
    budget_.spend(4 + (failure - points.begin()));
    return failure == points.end();
  }

  std::vector<Wire> outputs() const { return {{0, polarities_[variant_]}}; }

 private:
  Budget& budget_;
  std::vector<PointBounds> ours_;
  std::vector<bool> polarities_;
  std::vector<std::vector<PointBounds>> obstacles_;
  std::size_t variant_ = 0;
};

/// Narrows the pairs of outputs by their values at each point.
class ManyOutputsJudge {
 public:
  ManyOutputsJudge(const Problem& problem, Budget& budget)
      : budget_(budget),
        words_(problem.pairs.words()),
        ours_(by_point(problem.from)),
        theirs_(by_point(problem.onto)),
        pairs_(problem.from.inputs + 2, problem.pairs) {}

  /// A point weighs more the more values it has, and the fewer points share them.
  std::vector<unsigned> weights() const {
    std::vector<unsigned> weights(ours_.size() / (2 * words_));
    const auto values = [&](std::size_t x) {
      return std::span(ours_).subspan(2 * words_ * x, 2 * words_);
    };
    std::unordered_map<std::uint64_t, std::uint64_t> kinds;
    for (std::size_t x = 0; x < weights.size(); ++x) ++kinds[hash_words(values(x), 0)];
    for (std::size_t x = 0; x < weights.size(); ++x) {
      for (const Word word : values(x)) weights[x] += std::popcount(word);
      weights[x] *= 1 + surprise(kinds[hash_words(values(x), 0)], weights.size());
    }
    return weights;
  }

  static std::size_t variants() { return 1; }
  static void begin(std::size_t /*variant*/) {}

  template <class Points, class Image>
  bool agree(unsigned depth, const Points& points, const Image& at) {
    OutputPairs& pairs = pairs_[depth + 1] = pairs_[depth];
    const std::size_t cost = 4 * pairs.outputs() * words_;
    budget_.spend(4 + cost);
    for (const auto& point : points) {
      budget_.spend(cost);
      if (!narrow(pairs, &ours_[2 * words_ * point.x], &theirs_[2 * words_ * at(point)]))
        return false;
    }
    return pairs.pair_off(owners_);
  }

  std::vector<Wire> outputs() const { return owners_; }

 private:
  /// For each point, the outputs that are surely 0, and then those that are surely 1.
  std::vector<Word> by_point(const Specification& side) const {
    std::vector<Word> values(2 * words_ << side.inputs);
    for (std::size_t j = 0; j < side.outputs.size(); ++j) {
      for (unsigned v = 0; v < 2; ++v) {
        const std::span<const Word> table = side.outputs[j][v].words();
        for (std::size_t w = 0; w < table.size(); ++w) {
          for (Word rest = table[w]; rest != 0; rest &= rest - 1) {
            values[(2 * (64 * w + std::countr_zero(rest)) + v) * words_ + j / 64] |= Word{1}
                                                                                     << j % 64;
          }
        }
      }
    }
    return values;
  }

  bool narrow(OutputPairs& pairs, const Word* ours, const Word* theirs) const {
    for (unsigned v = 0; v < 2; ++v) {
      const Word* same = theirs + v * words_;
      const Word* other = theirs + (1 - v) * words_;
      for (std::size_t w = 0; w < words_; ++w) {
        for (Word rest = ours[v * words_ + w]; rest != 0; rest &= rest - 1) {
          Word* plain = pairs.row(64 * w + std::countr_zero(rest), false);
          Word* negated = plain + words_;
          Word left = 0;
          for (std::size_t k = 0; k < words_; ++k) {
            left |= (plain[k] &= ~other[k]) | (negated[k] &= ~same[k]);
          }
          if (left == 0) return false;
        }
      }
    }
    return true;
  }

  Budget& budget_;
  std::size_t words_;
  std::vector<Word> ours_;
  std::vector<Word> theirs_;
  std::vector<OutputPairs> pairs_;
  std::vector<Wire> owners_;
};

}  // namespace boolmatch::dontcare
