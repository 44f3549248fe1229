// The forms of all tables of up to 4 inputs, by lookup. The tables are constants that are worked
// out on first use, 256 entries at a time, so that a program that asks for one form does not wait
// for 65,536.
#pragma once

#include <cstdint>

#include "base/kernels/words.hpp"
#include "boolmatch/canonical.hpp"
#include "tables/canon/relabelling.hpp"

namespace boolmatch {

inline constexpr unsigned widest_looked_up = 4;

/// A form and the way to it, packed.
class SmallForm {
 public:
  constexpr SmallForm() = default;
  SmallForm(Word form, const Relabelling& way);

  Word form() const { return bits_ & 0xffff; }
  /// These three are as in `Relabelling`.
  unsigned source(unsigned position) const { return (bits_ >> (16 + 2 * position)) & 3; }
  InputSet origin() const { return (bits_ >> 24) & 0xf; }
  bool negated() const { return (bits_ >> 28) != 0; }

  Relabelling relabelling() const {
    Relabelling way{CubeMap::translation(origin()), negated()};
    for (unsigned p = 0; p < widest_looked_up; ++p) way.map.source[p] = source(p);
    return way;
  }
  CanonicalForm unpacked(unsigned inputs) const;

 private:
  std::uint32_t bits_ = 0;
};

/// What `canonical_form` and `smallest_form` give. `table` has no bit past its size.
SmallForm small_form(Word table, unsigned inputs, Equivalence equivalence);
SmallForm small_smallest_form(Word table, unsigned inputs, Equivalence equivalence);

}  // namespace boolmatch
