// Colour refinement on lists of terms, which finds the phases as it goes.
//
// Two terms of one output whose sets differ by a set of known parity have a known relative sign, so
// they form a *bundle*. A bundle's signed sum of hashes changes sign with the parity of any one of
// its sets, the *residue*. Asking for a positive sum is therefore an equation on the origin, and an
// invariant one. An output with a free polarity first spends its most distinctive bundle on that.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "tables/canon/partition.hpp"
#include "tables/canon/phases.hpp"
#include "tables/canon/terms.hpp"

namespace boolmatch {

struct TermNode {
  Partition partition;
  Phases phases;
  /// The rest is set by refinement. An invariant of the node.
  std::uint64_t trace = 0;
  /// Whether some sign still depends on which of the origins left is taken.
  bool signs_open = false;
  /// 0, or a set that is like no other, and whose two parities look alike.
  InputSet toss_up = 0;
};

class TermRefiner {
 public:
  TermRefiner(unsigned inputs, const std::vector<OutputTerms>& outputs, const Deadline& deadline)
      : inputs_(inputs), outputs_(outputs), deadline_(deadline) {}

  /// Splits cells and adds equations until nothing more follows. Throws LimitReached.
  void refine(TermNode& node);

 private:
  /// Sums of hashes over what shares a residue: the terms of a bundle, or bundles of all outputs.
  struct Sum {
    InputSet residue = 0;
    std::uint64_t plain = 0;
    std::int64_t with_signs = 0;
    /// The next two are set once the sums are whole. Neither depends on the open phases.
    std::uint64_t key = 0;
    std::int32_t orientation = 0;
    /// For a bundle, the sum over all outputs that it went into, and its sign there.
    std::uint32_t parent = 0;
    std::int32_t sign_in_parent = 0;

    void add(std::uint64_t hash, std::int32_t sign);
    void close(bool sign_is_known);
  };

  /// Numbers residues in order of first appearance.
  class Sums {
   public:
    /// Starts afresh, with room for `most`, but keeps the earlier sums in `list`.
    void open(std::size_t most);
    std::uint32_t number_of(InputSet residue);
    std::vector<Sum> list;

   private:
    std::vector<std::uint32_t> slots_;
  };

  struct SeenTerm {
    std::uint64_t hash;
    std::uint32_t bundle;
    std::int32_t sign;
  };

  struct ByteSums {
    std::uint32_t colour;
    Phases::Equation reduced;
  };

  bool round(TermNode& node);
  void tabulate(const TermNode& node);
  void bundle(const OutputTerms& output, TermNode& node);
  const Sum* most_distinctive(std::span<const Sum> bundles);
  PerInput<std::uint32_t> input_keys() const;
  bool add_equations(TermNode& node);

  const unsigned inputs_;
  const std::vector<OutputTerms>& outputs_;
  const Deadline& deadline_;
  /// A set's colour and its residue are both linear in it, so they are looked up byte by byte.
  std::array<std::array<ByteSums, 256>, 3> by_byte_{};
  std::vector<SeenTerm> seen_;
  Sums bundles_;
  Sums residues_;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> by_key_;
};

}  // namespace boolmatch
