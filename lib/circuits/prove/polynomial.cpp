// Writes the difference of two sums as a polynomial over their bits, and replaces gates by their
// leaves, from the top down. Each step keeps the polynomial's value under all inputs, so the sums
// are equal if no term is left. The order of the steps and the phases only keep it small.
#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>

#include "circuits/prove/cover.hpp"
#include "circuits/prove/rows.hpp"

namespace boolmatch::prove {
namespace {

constexpr std::size_t highest_degree = 30;
/// The polynomial has blown up if it takes so much work for each step so far, and some more.
constexpr Work work_per_step = 100'000;
constexpr Work spare_work = 50 * megasteps;
/// Bounds the memory.
constexpr std::size_t most_terms = 2'000'000;
constexpr Work work_per_term = 150;
/// Before a step that adds more terms, the gates that are left are evaluated, if they read few
/// inputs.
constexpr std::ptrdiff_t harmless_growth = 8;
constexpr std::size_t most_evaluated_inputs = 22;

/// The top column has the top bit, so that overflow is the reduction.
__extension__ using Coefficient = unsigned __int128;
/// Ascending.
using Monomial = boost::container::static_vector<Node, highest_degree>;
struct MonomialHash {
  std::size_t operator()(const Monomial& monomial) const {
    std::uint64_t hash = 0;
    for (const Node node : monomial) hash = (hash + node) * 0x9e3779b97f4a7c15;
    return hash ^ hash >> 32;
  }
};
struct Term {
  Monomial monomial;
  Coefficient coefficient;
};
/// Terms to be added, each monomial once.
using Change = std::vector<Term>;

class Polynomial {
 public:
  explicit Polynomial(Node variables) : holders_(variables) {}

  std::size_t size() const { return places_.size(); }

  void add(const Term& term) {
    const auto [place, is_new] = places_.try_emplace(term.monomial, terms_.size());
    if (is_new) {
      for (const Node node : term.monomial) holders_[node].push_back(terms_.size());
      terms_.push_back(term);
    } else if ((terms_[place->second].coefficient += term.coefficient) == 0) {
      places_.erase(place);
    }
  }

  /// The number of terms that a change would add.
  std::ptrdiff_t growth(const Change& change) const {
    std::ptrdiff_t count = 0;
    for (const Term& term : change) {
      const auto place = places_.find(term.monomial);
      if (place == places_.end()) {
        ++count;
      } else if (terms_[place->second].coefficient + term.coefficient == 0) {
        --count;
      }
    }
    return count;
  }

  template <class Visit>
  void for_terms_with(Node node, const Visit& visit) {
    std::erase_if(holders_[node], [&](std::size_t at) { return terms_[at].coefficient == 0; });
    for (const std::size_t at : holders_[node]) visit(terms_[at]);
  }

  /// Visits terms while that returns true, and says whether it always did.
  template <class Visit>
  bool all_terms(const Visit& visit) const {
    return std::ranges::all_of(places_,
                               [&](const auto& place) { return visit(terms_[place.second]); });
  }

  std::size_t terms_ever() const { return terms_.size(); }

 private:
  /// Those that have cancelled stay, with the coefficient 0.
  std::vector<Term> terms_;
  std::unordered_map<Monomial, std::size_t, MonomialHash> places_;
  std::vector<std::vector<std::size_t>> holders_;
};

class Rewriter {
 public:
  Rewriter(const Circuit& circuit, const std::array<Rows, 2>& sums, Budget& budget)
      : circuit_(circuit),
        budget_(budget),
        polynomial_(circuit.size()),
        flipped_(circuit.size()),
        step_of_(circuit.size(), no_step) {
    std::vector<Signal> bits;
    for (std::size_t side = 0; side < 2; ++side) {
      for (const auto& [bit, place] : sums[side].addends()) {
        Coefficient weight = Coefficient{1} << (widest_word - sums[side].width() + place);
        if (side == 1) weight = -weight;
        bits.push_back(bit);
        if (bit.negated()) polynomial_.add({{}, weight});
        if (bit.node() != 0) polynomial_.add({{bit.node()}, bit.negated() ? -weight : weight});
      }
    }
    cover_ = adder_cover(circuit, bits, budget);
    plan(circuit, bits);
  }

  bool vanishes(const Quota& quota) {
    Work limit = budget_.spent() + spare_work;
    for (std::size_t at = 0; at < steps_.size(); ++at) reconsider(at);
    while (polynomial_.size() != 0 && !queue_.empty()) {
      if (quota.exhausted() || budget_.spent() > limit || polynomial_.terms_ever() > most_terms)
        break;
      const std::size_t at = queue_.begin()->second;
      const std::optional<Change> change = substitution(steps_[at]);
      const std::ptrdiff_t growth = change ? polynomial_.growth(*change) : impossible;
      if (growth > queue_.begin()->first) {
        enqueue(at, growth);
        continue;
      }
      if (growth > harmless_growth) {
        const auto inputs = few_inputs();
        if (inputs && evaluating_work(inputs->size()) < quota.left())
          return is_zero_at_all(*inputs);
      }
      if (!change) break;
      take(at, *change);
      limit += work_per_step;
    }
    return polynomial_.size() == 0;
  }

 private:
  static constexpr std::size_t no_step = SIZE_MAX;
  static constexpr std::ptrdiff_t impossible = PTRDIFF_MAX;
  static constexpr std::ptrdiff_t untried = 0;

  /// Gates with the same leaves are replaced at once, when no step that reads them is left.
  struct Step {
    Cut::Leaves leaves;
    std::vector<Node> gates{};
    unsigned readers = 0;
    bool taken = false;
    std::ptrdiff_t growth = untried;
  };

  void plan(const Circuit& circuit, std::span<const Signal> roots) {
    std::vector<bool> needed(circuit.size());
    for (const Signal root : roots) needed[root.node()] = true;
    std::map<Cut::Leaves, std::size_t> by_leaves;
    for (Node node = circuit.size(); node-- > 0;) {
      if (!needed[node] || !circuit.is_gate(node)) continue;
      const Cut::Leaves& leaves = cover_[node].leaves;
      step_of_[node] = by_leaves.try_emplace(leaves, steps_.size()).first->second;
      if (step_of_[node] == steps_.size()) steps_.push_back({leaves});
      steps_[step_of_[node]].gates.push_back(node);
      for (const Node leaf : leaves) needed[leaf] = true;
    }
    for (const Step& step : steps_) {
      for (const Node leaf : step.leaves) {
        if (step_of_[leaf] != no_step) ++steps_[step_of_[leaf]].readers;
      }
    }
  }

  /// The inputs below the gates that are left, unless they are too many.
  std::optional<std::vector<Node>> few_inputs() {
    budget_.spend(100 * work_per_term);
    std::set<Node> seen;
    std::vector<Node> inputs;
    const bool are_few = polynomial_.all_terms([&](const Term& term) {
      std::vector<Node> stack(term.monomial.begin(), term.monomial.end());
      std::erase_if(stack, [&](Node node) { return !circuit_.is_gate(node); });
      while (!stack.empty() && inputs.size() <= most_evaluated_inputs) {
        const Node node = stack.back();
        stack.pop_back();
        if (!seen.insert(node).second) continue;
        const auto [left, right] = circuit_.gate(node);
        if (circuit_.is_gate(node)) {
          stack.insert(stack.end(), {left.node(), right.node()});
        } else {
          inputs.push_back(node);
        }
      }
      return inputs.size() <= most_evaluated_inputs;
    });
    std::ranges::sort(inputs);
    return are_few ? std::optional(inputs) : std::nullopt;
  }

  Work evaluating_work(std::size_t inputs) const {
    return (Work{polynomial_.size()} << inputs) / 4;
  }

  /// Synthesis often dissolves the adders of the lowest columns. What they carry into the word then
  /// has no small polynomial, but it reads few inputs. The other inputs are free, so the terms that
  /// have the same of those must vanish by themselves.
  bool is_zero_at_all(const std::vector<Node>& inputs) {
    std::map<Monomial, Change> groups;
    polynomial_.all_terms([&](const Term& term) {
      Monomial free;
      Term rest{{}, term.coefficient};
      for (const Node node : term.monomial) {
        const bool is_free = !circuit_.is_gate(node) && std::ranges::count(inputs, node) == 0;
        (is_free ? free : rest.monomial).push_back(node);
      }
      groups[free].push_back(rest);
      return true;
    });
    return std::ranges::all_of(
        groups, [&](const auto& group) { return sums_to_zero(group.second, inputs); });
  }

  bool sums_to_zero(const Change& terms, const std::vector<Node>& inputs) {
    std::vector<Signal> factors;
    for (const Term& term : terms) {
      for (const Node node : term.monomial)
        factors.push_back(Signal(node).negated_if(flipped_[node]));
    }
    // Most groups read far fewer.
    const std::vector<bool> live = circuit_.cone(factors);
    std::vector<Node> own = inputs;
    std::erase_if(own, [&](Node input) { return !live[input]; });
    Simulator simulator(circuit_, factors, own);
    budget_.spend(10 * Work{circuit_.size()});
    for (std::size_t block = 0; block * block_lanes >> own.size() == 0; ++block) {
      budget_.spend(simulator.cost() + terms.size() * block_lanes / 4);
      for (std::size_t i = 0; i < own.size(); ++i) simulator.input(i) = Lanes::counting(i, block);
      simulator.run();
      std::array<Coefficient, block_lanes> values{};
      std::size_t next = 0;
      for (const Term& term : terms) {
        Lanes product = Lanes::constant(true);
        for (std::size_t at = 0; at < term.monomial.size(); ++at)
          product = product & simulator.root(next++);
        for (std::size_t w = 0; w < block_words; ++w) {
          for (Word rest = product[w]; rest != 0; rest &= rest - 1)
            values[64 * w + std::countr_zero(rest)] += term.coefficient;
        }
      }
      if (values != decltype(values){}) return false;
    }
    return true;
  }

  void enqueue(std::size_t at, std::ptrdiff_t growth) {
    queue_.erase({steps_[at].growth, at});
    queue_.emplace(steps_[at].growth = growth, at);
  }

  void reconsider(std::size_t at) {
    if (at != no_step && steps_[at].readers == 0 && !steps_[at].taken) enqueue(at, untried);
  }

  /// Appends `term`, in which the step's gates are replaced. False if the degree gets too high.
  bool expand(const Step& step, const Term& term, Change& change) const {
    const std::size_t width = step.leaves.size();
    const unsigned points = 1U << width;
    unsigned phases = 0;
    for (std::size_t i = 0; i < width; ++i) phases |= flipped_[step.leaves[i]] ? 1U << i : 0;
    std::array<int, 1U << Cut::most_leaves> factors{};
    factors.fill(1);
    Monomial rest;
    for (const Node node : term.monomial) {
      const auto leaf = std::ranges::find(step.leaves, node) - step.leaves.begin();
      const bool is_leaf = leaf != std::ssize(step.leaves);
      if (!is_leaf && std::ranges::count(step.gates, node) == 0) {
        rest.push_back(node);
        continue;
      }
      const Cut::Table table = flipped_[node] ? ~cover_[node].table : cover_[node].table;
      for (unsigned point = 0; point < points; ++point) {
        if (((is_leaf ? point >> leaf : table >> (point ^ phases)) & 1) == 0) factors[point] = 0;
      }
    }
    // The Moebius transform turns values into coefficients.
    for (unsigned bit = 1; bit < points; bit *= 2) {
      for (unsigned point = bit; point < points; point = (point + 1) | bit)
        factors[point] -= factors[point ^ bit];
    }
    for (unsigned point = 0; point < points; ++point) {
      if (factors[point] == 0) continue;
      if (rest.size() + std::popcount(point) > highest_degree) return false;
      Monomial product = rest;
      for (std::size_t i = 0; i < width; ++i) {
        if ((point >> i & 1) != 0) product.push_back(step.leaves[i]);
      }
      std::ranges::sort(product);
      change.push_back({product, term.coefficient * static_cast<Coefficient>(factors[point])});
    }
    return true;
  }

  std::optional<Change> substitution(const Step& step) {
    Change parts;
    bool fits = true;
    for (auto gate = step.gates.begin(); gate != step.gates.end(); ++gate) {
      polynomial_.for_terms_with(*gate, [&](const Term& term) {
        if (std::find_first_of(step.gates.begin(), gate, term.monomial.begin(),
                               term.monomial.end()) != gate)
          return;
        parts.push_back({term.monomial, -term.coefficient});
        fits = fits && expand(step, term, parts);
      });
    }
    budget_.spend(work_per_term * (2 + 2 * parts.size()));
    if (!fits) return std::nullopt;
    std::ranges::sort(parts, std::less(), &Term::monomial);
    Change change;
    for (const Term& part : parts) {
      if (change.empty() || change.back().monomial != part.monomial)
        change.push_back({part.monomial, 0});
      if ((change.back().coefficient += part.coefficient) == 0) change.pop_back();
    }
    return change;
  }

  void apply(const Change& change) {
    budget_.spend(2 * work_per_term * change.size());
    for (const Term& term : change) {
      polynomial_.add(term);
      for (const Node node : term.monomial) reconsider(step_of_[node]);
    }
  }

  /// Lets the variable stand for its complement, if that saves terms.
  void try_flip(Node node) {
    Change change;
    polynomial_.for_terms_with(node, [&](const Term& term) {
      change.push_back(term);
      Monomial& rest = change.back().monomial;
      rest.erase(std::ranges::find(rest, node));
    });
    budget_.spend(work_per_term / 2 * change.size());
    if (polynomial_.growth(change) >= 0) return;
    polynomial_.for_terms_with(node, [&](const Term& term) {
      if (2 * term.coefficient != 0) change.push_back({term.monomial, -(2 * term.coefficient)});
    });
    apply(change);
    flipped_[node] = !flipped_[node];
  }

  void take(std::size_t at, const Change& change) {
    Step& step = steps_[at];
    queue_.erase({step.growth, at});
    step.taken = true;
    apply(change);
    for (const Node leaf : step.leaves) {
      if (!change.empty()) try_flip(leaf);
      if (step_of_[leaf] == no_step) continue;
      --steps_[step_of_[leaf]].readers;
      reconsider(step_of_[leaf]);
    }
  }

  const Circuit& circuit_;
  Budget& budget_;
  Polynomial polynomial_;
  /// For each node, whether its variable stands for its complement.
  std::vector<bool> flipped_;
  std::vector<Cut> cover_;
  std::vector<Step> steps_;
  std::vector<std::size_t> step_of_;
  /// The steps that may be taken, by the growth that they were last seen to bring.
  std::set<std::pair<std::ptrdiff_t, std::size_t>> queue_;
};

}  // namespace

bool proves_same_sum(const Circuit& circuit, const std::array<Rows, 2>& sums, const Quota& quota,
                     Budget& budget) {
  const std::size_t width = sums[0].width();
  if (sums[0].columns.empty() || sums[1].columns.empty()) return false;
  if (width > widest_word || width != sums[1].width()) return false;
  return Rewriter(circuit, sums, budget).vanishes(quota);
}

}  // namespace boolmatch::prove
