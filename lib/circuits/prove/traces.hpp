// The values of a miter's nodes in a thousand patterns, and the nodes that have given values.
#pragma once

#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

struct Trace : std::array<Word, 16> {
  Trace operator^(const Trace& other) const;
  /// The same for a trace and its complement.
  std::uint64_t key() const;
  bool is_constant() const;
  /// Neither value is rare.
  bool is_lively() const;
};

Trace majority(const Trace& x, const Trace& y, const Trace& z);

class Traces {
 public:
  /// `circuit` is a copy of the miter's. It may grow, but no search finds the new gates.
  Traces(const Circuit& circuit, const Miter& miter, Budget& budget);

  Trace operator[](Signal signal);
  Trace operator[](Node node) { return (*this)[Signal(node)]; }
  bool is_majority(Signal signal, const std::array<Signal, 3>& of);
  /// The longest path from an input.
  unsigned level(Signal signal);
  /// The nodes with these values or their complement, in order.
  std::span<const Node> nodes_like(const Trace& trace);
  /// The gates for which that holds of the XOR of their fanins.
  std::span<const Node> gates_adding_to(const Trace& trace);

 private:
  /// Nodes under keys.
  class Index {
   public:
    void assign(std::vector<std::pair<std::uint64_t, Node>> entries);
    bool empty() const { return nodes_.empty(); }
    std::span<const Node> operator[](std::uint64_t key) const;

   private:
    std::vector<std::uint64_t> keys_;
    std::vector<Node> nodes_;
    /// Where the keys with given top bits begin. Most lookups end at an empty bucket.
    std::vector<std::uint32_t> buckets_;
    unsigned shift_ = 0;
  };

  void catch_up();

  const Circuit& circuit_;
  Budget& budget_;
  Node searched_;
  std::vector<Trace> traces_;
  std::vector<unsigned> levels_;
  Index by_value_;
  Index by_fanins_;
};

}  // namespace boolmatch::prove
