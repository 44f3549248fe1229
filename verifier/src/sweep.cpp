// Simulation sorts the nodes into classes that may be equal. A pass then rebuilds the graph from
// the inputs up, and replaces a gate by the first node of its class once the solver has proved them
// equal. Later gates then often coincide, and proofs stay local. The classes only choose the
// questions: a pair is equal when its two edges have become one, or the solver says so.
// Before each pass, algebra and enumeration may prove nodes equal, which the pass then merges.
#include "sweep.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <map>
#include <random>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "arithmetic.hpp"
#include "counting.hpp"
#include "enumeration.hpp"
#include "prover.hpp"

namespace boolmatch::verifier {
namespace {

constexpr int random_words = 256;
constexpr int first_conflicts = 100;
constexpr int most_conflicts = 1 << 28;
// An enumeration may cost about what the next pass would. That is so many gate evaluations for each
// conflict of the questions that the last pass gave up, and of some more.
constexpr double evaluations_a_conflict = 5000;
constexpr int further_questions = 80;
// An adder is easy to prove. A pass that gives up so many questions has met something else.
constexpr int questions_of_a_bad_guess = 16;
constexpr int lone_xors_of_a_sum = 3;
// A bit of a sum gets the conflicts of so many questions, if the bits and nodes are within these.
constexpr int questions_a_bit = 16;
constexpr std::size_t fewest_bits_of_sums = 8, most_nodes_of_sums = 50000;
constexpr std::size_t nodes_a_part = 10000;
// Algebra needs all bits of a word, so a part goes on for some pairs after one that looks like such
// a bit.
constexpr std::size_t nodes_a_part_with_words = 200000;
constexpr int pairs_after_a_word_bit = 12;

class Sweep {
 public:
  Sweep(const Miter& miter, const Deadline& deadline)
      : miter_(miter), gates_(miter.gates), deadline_(deadline), proved_(gates_.size()) {}

  SweepResult run(std::size_t passes, Means means) {
    start();
    for (std::size_t round = 0; !open_.empty() && !result_.pair; ++round) {
      if (round == passes) throw LimitReached("the search reached its limit of effort");
      const bool has_sums = means == Means::any && round == 0 && merge_operands();
      // Where algebra has helped, the last pass did not lack conflicts.
      if (means == Means::any && merge_words(round)) conflicts_ = first_conflicts;
      if (has_sums) keep_sums();
      if (sums_) ascend_sums();
      if (means == Means::any && round > 0 && !result_.pair) merge_narrow_pairs();
      pass();
    }
    return std::move(result_);
  }

  std::vector<bool> run_on_each_pair(std::size_t passes) {
    differs_.resize(miter_.pairs.size());
    most_given_up_ = questions_of_a_bad_guess;
    start();
    for (; passes > 0 && !open_.empty() && given_up_ < most_given_up_; --passes) {
      std::erase_if(open_, [&](std::size_t p) { return differs_[p]; });
      pass();
    }
    std::vector<bool> equal = differs_;
    equal.flip();
    for (const std::size_t p : open_) equal[p] = false;
    return equal;
  }

 private:
  // What was left when no bit of a sum was merged yet. One solver gets all the bits, since what it
  // learns of the carries into one is most of the proof of the next.
  struct Sums {
    Sums(Miter left, std::vector<Edge> edges, const Deadline& deadline)
        : rest(std::move(left)), images(std::move(edges)), prover(rest.gates, deadline) {}

    Miter rest;
    std::vector<Edge> images;
    Prover prover;
    std::size_t next = 0;
  };

  void start() {
    for (std::size_t p = 0; p < miter_.pairs.size(); ++p) {
      if (miter_.pairs[p][0] != miter_.pairs[p][1]) open_.push_back(p);
    }
    if (!open_.empty()) find_classes();
  }

  // Simulates, and notes a pair that differs.
  std::vector<Word> simulate(const std::vector<Word>& inputs) {
    deadline_.poll();
    std::vector<Word> values = gates_.simulate(inputs);
    for (const std::size_t p : open_) {
      const auto [a, b] = miter_.pairs[p];
      const Word differ = value_of(a, values) ^ value_of(b, values);
      if (differ == 0 || result_.pair) continue;
      if (!differs_.empty()) {
        differs_[p] = true;
        continue;
      }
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
    if (given_up_ == most_given_up_) return Answer::unknown;
    const Answer answer = prover.can_differ(a, b, conflicts);
    if (answer == Answer::satisfiable) split_classes(prover.witness_and_neighbours(random_));
    if (answer == Answer::unknown) ++given_up_;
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

  // What is left to prove. `images` gets the edge of each node that it needs.
  Miter remainder(std::vector<Edge>& images) const {
    const std::vector<bool> needed = needed_nodes();
    Miter rest{Aig(gates_.inputs())};
    images.assign(gates_.size(), 0);
    for (std::size_t node = 0; node < gates_.size(); ++node) {
      const auto [a, b] = gates_.fanins(node);
      if (node < gates_.first_gate()) {
        images[node] = edge_to(node);
      } else if (needed[node]) {
        images[node] = proved_[node] ? image_of(*proved_[node], images)
                                     : rest.gates.conjoin(image_of(a, images), image_of(b, images));
      }
    }
    for (const std::size_t p : open_) {
      rest.pairs.push_back(
          {image_of(miter_.pairs[p][0], images), image_of(miter_.pairs[p][1], images)});
    }
    return rest;
  }

  bool merge_words(std::size_t round) {
    std::vector<Edge> images;
    const Miter rest = remainder(images);
    const auto equal = equal_words(rest, round, deadline_);
    if (!equal.empty()) merge_equal(equal, rest, images);
    return !equal.empty();
  }

  // Algebra needs the operands of its words merged, and their low bits not: that would remove
  // adders. So this pass stops at nodes that end a path of XORs which no other node resembles.
  // Returns whether there are any.
  bool merge_operands() {
    std::vector<bool> has_twin(gates_.size());
    for (std::size_t node = 0; node < gates_.size(); ++node) {
      if (leaders_[node] != node) has_twin[node] = has_twin[leaders_[node]] = true;
    }
    std::vector<int> lone_xors(gates_.size());
    std::vector<bool> spared(gates_.size());
    for (std::size_t gate = gates_.first_gate(); gate < gates_.size(); ++gate) {
      const std::size_t a = node_of(gates_.fanins(gate)[0]);
      const std::size_t b = node_of(gates_.fanins(gate)[1]);
      const int below = std::max(lone_xors[a], lone_xors[b]);
      if (!has_twin[gate]) lone_xors[gate] = below + (is_parity_gate(gates_, gate) ? 1 : 0);
      spared[gate] = spared[a] || spared[b] ||
                     (has_twin[gate] && leaders_[gate] != 0 && below >= lone_xors_of_a_sum);
    }
    if (std::ranges::count(spared, true) == 0) return false;
    pass(spared);
    conflicts_ = first_conflicts;
    return true;
  }

  void keep_sums() {
    std::vector<Edge> images;
    Miter rest = remainder(images);
    if (rest.pairs.size() < fewest_bits_of_sums || rest.gates.size() > most_nodes_of_sums) return;
    std::ranges::sort(rest.pairs, {}, [](const auto& pair) { return std::max(pair[0], pair[1]); });
    sums_.emplace(std::move(rest), std::move(images), deadline_);
  }

  // From the lowest bit up to the first that the solver gives up.
  void ascend_sums() {
    const std::vector<std::array<Edge, 2>>& pairs = sums_->rest.pairs;
    const int conflicts = std::min(conflicts_, most_conflicts / questions_a_bit) * questions_a_bit;
    std::vector<std::array<Edge, 2>> equal;
    for (std::size_t& next = sums_->next; next < pairs.size(); ++next) {
      if (ask(sums_->prover, pairs[next][0], pairs[next][1], conflicts) != Answer::unsatisfiable)
        break;
      equal.push_back(pairs[next]);
    }
    std::vector<Edge> images = sums_->images;
    if (!result_.pair) merge_equal(equal, sums_->rest, images);
  }

  void merge_narrow_pairs() {
    std::vector<Edge> images;
    const Miter rest = remainder(images);
    std::vector<std::array<Edge, 2>> pairs = rest.pairs;
    const std::vector<bool> needed = needed_nodes();
    for (std::size_t gate = gates_.first_gate(); gate < gates_.size(); ++gate) {
      const std::size_t leader = leaders_[gate];
      if (!needed[gate] || (!needed[leader] && leader >= gates_.first_gate())) continue;
      const Edge image = images[leader] ^ ((phases_[gate] ^ phases_[leader]) & 1);
      if (image != images[gate]) pairs.push_back({images[gate], image});
    }
    const double effort = evaluations_a_conflict * conflicts_ * (given_up_ + further_questions);
    const Enumerated found = enumerate(rest.gates, pairs, effort, deadline_);
    for (const std::vector<Word>& witness : found.witnesses) split_classes(witness);
    if (!result_.pair) merge_equal(found.equal, rest, images);
  }

  // The pairs are edges of the remainder, which has these images.
  void merge_equal(const std::vector<std::array<Edge, 2>>& equal, const Miter& rest,
                   std::vector<Edge>& images) {
    // For each node of the rest, the first edge that has it as its image.
    std::vector<Edge> origins(rest.gates.size());
    for (std::size_t node = gates_.size(); node-- > 0;) {
      origins[node_of(images[node])] = edge_to(node) ^ (images[node] % 2);
    }
    for (const auto& [a, b] : equal) {
      const auto [early, late] = std::minmax({image_of(a, origins), image_of(b, origins)});
      if (node_of(late) >= gates_.first_gate() && node_of(late) != node_of(early))
        proved_[node_of(late)] = early ^ (late % 2);
    }
    remainder(images);
    std::erase_if(open_, [&](std::size_t p) {
      return image_of(miter_.pairs[p][0], images) == image_of(miter_.pairs[p][1], images);
    });
  }

  // It asks nothing about the `spared` gates.
  void pass(std::vector<bool> spared = {}) {
    spared.resize(gates_.size());
    given_up_ = 0;
    const int conflicts = conflicts_;
    conflicts_ = std::min(conflicts, most_conflicts / 8) * 8;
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
      if (needed[gate] && !spared[gate]) merge(gate, prover, conflicts);
    }
    std::vector<std::size_t> still_open;
    for (const std::size_t p : open_) {
      if (result_.pair) return;
      const Edge a = image_of(miter_.pairs[p][0], images);
      const Edge b = image_of(miter_.pairs[p][1], images);
      const bool waits = spared[node_of(miter_.pairs[p][0])] || spared[node_of(miter_.pairs[p][1])];
      if (a != b && (waits || ask(prover, a, b, conflicts) != Answer::unsatisfiable))
        still_open.push_back(p);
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
  int conflicts_ = first_conflicts;          // for a question of the next pass
  int given_up_ = 0;                         // questions of the last pass
  int most_given_up_ = std::numeric_limits<int>::max();
  std::vector<bool> differs_;  // for each pair; empty if the first that differs ends the sweep
  std::optional<Sums> sums_;
  SweepResult result_;
};

// Whether the pair reads a large tree of adders.
bool looks_like_word_bit(const Aig& gates, std::array<Edge, 2> pair) {
  constexpr std::size_t enough_nodes = 2000, fewest_nodes = 300, nodes_a_parity_gate = 8;
  std::vector nodes = {node_of(pair[0]), node_of(pair[1])};
  std::unordered_set<std::size_t> seen(nodes.begin(), nodes.end());
  std::size_t parity_gates = 0;
  std::size_t n = 0;
  for (; n < std::min(nodes.size(), enough_nodes); ++n) {
    parity_gates += is_parity_gate(gates, nodes[n]) ? 1 : 0;
    for (const Edge fanin : gates.fanins(nodes[n])) {
      if (seen.insert(node_of(fanin)).second) nodes.push_back(node_of(fanin));
    }
  }
  return n >= fewest_nodes && parity_gates * nodes_a_parity_gate >= n;
}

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
    for (int more = 0; next < miter.pairs.size(); ++next) {
      if (miter.pairs[next][0] == miter.pairs[next][1]) continue;
      if (nodes.size() >= std::max(nodes_a_part, 2 * repeated)) {
        if (nodes.size() < nodes_a_part_with_words &&
            looks_like_word_bit(miter.gates, miter.pairs[next]))
          more = pairs_after_a_word_bit;
        if (more-- == 0) break;
      }
      pairs.push_back(next);
      std::size_t n = nodes.size();
      for (reach(miter.pairs[next]); n < nodes.size(); ++n) reach(miter.gates.fanins(nodes[n]));
    }
    const SweepResult result = sweep(part_of(miter, pairs, nodes, images), deadline);
    if (result.pair) return pairs[*result.pair];
  }
  return std::nullopt;
}

SweepResult sweep(const Miter& miter, const Deadline& deadline, std::size_t passes, Means means) {
  return Sweep(miter, deadline).run(passes, means);
}

std::vector<bool> provably_equal(const Miter& miter, const Deadline& deadline, std::size_t passes) {
  return Sweep(miter, deadline).run_on_each_pair(passes);
}

}  // namespace boolmatch::verifier
