// Simulation sorts the nodes into classes that may be equal. A pass then rebuilds the graph from
// the inputs up, and replaces a gate by the first node of its class once the solver has proved them
// equal. Later gates then often coincide, and proofs stay local. The classes only choose the
// questions: a pair is equal when its two edges have become one, or the solver says so.
#include "sweep.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <random>
#include <unordered_map>
#include <utility>

#include "counting.hpp"
#include "prover.hpp"

namespace boolmatch::verifier {
namespace {

constexpr int random_words = 256;
constexpr int first_conflicts = 100;
constexpr int most_conflicts = 1 << 28;
constexpr std::size_t nodes_a_part = 10000;

class Sweep {
 public:
  Sweep(const Miter& miter, const Deadline& deadline)
      : miter_(miter), gates_(miter.gates), deadline_(deadline), proved_(gates_.size()) {}

  SweepResult run(std::size_t passes) {
    for (std::size_t p = 0; p < miter_.pairs.size(); ++p) {
      if (miter_.pairs[p][0] != miter_.pairs[p][1]) open_.push_back(p);
    }
    if (!open_.empty()) find_classes();
    for (int conflicts = first_conflicts; !open_.empty() && !result_.pair;) {
      if (passes-- == 0) throw LimitReached("the search reached its limit of effort");
      pass(conflicts);
      conflicts = std::min(conflicts, most_conflicts / 8) * 8;
    }
    return std::move(result_);
  }

 private:
  // Simulates, and notes a pair that differs.
  std::vector<Word> simulate(const std::vector<Word>& inputs) {
    deadline_.poll();
    std::vector<Word> values = gates_.simulate(inputs);
    for (const std::size_t p : open_) {
      const auto [a, b] = miter_.pairs[p];
      const Word differ = value_of(a, values) ^ value_of(b, values);
      if (differ == 0 || result_.pair) continue;
      result_.pair = p;
      for (const Word word : inputs) {
        result_.input.push_back(((word >> std::countr_zero(differ)) & 1) != 0);
      }
    }
    return values;
  }

  void find_classes() {
    std::vector<Word> inputs(gates_.inputs());
    phases_ = simulate(inputs);
    std::vector<Number> signatures(gates_.size());
    for (int round = 0; round < random_words && !result_.pair; ++round) {
      for (Word& word : inputs) word = random_();
      const std::vector<Word> values = simulate(inputs);
      for (std::size_t node = 0; node < gates_.size(); ++node) {
        signatures[node] = hash(signatures[node], values[node] ^ phases_[node]);
      }
    }
    if (result_.pair) return;
    std::unordered_map<Number, std::uint32_t> first;
    for (std::size_t node = 0; node < gates_.size(); ++node) {
      leaders_.push_back(first.try_emplace(signatures[node], node).first->second);
    }
  }

  void split_classes(const std::vector<Word>& inputs) {
    const std::vector<Word> values = simulate(inputs);
    std::map<std::pair<std::uint32_t, Word>, std::uint32_t> first;
    for (std::size_t node = 0; node < gates_.size(); ++node) {
      std::uint32_t& leader = leaders_[node];
      const Word value = values[node] ^ phases_[node];
      if (value == (values[leader] ^ phases_[leader])) continue;
      leader = first.try_emplace({leader, value}, node).first->second;
    }
  }

  // A witness is only ever simulated, so it can split a class or show a difference, and no more.
  Answer ask(Prover& prover, Edge a, Edge b, int conflicts) {
    const Answer answer = prover.can_differ(a, b, conflicts);
    if (answer == Answer::satisfiable) split_classes(prover.witness_and_neighbours(random_));
    return answer;
  }

  // What the open pairs read, where a proved gate reads its leader.
  std::vector<bool> needed_nodes() const {
    std::vector<bool> needed(gates_.size());
    for (const std::size_t p : open_) {
      for (const Edge edge : miter_.pairs[p]) needed[node_of(edge)] = true;
    }
    for (std::size_t gate = gates_.size() - 1; gate >= gates_.first_gate(); --gate) {
      if (!needed[gate]) continue;
      if (proved_[gate]) {
        needed[node_of(*proved_[gate])] = true;
      } else {
        for (const Edge fanin : gates_.fanins(gate)) needed[node_of(fanin)] = true;
      }
    }
    return needed;
  }

  // Tries the leader of the gate's class, and the next one whenever a witness splits them.
  void merge(std::size_t gate, Prover& prover, int conflicts) {
    std::vector<Edge>& images = result_.images;
    for (std::size_t tried = gate; leaders_[gate] != gate && leaders_[gate] != tried;) {
      tried = leaders_[gate];
      const Edge leader = edge_to(tried) ^ ((phases_[gate] ^ phases_[tried]) & 1);
      const Edge image = image_of(leader, images);
      if (image == images[gate] || prover.equal_nearby(images[gate], image) ||
          ask(prover, images[gate], image, conflicts) == Answer::unsatisfiable) {
        proved_[gate] = leader;
        images[gate] = image;
        return;
      }
    }
  }

  void pass(int conflicts) {
    const std::vector<bool> needed = needed_nodes();
    Aig reduced(gates_.inputs());
    Prover prover(reduced, deadline_);
    std::vector<Edge>& images = result_.images;
    images.resize(gates_.size());
    for (std::size_t node = 0; node < gates_.first_gate(); ++node) images[node] = edge_to(node);
    for (std::size_t gate = gates_.first_gate(); gate < gates_.size() && !result_.pair; ++gate) {
      if (proved_[gate]) {
        images[gate] = image_of(*proved_[gate], images);
        continue;
      }
      const auto [a, b] = gates_.fanins(gate);
      images[gate] = reduced.conjoin(image_of(a, images), image_of(b, images));
      if (needed[gate]) merge(gate, prover, conflicts);
    }
    std::vector<std::size_t> still_open;
    for (const std::size_t p : open_) {
      if (result_.pair) return;
      const Edge a = image_of(miter_.pairs[p][0], images);
      const Edge b = image_of(miter_.pairs[p][1], images);
      if (a != b && ask(prover, a, b, conflicts) != Answer::unsatisfiable) still_open.push_back(p);
    }
    open_ = still_open;
  }

  const Miter& miter_;
  const Aig& gates_;
  const Deadline& deadline_;
  std::mt19937_64 random_;
  std::vector<std::size_t> open_;            // the pairs that are not proved
  std::vector<Word> phases_;                 // each node's value where all inputs are 0
  std::vector<std::uint32_t> leaders_;       // the first node of each node's class
  std::vector<std::optional<Edge>> proved_;  // an earlier edge that equals the gate
  SweepResult result_;
};

// The listed pairs alone. `nodes` are their cones, and `images` is scratch space for all nodes.
Miter part_of(const Miter& miter, const std::vector<std::size_t>& pairs,
              std::vector<std::size_t>& nodes, std::vector<Edge>& images) {
  std::ranges::sort(nodes);
  const std::size_t inputs =
      std::ranges::lower_bound(nodes, miter.gates.first_gate()) - nodes.begin();
  Miter part{Aig(inputs)};
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    const auto [a, b] = miter.gates.fanins(nodes[n]);
    images[nodes[n]] =
        n < inputs ? input_edge(n) : part.gates.conjoin(image_of(a, images), image_of(b, images));
  }
  for (const std::size_t p : pairs) {
    const auto [a, b] = miter.pairs[p];
    part.pairs.push_back({image_of(a, images), image_of(b, images)});
  }
  return part;
}

}  // namespace

std::optional<std::size_t> sweep_in_parts(const Miter& miter, const Deadline& deadline) {
  std::vector<Edge> images(miter.gates.size());
  std::vector<std::uint32_t> last_part(miter.gates.size());
  std::size_t next = 0;
  for (std::uint32_t part = 1; next < miter.pairs.size(); ++part) {
    std::vector<std::size_t> pairs;
    std::vector<std::size_t> nodes;
    std::size_t repeated = 0;
    const auto reach = [&](std::array<Edge, 2> edges) {
      for (const Edge edge : edges) {
        const std::size_t node = node_of(edge);
        if (node == 0 || last_part[node] == part) continue;
        repeated += std::exchange(last_part[node], part) == 0 ? 0 : 1;
        nodes.push_back(node);
      }
    };
    // Half of each part but the last is new, so all parts hold at most three times the graph.
    for (; next < miter.pairs.size() && nodes.size() < std::max(nodes_a_part, 2 * repeated);
         ++next) {
      if (miter.pairs[next][0] == miter.pairs[next][1]) continue;
      pairs.push_back(next);
      std::size_t n = nodes.size();
      for (reach(miter.pairs[next]); n < nodes.size(); ++n) reach(miter.gates.fanins(nodes[n]));
    }
    const SweepResult result = sweep(part_of(miter, pairs, nodes, images), deadline);
    if (result.pair) return pairs[*result.pair];
  }
  return std::nullopt;
}

SweepResult sweep(const Miter& miter, const Deadline& deadline, std::size_t passes) {
  return Sweep(miter, deadline).run(passes);
}

}  // namespace boolmatch::verifier
