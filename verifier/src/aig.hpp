// The verifier's circuits: graphs of AND gates whose edges may negate.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "deadline.hpp"
#include "table.hpp"

namespace boolmatch::verifier {

// Twice a node's number, plus 1 if negated. Node 0 is the constant 0, and the inputs follow it.
using Edge = std::uint32_t;
// 64 simulated values.
using Word = std::uint64_t;

constexpr std::size_t node_of(Edge edge) { return edge / 2; }
constexpr Edge edge_to(std::size_t node) { return static_cast<Edge>(2 * node); }
constexpr Edge input_edge(std::size_t input) { return edge_to(input + 1); }
constexpr Word all_if(bool condition) { return condition ? ~Word{0} : 0; }

inline Word value_of(Edge edge, const std::vector<Word>& of_nodes) {
  return of_nodes[node_of(edge)] ^ all_if(edge % 2 == 1);
}
inline Edge image_of(Edge edge, const std::vector<Edge>& of_nodes) {
  return of_nodes[node_of(edge)] ^ (edge % 2);
}

// A gate comes after its fanins. Constants are folded, and equal gates are built once.
class Aig {
 public:
  explicit Aig(std::size_t inputs) : inputs_(inputs), fanins_(inputs + 1) {}

  std::size_t inputs() const { return inputs_; }
  std::size_t first_gate() const { return inputs_ + 1; }
  std::size_t size() const { return fanins_.size(); }
  std::array<Edge, 2> fanins(std::size_t gate) const { return fanins_[gate]; }

  Edge conjoin(Edge a, Edge b);
  Edge disjoin(Edge a, Edge b) { return conjoin(a ^ 1, b ^ 1) ^ 1; }
  Edge choose(Edge select, Edge high, Edge low) {
    if (high == low) return low;
    const Edge if_low = conjoin(select ^ 1, low);
    return disjoin(if_low, conjoin(select, high));
  }
  Edge add_table(const Table& table) { return add_cofactor(table, 0, table.inputs()); }
  // Copies `other`, with its inputs driven by `inputs`. Returns the image of each of its nodes.
  std::vector<Edge> add_copy(const Aig& other, std::span<const Edge> inputs);

  // The values of all nodes. Spare words are ignored.
  std::vector<Word> simulate(std::span<const Word> inputs) const;
  // For each node, whether one of `roots` reads it.
  std::vector<bool> cone(std::span<const Edge> roots) const;

 private:
  Edge add_cofactor(const Table& table, Point first, int inputs);
  std::uint32_t& slot_of(std::array<Edge, 2> fanins);

  std::size_t inputs_;
  std::vector<std::array<Edge, 2>> fanins_;
  std::vector<std::uint32_t> slots_;  // a hash table of the gates; 0 is empty
};

enum class Start { zero, one, unknown };

constexpr bool starts_agree(Start a, Start b, bool negated) {
  return a == Start::unknown || b == Start::unknown ? a == b : (a != b) == negated;
}

// What a latch stands for. Only latches of one kind pair.
struct Role {
  static constexpr std::size_t plain = 0, loop = 1, first_pin_kind = 2;

  std::size_t kind = plain;
  std::size_t box_pins = 0;  // at the first pin of a box, how many it has
};

// The inputs of `gates` are its sources: the inputs, then the latches' states. The sinks are the
// outputs, then the next states.
struct Circuit {
  Aig gates;
  std::vector<Edge> sinks{};
  std::vector<Start> latches{};
  std::vector<Role> roles{};  // for each latch, in format 3 only

  std::size_t sources() const { return gates.inputs(); }
  std::size_t first_state() const { return sources() - latches.size(); }
  std::size_t first_next_state() const { return sinks.size() - latches.size(); }
  bool is_state(std::size_t source) const { return source >= first_state() && source < sources(); }
  bool is_next_state(std::size_t sink) const { return sink >= first_next_state(); }
  std::size_t next_state_of(std::size_t state) const {
    return state - first_state() + first_next_state();
  }
  std::size_t state_of(std::size_t next_state) const {
    return next_state - first_next_state() + first_state();
  }
  Start start_of(std::size_t state) const { return latches[state - first_state()]; }
};

// The sinks as tables of `inputs` inputs, which may be more than the sources.
std::vector<Table> tabulate(const Circuit& circuit, int inputs, const Deadline& deadline);

// The part of `circuit` that computes one sink from the listed sources, with the others at 0.
Circuit cone_of(const Circuit& circuit, std::size_t sink, const std::vector<int>& sources);

}  // namespace boolmatch::verifier
