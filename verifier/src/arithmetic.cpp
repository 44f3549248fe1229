// The search proposes two additions. Two edges are equal if the solver shows each to be bit i of
// one of the sums, as a ripple adder computes it, and the additions cancel modulo 2^n for an n > i.
#include "arithmetic.hpp"

#include <algorithm>

#include "multiplexers.hpp"
#include "word_search.hpp"

namespace boolmatch::verifier {
namespace {

using EdgePairs = std::vector<std::array<Edge, 2>>;

constexpr std::size_t fewest_parity_gates = 64;
constexpr std::size_t passes_an_adder = 2;
constexpr std::size_t failures_a_round = 4;
// The samples decide whether the top bits of a word are found, and after the others have been
// merged it is too late. So a round may draw them this often.
constexpr std::size_t draws_a_round = 4;

std::vector<Edge> bits_of(Aig& gates, const Addition& word) {
  std::vector<Edge> bits = word.finished;
  Edge carry = word.carry;
  for (const auto& [x, y] : word.columns) {
    const Edge odd = gates.choose(x, y ^ 1, y);
    bits.push_back(gates.choose(odd, carry ^ 1, carry));
    const Edge passed = gates.conjoin(odd, carry);
    carry = gates.disjoin(passed, gates.conjoin(x, y));
  }
  return bits;
}

// Copies the cones of edges, where some nodes are given images of their own.
class Rebuilder {
 public:
  Rebuilder(const Aig& from, Aig& to) : from_(from), to_(to) {}

  void replace(Edge edge, Edge image) { images_[node_of(edge)] = image ^ (edge % 2); }

  Edge image(Edge root) {
    for (std::vector<Edge> path = {root}; !path.empty();) {
      const std::size_t node = node_of(path.back());
      const auto [a, b] = from_.fanins(node);
      if (known(path.back())) {
        path.pop_back();
      } else if (node < from_.first_gate()) {
        images_[node] = edge_to(node);
      } else if (!known(a) || !known(b)) {
        path.push_back(known(a) ? b : a);
      } else {
        images_[node] = to_.conjoin(of(a), of(b));
      }
    }
    return of(root);
  }

  // The images of the pairs, where the second edge of each of `equal` gives way to the first.
  EdgePairs merged(EdgePairs pairs, const EdgePairs& equal) {
    std::map<Edge, Edge> earlier;
    for (const auto& [first, second] : equal) earlier.emplace(second, first);
    for (const auto& [second, first] : earlier) replace(second, image(first));
    for (auto& [a, b] : pairs) {
      a = image(a);
      b = image(b);
    }
    return pairs;
  }

  bool known(Edge edge) const { return images_.contains(node_of(edge)); }

 private:
  Edge of(Edge edge) const { return images_.at(node_of(edge)) ^ (edge % 2); }

  const Aig& from_;
  Aig& to_;
  std::unordered_map<std::size_t, Edge> images_;
};

class WordProver {
 public:
  WordProver(const Miter& miter, const std::vector<Edge>& roots, std::size_t round,
             std::size_t draw, const Deadline& deadline)
      : miter_(miter),
        gates_(miter.gates),
        round_(round),
        deadline_(deadline),
        search_(gates_, roots, round * draws_a_round + draw, deadline) {}

  bool is_promising() {
    // A pass is then likely to do it all.
    if (round_ == 0 && search_.mostly_matched()) return false;
    const auto differ = [&](const auto& pair) { return !search_.agree(pair[0], pair[1]); };
    return !search_.candidates().empty() && std::ranges::none_of(miter_.pairs, differ);
  }

  EdgePairs run() {
    std::vector<bool> tried(miter_.gates.size());
    std::size_t failures = 0;
    for (const std::size_t candidate : search_.candidates()) {
      if (failures > failures_a_round * round_ + 1) break;
      if (tried[node_of(search_.alike(edge_to(candidate)).back())]) continue;
      const auto words = search_.words_with(candidate);
      if (!words) continue;
      // Later rounds try a word that has failed again, from its next column.
      std::vector<bool> own(tried.size());
      if (compare(*words, round_ < 2 ? tried : own)) {
        for (std::size_t node = 0; node < own.size(); ++node)
          tried[node] = tried[node] || own[node];
        leave_out_readers(tried);
      } else {
        ++failures;
      }
    }
    return equal_;
  }

  // Whether, with these pairs merged, the miter still reads both adders of a word that it proved.
  bool misses_bits(const EdgePairs& equal) const {
    Aig gates(gates_.inputs());
    Rebuilder rebuilder(gates_, gates);
    rebuilder.merged(miter_.pairs, equal);
    return std::ranges::any_of(inner_edges_, [&](const auto& edges) {
      return rebuilder.known(edges[0]) && rebuilder.known(edges[1]);
    });
  }

 private:
  // Of pairs of a node and a bit of this adder's ripple adder, those that are proved equal.
  EdgePairs confirmed(const Addition& adder, EdgePairs pairs) {
    EdgePairs proved;
    // What holds for any bits in the columns holds for theirs, and is far easier to show.
    for (const bool any_bits : {true, false}) {
      Miter part{Aig(gates_.inputs() + 2 * adder.columns.size())};
      Rebuilder rebuilder(gates_, part.gates);
      std::size_t input = gates_.inputs();
      for (const auto& column : adder.columns) {
        for (const Edge edge : column) {
          if (any_bits && edge > 1) rebuilder.replace(edge, input_edge(input++));
        }
      }
      for (const auto& [a, b] : pairs)
        part.pairs.push_back({rebuilder.image(a), rebuilder.image(b)});
      const std::vector<bool> equal = provably_equal(part, deadline_, passes_an_adder + round_ / 2);
      for (std::size_t p = 0; p < pairs.size(); ++p) {
        if (equal[p]) proved.push_back(pairs[p]);
      }
      // One node for each bit will do.
      std::erase_if(pairs, [&](const auto& pair) {
        return std::ranges::any_of(proved, [&](const auto& other) { return other[1] == pair[1]; });
      });
    }
    return proved;
  }

  // The sum of the first word minus the second, in a graph where each of `swaps` is made.
  bool cancel(const std::array<Addition, 2>& words, std::size_t bits, EdgePairs swaps) {
    Aig swapped(gates_.inputs());
    Rebuilder rebuilder(gates_, swapped);
    std::ranges::sort(swaps);
    for (const auto& [node, bit] : swaps) rebuilder.replace(node, rebuilder.image(bit));
    std::vector<Summand> sum;
    for (const int half : {0, 1}) {
      for (const auto& [edge, place, subtracted] : words[half].summands(half == 1)) {
        if (place < bits) sum.push_back({rebuilder.image(edge), place, subtracted});
      }
    }
    return cancels(swapped, sum, bits, 1 + round_, deadline_);
  }

  // A carry tree makes the polynomial explode, wherever it is.
  EdgePairs swaps_for_inner_adders(const std::array<Addition, 2>& words) {
    EdgePairs swaps;
    for (const int half : {0, 1}) {
      for (const auto& [adder, sums] : search_.adders_within(words[half], half)) {
        const std::vector<Edge> bits = bits_of(gates_, adder);
        EdgePairs pairs;
        for (std::size_t i = 0; i < bits.size(); ++i) {
          const Edge edge = edge_to(sums[i]);
          pairs.push_back({search_.agree(edge, bits[i]) ? edge : edge ^ 1, bits[i]});
        }
        std::ranges::copy(confirmed(adder, pairs), std::back_inserter(swaps));
      }
    }
    return swaps;
  }

  bool compare(const std::array<Addition, 2>& words, std::vector<bool>& tried) {
    // For each place, the edges that are proved to be that bit of either word.
    std::vector<std::set<Edge>> edges(words[0].bits());
    for (const int half : {0, 1}) {
      const std::vector<Edge> bits = bits_of(gates_, words[half]);
      EdgePairs pairs;
      for (const Edge bit : bits) {
        const std::vector<Edge> alike = search_.alike(bit);
        for (const Edge edge : alike) {
          tried[node_of(edge)] = true;
          if (alike.size() > 1 && search_.half_of(node_of(edge)) == half)
            pairs.push_back({edge, bit});
        }
      }
      for (const auto& [edge, bit] : confirmed(words[half], pairs)) {
        edges.at(std::ranges::find(bits, bit) - bits.begin()).insert(edge);
      }
    }
    while (!edges.empty() && edges.back().size() < 2) edges.pop_back();
    if (!cancel(words, edges.size(), {})) {
      const EdgePairs swaps = swaps_for_inner_adders(words);
      if (swaps.empty() || !cancel(words, edges.size(), swaps)) return false;
    }
    const auto inner = [](const Addition& word) {
      return word.columns[word.columns.size() / 2][0];
    };
    inner_edges_.push_back({inner(words[0]), inner(words[1])});
    for (const std::set<Edge>& same : edges) {
      for (const Edge edge : same) {
        if (edge != *same.begin()) equal_.push_back({*same.begin(), edge});
      }
    }
    return true;
  }

  // The next pass comes first, and makes one of what lies between this word and the next.
  void leave_out_readers(std::vector<bool>& tried) const {
    std::vector<bool> reads(tried.size());
    for (const auto& pair : equal_) reads[node_of(pair[1])] = true;
    for (std::size_t gate = gates_.first_gate(); gate < reads.size(); ++gate) {
      const auto [a, b] = gates_.fanins(gate);
      if (reads[node_of(a)] || reads[node_of(b)]) reads[gate] = tried[gate] = true;
    }
  }

  const Miter& miter_;
  Aig gates_;  // the miter's, and more
  const std::size_t round_;
  const Deadline& deadline_;
  WordSearch search_;
  EdgePairs equal_;
  EdgePairs inner_edges_;  // for each word that is proved, something that either adder takes
};

// Adds to `equal` what this range of draws proves. Returns whether it may have missed bits of a
// word.
bool prove_words(const Miter& miter, std::size_t round, std::array<std::size_t, 2> draws,
                 const Deadline& deadline, EdgePairs& equal) {
  std::vector<Edge> roots;
  for (const auto& pair : miter.pairs) roots.insert(roots.end(), pair.begin(), pair.end());
  for (std::size_t draw = draws[0]; draw < draws[1]; ++draw) {
    WordProver prover(miter, roots, round, draw, deadline);
    if (!prover.is_promising()) return draw > 0;
    const EdgePairs found = prover.run();
    equal.insert(equal.end(), found.begin(), found.end());
    if (found.empty()) break;
    if (!prover.misses_bits(equal)) return false;
  }
  return true;
}

Miter merged_miter(const Miter& miter, const EdgePairs& equal) {
  Miter merged{Aig(miter.gates.inputs())};
  merged.pairs = Rebuilder(miter.gates, merged.gates).merged(miter.pairs, equal);
  return merged;
}

}  // namespace

bool is_parity_gate(const Aig& gates, std::size_t node) {
  const auto [a, b] = gates.fanins(node);
  if (a % 2 == 0 || b % 2 == 0 || node_of(a) < gates.first_gate()) return false;
  const auto [x, y] = gates.fanins(node_of(a));
  return gates.fanins(node_of(b)) == std::array{x ^ 1, y ^ 1};
}

EdgePairs equal_words(const Miter& miter, std::size_t round, const Deadline& deadline) {
  std::size_t parity_gates = 0;
  for (std::size_t node = 0; node < miter.gates.size(); ++node)
    parity_gates += is_parity_gate(miter.gates, node) ? 1 : 0;
  if (parity_gates < fewest_parity_gates) return {};
  EdgePairs equal;
  if (!prove_words(miter, round, {0, 1}, deadline, equal)) return equal;
  const std::optional<Miter> cases = split_into_cases(miter, deadline);
  EdgePairs within;
  if (cases) prove_words(*cases, round, {0, draws_a_round}, deadline, within);
  if (!cases || within.empty()) {
    if (!equal.empty()) prove_words(miter, round, {1, draws_a_round}, deadline, equal);
    return equal;
  }
  const std::vector<bool> proved =
      provably_equal(merged_miter(*cases, within), deadline, passes_an_adder);
  std::vector<bool> fails(miter.pairs.size());
  for (std::size_t n = 0; n < proved.size(); ++n) {
    if (!proved[n]) fails[n % fails.size()] = true;
  }
  for (std::size_t p = 0; p < fails.size(); ++p) {
    if (!fails[p]) equal.push_back(miter.pairs[p]);
  }
  return equal;
}

}  // namespace boolmatch::verifier
