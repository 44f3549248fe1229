// The operators whose x Yosys's own gates would not keep.
#pragma once

#include "formats/rtl/statements.hpp"

namespace boolmatch::formats::rtl {

Bits choose_word(Netlist& netlist, Signal condition, Bits then, const Bits& otherwise);

/// Some bit is the constant x or z.
bool has_open_bit(const Bits& bits);

/// Either may have bits that are `any_value`.
Signal matches(Netlist& netlist, const Bits& value, const Bits& pattern);

struct Word {
  Bits bits{};
  bool is_signed = false;

  Bits extended(std::size_t width) const;
};

/// `type` is $shl, $shr, $sshl, $sshr, $shift or $shiftx.
Bits shifted(Netlist& netlist, std::string_view type, const Word& value, const Word& amount,
             std::size_t width);

}  // namespace boolmatch::formats::rtl
