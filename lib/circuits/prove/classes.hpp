// The nodes of a miter that no pattern has told apart so far, up to complement.
#pragma once

#include <cstdint>
#include <vector>

#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

class Classes {
 public:
  /// Simulates the miter's patterns. Like `refine`, it refutes the claims that fail on them.
  Classes(Miter& miter, Budget& budget);

  /// Takes a word of patterns for each input.
  void refine(const std::vector<Word>& patterns);
  /// Offers the node as a partner to later ones.
  void enlist(Node node);
  /// The first and the last few enlisted nodes that seem equal to this one, in its polarity.
  std::vector<Signal> partners(Node node, std::size_t most);

  bool seems_constant(Node node) const { return keys_[node] == keys_[0]; }
  /// One of its values was seen so seldom that simulation is weak evidence.
  bool rare(Node node) const { return active_words_[node] < 6; }
  bool is_lone(Node node) const { return class_of_[node] == 0; }
  std::size_t lone_gates() const;
  Work refining_cost() const { return 6 * keys_.size(); }

 private:
  void absorb(std::size_t words);

  Miter& miter_;
  Budget& budget_;
  std::vector<RowGate> gates_;
  std::vector<Word> rows_;
  /// A hash of each node's values, complemented where its first value is 1.
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint8_t> first_value_;
  std::vector<std::uint8_t> active_words_;
  /// The enlisted nodes of each class, in order, as the first patterns made the classes.
  std::vector<std::vector<Node>> members_;
  std::vector<std::uint32_t> class_of_;
};

}  // namespace boolmatch::prove
