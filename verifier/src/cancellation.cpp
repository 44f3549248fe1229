// The sum is kept as a polynomial in which no variable is squared. A variable stands for a node, or
// for its negation. Two moves change the polynomial, and neither changes its value on any input:
// writing gates in terms of their leaves, and letting a variable stand for the opposite. If no term
// is left, the sum is 0. Which move comes next matters only for the size.
#include "cancellation.hpp"

#include <algorithm>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>

namespace boolmatch::verifier {
namespace {

using Leaves = std::vector<std::uint32_t>;

constexpr std::size_t most_leaves = 5;
constexpr std::size_t cuts_a_gate = 12;
constexpr std::size_t gates_a_piece = 64;
// In terms that are looked at, for an effort of 1.
constexpr std::size_t first_allowance = 300000;
constexpr std::size_t allowance_a_move = 600;
constexpr std::size_t most_live_terms = 1000000;
// A sum that is about to grow by more terms is tried on every input instead, if those are few.
constexpr int mild_growth = 8;
constexpr std::size_t most_tried_inputs = 22;
constexpr std::size_t most_tried_terms = std::size_t{1} << 31;  // on all inputs together

// The gate's values, by simulation from the leaves. None if it reads past them, or too many gates.
std::optional<std::uint32_t> values_over(const Aig& gates, std::uint32_t gate,
                                         const Leaves& leaves) {
  constexpr std::array<std::uint32_t, most_leaves> columns = {0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0,
                                                              0xff00ff00, 0xffff0000};
  using Known = std::pair<std::size_t, std::uint32_t>;
  std::vector<Known> known;
  known.reserve(16);
  for (std::size_t i = 0; i < leaves.size(); ++i) known.emplace_back(leaves[i], columns.at(i));
  for (std::vector<std::size_t> path = {gate}; !path.empty();) {
    const std::size_t node = path.back();
    if (node < gates.first_gate() || known.size() + path.size() > gates_a_piece)
      return std::nullopt;
    std::uint32_t values = ~0U;
    for (const Edge fanin : gates.fanins(node)) {
      const auto entry = std::ranges::find(known, node_of(fanin), &Known::first);
      if (entry == known.end()) {
        path.push_back(node_of(fanin));
        break;
      }
      values &= fanin % 2 == 1 ? ~entry->second : entry->second;
    }
    if (path.back() != node) continue;
    known.emplace_back(node, values);
    path.pop_back();
  }
  return known.back().second;
}

Piece::Kind kind_of(std::size_t leaves, std::uint32_t values) {
  const std::uint32_t parity = leaves == 2 ? 0x66666666 : 0x96969696;
  if (values == parity || values == ~parity) return Piece::Kind::sum;
  if (leaves == 2)
    return std::popcount(values & 15) % 2 == 1 ? Piece::Kind::carry : Piece::Kind::other;
  for (unsigned negated = 0; negated < 8; ++negated) {
    bool is_majority = true;
    for (unsigned p = 0; p < 8; ++p)
      is_majority &= (values >> p & 1) == (std::popcount(p ^ negated) > 1);
    if (is_majority) return Piece::Kind::carry;
  }
  return Piece::Kind::other;
}

Leaves united(const Leaves& a, const Leaves& b) {
  Leaves both;
  both.reserve(a.size() + b.size());
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

// For each gate that is read, the ways in which it is a sum or a carry of two or three nodes.
std::vector<std::vector<Piece>> adder_outputs(const Aig& gates, const std::vector<bool>& read,
                                              const Deadline& deadline) {
  std::vector<std::vector<Leaves>> cuts(gates.size());
  std::vector<std::vector<Piece>> outputs(gates.size());
  for (std::uint32_t node = 1; node < gates.size(); ++node) {
    if (!read[node]) continue;
    if (node % 1024 == 0) deadline.poll();
    cuts[node] = {{node}};
    if (node < gates.first_gate()) continue;
    const auto [left, right] = gates.fanins(node);
    for (const Leaves& a : cuts[node_of(left)]) {
      for (const Leaves& b : cuts[node_of(right)]) {
        const Leaves leaves = united(a, b);
        if (leaves.size() > 3 || cuts[node].size() == cuts_a_gate ||
            std::ranges::count(cuts[node], leaves) != 0)
          continue;
        cuts[node].push_back(leaves);
        const auto values = values_over(gates, node, leaves);
        if (!values || leaves.size() < 2) continue;
        const Piece::Kind kind = kind_of(leaves.size(), *values);
        if (kind != Piece::Kind::other) outputs[node].push_back({leaves, *values, kind});
      }
    }
  }
  return outputs;
}

class Cancellation {
 public:
  Cancellation(const Aig& gates, const std::vector<Summand>& sum, std::size_t bits,
               const Deadline& deadline)
      : gates_(gates),
        deadline_(deadline),
        mask_(~Residue(0) >> (most_word_bits - bits)),
        terms_of_(gates.size()),
        opposite_(gates.size()),
        group_of_(gates.size()) {
    std::vector<Edge> roots;
    std::vector<bool> occurs(gates.size());
    for (const auto& [edge, place, subtracted] : sum) {
      const Residue weight = subtracted ? minus(Residue(1) << place) : Residue(1) << place;
      if (edge % 2 == 1) add({}, weight);
      if (edge > 1)
        add({static_cast<char32_t>(node_of(edge))}, edge % 2 == 1 ? minus(weight) : weight);
      roots.push_back(edge);
      occurs[node_of(edge)] = true;
    }
    pieces_ = pieces_of(gates, roots, deadline);
    for (std::size_t gate = gates.size() - 1; gate >= gates.first_gate(); --gate) {
      if (!occurs[gate]) continue;
      Group& group = groups_[pieces_[gate].leaves];
      group.gates.push_back(gate);
      group_of_[gate] = &group;
      for (const std::uint32_t leaf : pieces_[gate].leaves) occurs[leaf] = true;
    }
    for (const auto& [leaves, group] : groups_) {
      for (const std::uint32_t leaf : leaves) {
        if (group_of_[leaf] != nullptr) ++group_of_[leaf]->waits_for;
      }
    }
    for (auto& [leaves, group] : groups_) wake(&group);
  }

  // Always makes the move that adds the fewest terms, as far as is known.
  bool run(std::size_t effort) {
    std::size_t allowance = effort * first_allowance;
    while (!terms_.empty() && !agenda_.empty() && looked_at_ < allowance &&
           terms_.size() < most_live_terms) {
      deadline_.poll();
      const auto [expected, first_gate] = *agenda_.begin();
      Group& group = *group_of_[-first_gate];
      const Terms difference = difference_for(group);
      if (const int growth = growth_by(difference); growth > expected) {
        schedule(group, growth);
        continue;
      }
      if (expected > mild_growth) {
        if (const auto cone = narrow_cone(terms_, true)) return all_factors_are_zero(*cone);
      }
      agenda_.erase(agenda_.begin());
      group.done = true;
      for (const auto& [product, factor] : difference) add(product, factor);
      for (const std::uint32_t leaf : pieces_[group.gates[0]].leaves) {
        if (!difference.empty()) negate_if_shorter(leaf);
        if (group_of_[leaf] != nullptr) --group_of_[leaf]->waits_for;
        wake(group_of_[leaf]);
      }
      allowance += effort * allowance_a_move;
    }
    return terms_.empty();
  }

 private:
  using Residue = boost::multiprecision::uint128_t;
  using Product = std::u32string;  // of nodes, ascending
  using Terms = std::unordered_map<Product, Residue>;
  using Cone = std::set<std::size_t>;

  // The gates that have the same leaves.
  struct Group {
    std::vector<std::uint32_t> gates{};
    int waits_for = 0;  // the groups that read it
    int growth = 0;
    bool done = false;
  };

  static Residue minus(const Residue& value) { return ~value + 1; }

  // The cone of the gates in these terms, or of all their nodes. None if it has too many inputs.
  std::optional<Cone> narrow_cone(const Terms& terms, bool of_gates) const {
    Cone cone;
    std::size_t inputs = 0;
    for (const auto& [product, factor] : terms) {
      Product waiting = product;
      std::erase_if(waiting, [&](char32_t node) { return of_gates && node < gates_.first_gate(); });
      while (!waiting.empty()) {
        const std::size_t node = waiting.back();
        waiting.pop_back();
        if (!cone.insert(node).second) continue;
        if (node >= gates_.first_gate()) {
          for (const Edge fanin : gates_.fanins(node)) waiting.push_back(node_of(fanin));
        } else if (++inputs > most_tried_inputs || terms.size() << inputs > most_tried_terms) {
          return std::nullopt;
        }
      }
    }
    return cone;
  }

  // This finishes the lowest columns, where the search may have found no adders. The sum is a
  // polynomial in the inputs outside the cone, and is 0 if each of its factors is.
  bool all_factors_are_zero(const Cone& cone) const {
    std::map<Product, Terms> factors;
    for (const auto& [product, factor] : terms_) {
      std::array<Product, 2> parts;
      for (const char32_t node : product) parts[cone.count(node)].push_back(node);
      factors[parts[0]].emplace(parts[1], factor);
    }
    return std::ranges::all_of(factors, [&](const auto& entry) {
      const std::optional<Cone> own = narrow_cone(entry.second, false);
      return own && is_always_zero(entry.second, *own);
    });
  }

  bool is_always_zero(const Terms& terms, const Cone& cone) const {
    const auto first_gate = cone.lower_bound(gates_.first_gate());
    const std::vector<std::size_t> inputs(cone.begin(), first_gate);
    const std::vector<std::size_t> gates(first_gate, cone.end());
    std::vector<Word> values(gates_.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      for (Word lane = 0; lane < 64; ++lane) values[inputs[i]] |= (lane >> i & 1) << lane;
    }
    for (Word first = 0; first >> inputs.size() == 0; first += 64) {
      deadline_.poll();
      for (std::size_t i = 6; i < inputs.size(); ++i)
        values[inputs[i]] = all_if((first >> i & 1) != 0);
      for (const std::size_t gate : gates) {
        const auto [a, b] = gates_.fanins(gate);
        values[gate] = value_of(a, values) & value_of(b, values);
      }
      std::array<Residue, 64> sums{};
      for (const auto& [product, factor] : terms) {
        Word lanes = ~Word{0};
        for (const char32_t node : product) lanes &= values[node] ^ all_if(opposite_[node]);
        for (; lanes != 0; lanes &= lanes - 1) sums[std::countr_zero(lanes)] += factor;
      }
      if (std::ranges::any_of(sums, [&](const Residue& sum) { return (sum & mask_) != 0; }))
        return false;
    }
    return true;
  }

  void add(const Product& product, const Residue& factor) {
    const auto [term, is_new] = terms_.try_emplace(product);
    term->second = (term->second + factor) & mask_;
    for (const char32_t node : product) {
      if (is_new) terms_of_[node].insert(&*term);
      if (term->second == 0) terms_of_[node].erase(&*term);
      wake(group_of_[node]);
    }
    if (term->second == 0) terms_.erase(term);
  }

  int growth_by(const Terms& difference) {
    looked_at_ += 1 + difference.size();
    int growth = 0;
    for (const auto& [product, factor] : difference) {
      const auto term = terms_.find(product);
      if (term == terms_.end()) {
        ++growth;
      } else if (((term->second + factor) & mask_) == 0) {
        --growth;
      }
    }
    return growth;
  }

  void schedule(Group& group, int growth) {
    const auto key = -static_cast<std::int64_t>(group.gates[0]);
    agenda_.erase({group.growth, key});
    agenda_.emplace(growth, key);
    group.growth = growth;
  }

  void wake(Group* group) {
    if (group != nullptr && group->waits_for == 0 && !group->done) schedule(*group, 0);
  }

  // What must be added, for the group's gates to give way to their leaves.
  Terms difference_for(const Group& group) {
    const Leaves& leaves = pieces_[group.gates[0]].leaves;
    const std::size_t points = std::size_t{1} << leaves.size();
    // The points at which each of these variables is 1. Bit i of a point is leaf i's variable.
    std::map<char32_t, std::uint32_t> ones;
    for (std::size_t point = 0; point < points; ++point) {
      std::size_t of_nodes = point;
      for (std::size_t i = 0; i < leaves.size(); ++i) {
        ones[leaves[i]] |= (point >> i & 1) << point;
        if (opposite_[leaves[i]]) of_nodes ^= std::size_t{1} << i;
      }
      for (const std::uint32_t gate : group.gates) {
        const bool high = (pieces_[gate].values >> of_nodes & 1) != 0;
        ones[gate] |= (high != opposite_[gate] ? 1U : 0U) << point;
      }
    }

    // By what the terms hold besides, their value at each point.
    Terms difference;
    std::unordered_map<Product, std::vector<Residue>> functions;
    for (const std::uint32_t gate : group.gates) {
      for (const Terms::value_type* term : terms_of_[gate]) {
        if (!difference.emplace(term->first, minus(term->second)).second) continue;
        Product besides;
        std::uint32_t where = ~0U;
        for (const char32_t node : term->first) {
          if (const auto known = ones.find(node); known != ones.end()) {
            where &= known->second;
          } else {
            besides.push_back(node);
          }
        }
        std::vector<Residue>& values = functions.try_emplace(besides, points).first->second;
        for (std::size_t point = 0; point < points; ++point) {
          if ((where >> point & 1) != 0) values[point] += term->second;
        }
      }
    }
    // A value is the sum of the factors of the products that are 1 there. Lower points come first,
    // so what is left at a point is the factor of its own product.
    for (auto& [besides, values] : functions) {
      for (std::size_t point = 0; point < points; ++point) {
        if ((values[point] & mask_) == 0) continue;
        for (std::size_t above = (point + 1) | point; above < points; above = (above + 1) | point) {
          values[above] -= values[point];
        }
        Product product = besides;
        for (std::size_t i = 0; i < leaves.size(); ++i) {
          if ((point >> i & 1) != 0) product.push_back(leaves[i]);
        }
        std::ranges::sort(product);
        difference.emplace(product, values[point]);
      }
    }
    return difference;
  }

  // f * x * rest is f * rest - f * (1 - x) * rest.
  void negate_if_shorter(std::uint32_t node) {
    Terms rests;
    for (const Terms::value_type* term : terms_of_[node]) {
      Product rest = term->first;
      rest.erase(rest.find(node), 1);
      rests.emplace(rest, term->second);
    }
    if (growth_by(rests) >= 0) return;
    for (Terms::value_type* term : terms_of_[node]) term->second = minus(term->second) & mask_;
    for (const auto& [rest, factor] : rests) add(rest, factor);
    opposite_[node] = !opposite_[node];
  }

  const Aig& gates_;
  const Deadline& deadline_;
  const Residue mask_;
  Terms terms_;
  std::vector<std::unordered_set<Terms::value_type*>> terms_of_;
  std::vector<bool> opposite_;
  std::vector<Piece> pieces_;
  std::map<Leaves, Group> groups_;
  std::vector<Group*> group_of_;
  std::set<std::pair<int, std::int64_t>> agenda_;  // growth, and minus a group's first gate
  std::size_t looked_at_ = 0;
};

}  // namespace

std::vector<Piece> pieces_of(const Aig& gates, const std::vector<Edge>& roots,
                             const Deadline& deadline) {
  const std::vector<bool> read = gates.cone(roots);
  const std::vector<std::vector<Piece>> outputs = adder_outputs(gates, read, deadline);
  std::set<std::pair<Leaves, Piece::Kind>> built;
  std::vector<int> fanouts(gates.size());
  for (const Edge root : roots) fanouts[node_of(root)] += 2;
  for (std::size_t gate = gates.first_gate(); gate < gates.size(); ++gate) {
    if (!read[gate]) continue;
    for (const Piece& piece : outputs[gate]) built.emplace(piece.leaves, piece.kind);
    for (const Edge fanin : gates.fanins(gate)) ++fanouts[node_of(fanin)];
  }

  std::vector<Piece> pieces(gates.size());
  for (std::uint32_t gate = gates.first_gate(); gate < gates.size(); ++gate) {
    if (!read[gate]) continue;
    Piece& piece = pieces[gate];
    for (const Piece& output : outputs[gate]) {
      // A majority counts even without its sum, which a low column may have lost.
      if (output.leaves.size() > piece.leaves.size() &&
          built.contains({output.leaves, Piece::Kind::carry}) &&
          (output.leaves.size() == 3 || built.contains({output.leaves, Piece::Kind::sum}))) {
        piece = output;
      }
    }
    // Any other gate swallows the fanins that nothing else reads, as far as they fit.
    for (int swallowed = 3; piece.leaves.empty(); --swallowed) {
      Leaves leaves;
      for (const int i : {0, 1}) {
        const std::uint32_t fanin = node_of(gates.fanins(gate)[i]);
        const bool inner = (swallowed >> i & 1) != 0 && fanin >= gates.first_gate() &&
                           fanouts[fanin] == 1 && pieces[fanin].kind == Piece::Kind::other;
        leaves = united(leaves, inner ? pieces[fanin].leaves : Leaves{fanin});
      }
      if (leaves.size() > most_leaves) continue;
      if (const auto values = values_over(gates, gate, leaves)) piece = {leaves, *values};
    }
  }
  return pieces;
}

bool cancels(const Aig& gates, const std::vector<Summand>& sum, std::size_t bits,
             std::size_t effort, const Deadline& deadline) {
  return bits > 0 && bits <= most_word_bits && Cancellation(gates, sum, bits, deadline).run(effort);
}

}  // namespace boolmatch::verifier
