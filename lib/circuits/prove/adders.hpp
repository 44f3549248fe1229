// Guesses from simulation what a circuit's carry-propagating adders add. Nothing here is trusted.
#pragma once

#include <functional>
#include <optional>
#include <set>

#include "circuits/prove/cover.hpp"
#include "circuits/prove/rows.hpp"
#include "circuits/prove/traces.hpp"

namespace boolmatch::prove {

/// The solver needs no help with fewer bits.
inline constexpr std::size_t narrowest_word = 8;

class AdderFinder {
 public:
  struct Adder {
    Rows rows;
    /// For each column, in some phase.
    std::vector<Node> sums;
  };

  /// `sums` are the first nodes of classes. Side 0 lies below them, and side 1 below the last
  /// nodes. The finder adds gates to the circuit.
  AdderFinder(Circuit& circuit, Traces& traces, std::vector<Node> sums, const Quota& quota,
              Budget& budget);

  std::size_t side_of(Node node);
  /// A word on each side, with one of the sums as a bit. They have one width and seem equal.
  std::optional<std::array<Rows, 2>> words_around(Node sum);
  /// The adders that feed the rows of one of those words, as in (a * b) + c. Low ones come first.
  std::vector<Adder> inner_adders(const Rows& word, std::size_t side);

 private:
  /// The nodes that may be the sum so many columns above the first.
  using Sums = std::function<std::span<const Node>(std::size_t)>;
  /// The bits that the full and half adders of one column take.
  using Heap = std::set<Signal>;
  using Pair = std::array<Signal, 2>;
  /// The inputs of a full adder.
  using Triple = std::array<Signal, 3>;
  struct Chain;
  struct Lower;

  bool is_own(Node node) const;
  Trace carry_of(const Triple& bits);
  Trace sum_of(const Triple& bits);
  unsigned level_of(Pair pair);
  Pair fanins(Node gate) const;
  std::vector<Node> near(Signal top, std::size_t most);

  std::vector<Chain> starts(Node sum);
  std::vector<Pair> pairs_for(Node sum, const Trace& carry, bool thorough);
  bool is_free(const Chain& chain, Node sum);
  std::vector<Chain> extensions(const std::vector<Chain>& beam, std::span<const Node> sums,
                                bool thorough);
  std::set<Node> readers_of(const Chain& chain);
  bool add_top(Chain& chain);
  Adder climb(Node first, const Sums& sums, std::size_t promising);
  bool starts_too_low(const Rows& rows);
  void align(std::array<Rows, 2>& words);

  Signal cofactor(Signal top, Pair ones, std::span<const Node> cone);
  std::vector<Lower> columns_below(const Rows& rows);
  std::optional<Triple> adder_of(Signal carry);
  Heap heap_below(const Heap& heap);
  std::vector<Heap> heaps_of(const Rows& rows);
  std::vector<Lower> bits_below(const Rows& rows, const Heap& heap);
  bool descend(std::array<Rows, 2>& words, std::array<Heap, 2>& heaps);

  Circuit& circuit_;
  Traces& traces_;
  std::vector<Node> sums_;
  const Quota& quota_;
  Budget& budget_;
  std::array<std::vector<bool>, 2> cones_;
  /// False outside `near`.
  std::vector<bool> is_near_;
  /// The side that is being climbed.
  std::size_t side_ = 0;
  /// Of the last two words that were found.
  std::vector<Cut> cover_;
};

}  // namespace boolmatch::prove
