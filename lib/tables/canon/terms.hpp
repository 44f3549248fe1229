// An output as a short list of its Walsh coefficients. Wires, parities, multiplexers and quadratic
// forms have few that are not 0, however wide they are.
#pragma once

#include <cstdint>
#include <vector>

#include "tables/canon/cones.hpp"
#include "tables/canon/large_pages.hpp"

namespace boolmatch {

struct Term {
  InputSet set;
  /// The coefficient's size, or any other number that no transform changes.
  std::uint32_t size;
  /// 1 or -1, or 0 for a term that is no coefficient.
  std::int32_t sign;
};

class OutputTerms {
 public:
  /// Starts with what counting gives: the coefficients of single inputs, and the influences.
  OutputTerms(const Cone& cone, Equivalence equivalence, const Kernels& kernels);

  /// Adds the other coefficients, and tells whether those were all. If there are more than `most`,
  /// takes only the rarest kinds, but enough to fix every phase that matters; or none unless
  /// `may_leave_out`.
  bool add_spectrum(const Cone& cone, std::size_t most, bool may_leave_out, const Kernels& kernels,
                    LargeArray<std::uint32_t>& scratch);

  /// Adds a term for each pair of these inputs: how often the second derivative is 1. That hangs on
  /// the coefficients' signs, which otherwise say nothing until the phases are known.
  void add_pairs(const Cone& cone, InputSet inputs, const Kernels& kernels);

  const std::vector<Term>& terms() const { return terms_; }
  /// Equal for any two outputs that a transform could exchange.
  std::uint64_t colour() const { return colour_; }
  /// Balanced and allowed to be negated, so that its signs only count against each other.
  bool free_polarity() const { return free_polarity_; }

 private:
  std::vector<Term> terms_;
  std::uint64_t colour_ = 0;
  bool free_polarity_ = false;
  bool negated_ = false;
};

}  // namespace boolmatch
