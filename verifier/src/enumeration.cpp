// Nine inputs take all their values within 512 lanes. The others walk through a Gray code, so each
// step flips one of them and evaluates only the gates that read it.
#include "enumeration.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

namespace boolmatch::verifier {
namespace {

constexpr std::size_t most_enumerated = 40;
constexpr std::size_t inputs_in_lanes = 9;
// What a group costs for each node of the graph before it starts, in gate evaluations.
constexpr double setup_effort = 20;

using Lanes = std::array<Word, 8>;
using EdgePair = std::array<Edge, 2>;
using InputNodes = std::optional<std::vector<std::size_t>>;  // nothing if they are too many

InputNodes united(const InputNodes& a, const InputNodes& b) {
  if (!a || !b) return std::nullopt;
  std::vector<std::size_t> both;
  std::ranges::set_union(*a, *b, std::back_inserter(both));
  return both.size() <= most_enumerated ? InputNodes(both) : std::nullopt;
}

// Pairs whose inputs are all among `inputs`.
class Walk {
 public:
  Walk(const Aig& gates, const std::vector<std::size_t>& inputs, std::vector<EdgePair> pairs)
      : gates_(gates), pairs_(std::move(pairs)), flips_(inputs.size()) {
    std::vector<Edge> roots;
    for (const EdgePair& pair : pairs_) roots.insert(roots.end(), pair.begin(), pair.end());
    const std::vector<bool> live = gates.cone(roots);
    std::vector<Word> reads(gates.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      reads[inputs[i]] = Word{1} << i;
      flips_[i].input = inputs[i];
    }
    for (std::size_t gate = gates.first_gate(); gate < gates.size(); ++gate) {
      if (!live[gate]) continue;
      const auto [a, b] = gates.fanins(gate);
      reads[gate] = reads[node_of(a)] | reads[node_of(b)];
      all_.push_back({a, b, edge_to(gate)});
      for (Word rest = reads[gate]; rest != 0; rest &= rest - 1)
        flips_[std::countr_zero(rest)].gates.push_back(all_.back());
    }
    std::ranges::stable_sort(flips_, {}, [](const Flip& flip) { return flip.gates.size(); });
    walkers_ = flips_.size() - std::min(flips_.size(), inputs_in_lanes);
  }

  double effort() const {
    double sum = 0;
    for (std::size_t k = 0; k < walkers_; ++k) {
      sum += std::ldexp(flips_[k].gates.size() + pairs_.size(), static_cast<int>(walkers_ - k - 1));
    }
    return sum;
  }

  void run(Enumerated& found, const Deadline& deadline) {
    values_.resize(gates_.size());
    for (std::size_t k = walkers_; k < flips_.size(); ++k) {
      for (std::size_t lane = 0; lane < 512; ++lane)
        values_[flips_[k].input][lane / 64] |= ((lane >> (k - walkers_)) & 1) << (lane % 64);
    }
    evaluate(all_, found);
    for (Word step = 1; step >> walkers_ == 0 && !pairs_.empty(); ++step) {
      if (step % 256 == 0) deadline.poll();
      const Flip& flip = flips_[std::countr_zero(step)];
      for (Word& word : values_[flip.input]) word = ~word;
      evaluate(flip.gates, found);
    }
    found.equal.insert(found.equal.end(), pairs_.begin(), pairs_.end());
  }

 private:
  using Gates = std::vector<std::array<Edge, 3>>;  // two fanins, then the gate
  struct Flip {
    std::size_t input = 0;
    Gates gates;
  };

  Word word_of(Edge edge, std::size_t w) const {
    return values_[node_of(edge)][w] ^ all_if(edge % 2 == 1);
  }

  // Drops the pairs that then differ.
  void evaluate(const Gates& gates, Enumerated& found) {
    for (const auto [a, b, gate] : gates) {
      Lanes result;
      for (std::size_t w = 0; w < result.size(); ++w) result[w] = word_of(a, w) & word_of(b, w);
      values_[node_of(gate)] = result;
    }
    std::erase_if(pairs_, [&](const EdgePair& pair) {
      std::size_t w = 0;
      while (w < Lanes().size() && word_of(pair[0], w) == word_of(pair[1], w)) ++w;
      if (w == Lanes().size()) return false;
      std::vector<Word>& witness = found.witnesses.emplace_back(gates_.inputs());
      for (const Flip& flip : flips_) witness[flip.input - 1] = values_[flip.input][w];
      return true;
    });
  }

  const Aig& gates_;
  std::vector<EdgePair> pairs_;
  Gates all_;
  std::vector<Flip> flips_;  // the first `walkers_` walk, the cheapest most often
  std::size_t walkers_ = 0;
  std::vector<Lanes> values_;
};

}  // namespace

Enumerated enumerate(const Aig& gates, const std::vector<EdgePair>& pairs, double effort,
                     const Deadline& deadline) {
  std::vector<InputNodes> below = {std::vector<std::size_t>()};
  for (std::size_t node = 1; node < gates.size(); ++node) {
    const auto [a, b] = gates.fanins(node);
    below.push_back(node < gates.first_gate() ? std::vector{node}
                                              : united(below[node_of(a)], below[node_of(b)]));
  }
  std::vector<std::pair<std::vector<std::size_t>, EdgePair>> waiting;
  for (const EdgePair& pair : pairs) {
    if (const InputNodes inputs = united(below[node_of(pair[0])], below[node_of(pair[1])]))
      waiting.emplace_back(*inputs, pair);
  }
  std::ranges::stable_sort(waiting, {}, [](const auto& entry) { return entry.first.size(); });

  Enumerated found;
  while (!waiting.empty() && effort > 0) {
    deadline.poll();
    const std::vector<std::size_t> inputs = waiting.back().first;
    const auto is_inside = [&](const auto& entry) {
      return std::ranges::includes(inputs, entry.first);
    };
    std::vector<EdgePair> group;
    for (const auto& entry : waiting) {
      if (is_inside(entry)) group.push_back(entry.second);
    }
    Walk walk(gates, inputs, std::move(group));
    effort -= setup_effort * static_cast<double>(gates.size() + waiting.size());
    if (walk.effort() > effort) {
      std::erase_if(waiting,
                    [&](const auto& entry) { return entry.first.size() == inputs.size(); });
      continue;
    }
    effort -= walk.effort();
    walk.run(found, deadline);
    std::erase_if(waiting, is_inside);
  }
  return found;
}

}  // namespace boolmatch::verifier
