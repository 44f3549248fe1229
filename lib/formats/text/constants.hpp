// The numbers of netlists, as text with a '0', '1', 'x' or 'z' for each bit, the lowest first. Each
// call gives an empty text for what is no number.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace boolmatch::formats {

/// The most bits of a number, a bus or an expression.
inline constexpr std::size_t max_bus_bits = std::size_t{1} << 20;

/// `base` is 2, 8 or 16, or 10 for a number of up to 64 bits.
std::string bits_of_digits(std::string_view digits, unsigned base);
/// `8'hca`, `'b1` or `202`. Without a width it has 32 bits or more.
std::string bits_of_number(std::string_view text);
/// Also takes a number in quotes, and `"0xca"`. A z is an x.
std::string bits_of_parameter(std::string_view text);

}  // namespace boolmatch::formats
