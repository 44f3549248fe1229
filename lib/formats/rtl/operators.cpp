#include "formats/rtl/operators.hpp"

#include <algorithm>
#include <bit>

namespace boolmatch::formats::rtl {
namespace {

Bits barrel(Netlist& netlist, Bits bits, const Bits& amount, bool to_left, Signal fill) {
  const std::size_t stages = std::min<std::size_t>(std::bit_width(bits.size()), amount.size());
  if (to_left) std::ranges::reverse(bits);
  for (std::size_t stage = 0; stage < stages; ++stage) {
    Bits moved(bits.begin() + (std::ptrdiff_t{1} << stage), bits.end());
    moved.resize(bits.size(), fill);
    bits = choose_word(netlist, amount[stage], std::move(moved), bits);
  }
  if (to_left) std::ranges::reverse(bits);
  const Bits high(amount.begin() + static_cast<std::ptrdiff_t>(stages), amount.end());
  return choose_word(netlist, matches(netlist, high, Bits(high.size())), bits,
                     Bits(bits.size(), fill));
}

}  // namespace

Bits choose_word(Netlist& netlist, Signal condition, Bits then, const Bits& otherwise) {
  for (std::size_t at = 0; at < then.size(); ++at) {
    then[at] = netlist.choose(condition, then[at], otherwise.at(at));
  }
  return then;
}

bool has_open_bit(const Bits& bits) {
  return std::ranges::any_of(
      bits, [](Signal bit) { return bit == Netlist::undefined || bit == Netlist::floating; });
}

Signal matches(Netlist& netlist, const Bits& value, const Bits& pattern) {
  Bits agreements;
  for (std::size_t at = 0; at < value.size(); ++at) {
    const Signal wanted = pattern.at(at);
    if (wanted == any_value || value[at] == any_value) continue;
    agreements.push_back(!netlist.differ(value[at], wanted));
  }
  return netlist.all_of(std::move(agreements));
}

Bits Word::extended(std::size_t width) const {
  Bits wide = bits;
  wide.resize(std::max(width, bits.size()), is_signed && !bits.empty() ? bits.back() : Signal());
  return wide;
}

Bits shifted(Netlist& netlist, std::string_view type, const Word& value, const Word& amount,
             std::size_t width) {
  Bits bits = value.extended(width);
  if (bits.empty()) return bits;
  Signal fill = type == "$sshr" && value.is_signed ? bits.back() : Signal();
  if (type == "$shiftx") {
    fill = Netlist::undefined;
    std::fill(bits.begin() + std::ssize(value.bits), bits.end(), fill);
  }
  Bits result = barrel(netlist, bits, amount.bits, type.ends_with('l'), fill);
  if (type.starts_with("$shift") && amount.is_signed && !amount.bits.empty()) {
    // To the left by the negated amount, which is one more than its complement.
    Bits complement = amount.bits;
    for (Signal& bit : complement) bit = !bit;
    bits.insert(bits.begin(), fill);
    bits.pop_back();
    result = choose_word(netlist, amount.bits.back(), barrel(netlist, bits, complement, true, fill),
                         result);
  }
  result.resize(width);
  return result;
}

}  // namespace boolmatch::formats::rtl
