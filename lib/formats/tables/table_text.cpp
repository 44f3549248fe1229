#include "formats/tables/table_text.hpp"

#include <algorithm>
#include <bit>
#include <charconv>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "base/kernels/kernels.hpp"

namespace boolmatch::formats {
namespace {

/// Decimal digits take quadratic time. This many are enough for 16 inputs.
constexpr std::size_t most_decimal_digits = 20000;

bool all_digits(std::string_view text, unsigned base) {
  return std::ranges::all_of(text, [base](char c) { return digit_value(c) < base; });
}

bool starts_with_zero_and(std::string_view text, char letter) {
  return text.size() >= 2 && text[0] == '0' && (text[1] | 0x20) == letter;
}

bool is_verilog(std::string_view text) {
  const std::size_t tick = text.find_first_not_of("0123456789");
  return tick != std::string_view::npos && text[tick] == '\'' && tick + 1 < text.size() &&
         std::string_view("sbodhSBODH").find(text[tick + 1]) != std::string_view::npos;
}

/// VHDL's `X"ca"` and `B"1000"`.
bool is_vhdl(std::string_view text) {
  return text.size() > 3 && text[1] == '"' && text.back() == '"' &&
         ((text[0] | 0x20) == 'x' || (text[0] | 0x20) == 'b');
}

/// Without a popcount instruction, std::has_single_bit is a library call.
bool is_power_of_two(std::size_t number) { return number != 0 && (number & (number - 1)) == 0; }

/// The width of a table of so many digits, if there is one.
std::optional<unsigned> width_of(std::size_t digits, unsigned base, const Spelling& spelling) {
  if (!is_power_of_two(digits)) return std::nullopt;
  const unsigned inputs = std::countr_zero(digits) + (base == 16 ? 2 : 0);
  if (base == 16 && digits == 1 && spelling.inputs && *spelling.inputs < 2) return spelling.inputs;
  if (inputs > max_inputs || spelling.inputs.value_or(inputs) != inputs) return std::nullopt;
  return inputs;
}

const char* name_of(unsigned base) {
  return base == 16 ? "hex" : base == 10 ? "decimal" : base == 8 ? "octal" : "binary";
}

/// Reads the digits of one table and words the errors.
class DigitReader {
 public:
  DigitReader(std::string_view text, std::string_view digits, unsigned base, bool underscores)
      : text_(text), base_(base) {
    for (const char c : digits) {
      if (c == '_' && underscores) continue;
      if (digit_value(c) >= base)
        fail(quoted({&c, 1}), " is no ", name_of(base), " digit", advice_for(c));
      digits_ += c;
    }
    if (digits_.empty()) fail("it has no digits");
  }

  /// The number of digits gives the width.
  TruthTable by_length(const Spelling& spelling) const {
    if (const auto inputs = width_of(digits_.size(), base_, spelling)) return with_width(*inputs);
    const std::string length = counted(digits_.size(), concat(name_of(base_), " digit"));
    if (digits_.size() * (base_ == 16 ? 4 : 1) > std::size_t{1} << max_inputs) {
      fail(length, " make more than the limit of 24 inputs");
    }
    const Message advice = base_ == 16 && all_digits(text_, 10)
                               ? message_of("; a decimal number needs ", OptionName{"radix"},
                                            " decimal and ", OptionName{"inputs"})
                               : "";
    if (spelling.inputs) fail(length, " do not make ", counted(*spelling.inputs, "input"), advice);
    fail("its length, ", length, ", is no power of two", advice);
  }

  /// Leading zeros may be left out.
  TruthTable with_width(unsigned inputs) const {
    TruthTable table(inputs);
    if (!(base_ == 10 ? read_decimal(table) : read_bits(table))) {
      fail("its value does not fit ", counted(table.size(), "bit"));
    }
    return table;
  }

 private:
  Message advice_for(char digit) const {
    const bool is_open = digit == '-' || (digit | 0x20) == 'x';
    const bool could_be = is_open_binary(text_) || base_ == 2 || is_verilog(text_);
    return is_open && could_be && base_ != 10
               ? message_of("; a don't-care needs ", OptionName{"dont_cares"})
               : "";
  }

  template <class... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    throw InputError(message_of(quoted(text_), " is no truth table: ", parts...));
  }

  bool read_bits(TruthTable& table) const {
    const std::span<Word> words = writable_words(table);
    std::size_t point = 0;
    for (auto digit = digits_.rbegin(); digit != digits_.rend(); ++digit) {
      const Word value = digit_value(*digit);
      if (value != 0) {
        if (point + std::bit_width(value) > table.size()) return false;
        words[point / 64] |= value << (point % 64);
        // An octal digit can straddle two words.
        if (point % 64 + std::bit_width(value) > 64)
          words[point / 64 + 1] |= value >> (64 - point % 64);
      }
      point += std::countr_zero(base_);
    }
    return true;
  }

  bool read_decimal(TruthTable& table) const {
    if (digits_.size() > most_decimal_digits) {
      fail("it has more than the limit of ", most_decimal_digits, " decimal digits");
    }
    const std::span<Word> all = writable_words(table);
    const std::span<Word> words = all.first(std::min(all.size(), digits_.size() / 16 + 1));
    for (const char digit : digits_) {
      Word carry = digit_value(digit);
      for (Word& word : words) {
        const Word low = (word & 0xffffffff) * 10 + carry;
        const Word high = (word >> 32) * 10 + (low >> 32);
        word = high << 32 | (low & 0xffffffff);
        carry = high >> 32;
      }
      if (carry != 0 || (words.front() & ~used_bits(table.inputs())) != 0) return false;
    }
    return true;
  }

  std::string_view text_;
  unsigned base_;
  std::string digits_;
};

TruthTable parse_verilog(std::string_view text, const Spelling& spelling) {
  const auto fail = [&](const std::string& cause) {
    return InputError(concat(quoted(text), " is no truth table: ", cause));
  };
  const std::size_t tick = text.find('\'');
  if (tick == 0) throw fail("a Verilog constant needs its width, as in 8'hca");
  std::size_t bits = 0;
  if (std::from_chars(text.data(), text.data() + tick, bits).ec != std::errc() ||
      bits > std::size_t{1} << max_inputs) {
    throw fail("its width makes more than the limit of 24 inputs");
  }
  if (!is_power_of_two(bits)) throw fail(concat("its width, ", bits, ", is no power of two"));
  const auto inputs = static_cast<unsigned>(std::countr_zero(bits));
  if (spelling.inputs.value_or(inputs) != inputs) {
    throw fail(concat("it has ", counted(inputs, "input"), ", not ", *spelling.inputs));
  }
  std::string_view rest = text.substr(tick + 1);
  if ((rest.front() | 0x20) == 's') rest.remove_prefix(1);
  const int letter = rest.empty() ? 0 : rest.front() | 0x20;
  const unsigned base = letter == 'h' ? 16 : letter == 'd' ? 10 : letter == 'o' ? 8 : 2;
  if (base == 2 && letter != 'b') throw fail("its base must be b, o, d or h");
  return DigitReader(text, trimmed(rest.substr(1)), base, true).with_width(inputs);
}

TruthTable parse_in_text_order(std::string_view text, const Spelling& spelling) {
  if (is_verilog(text)) return parse_verilog(text, spelling);
  if (starts_with_zero_and(text, 'x')) {
    const DigitReader digits(text, text.substr(2), 16, true);
    return spelling.inputs ? digits.with_width(*spelling.inputs) : digits.by_length(spelling);
  }
  if (is_vhdl(text)) {
    const unsigned base = (text[0] | 0x20) == 'x' ? 16 : 2;
    return DigitReader(text, text.substr(2, text.size() - 3), base, true).by_length(spelling);
  }
  if (spelling.radix == Radix::decimal && !starts_with_zero_and(text, 'b')) {
    const DigitReader digits(text, text, 10, true);
    if (spelling.inputs) return digits.with_width(*spelling.inputs);
    throw InputError(message_of("the decimal number ", quoted(text),
                                " does not say how wide its table is: give ",
                                OptionName{"inputs"}));
  }
  const Readings readings = readings_of(text, spelling);
  const bool settled_as_hex = readings.hex && spelling.radix == Radix::hex;
  if (starts_with_zero_and(text, 'b') && !settled_as_hex &&
      (readings.binary || !readings.hex || spelling.radix == Radix::decimal)) {
    return DigitReader(text, text.substr(2), 2, true).by_length(spelling);
  }
  if (!spelling.radix && readings.hex && readings.binary && !spelling.inputs) {
    const auto inputs = static_cast<unsigned>(std::countr_zero(text.size()));
    throw InputError(message_of(quoted(text), " is ambiguous: it is hex with ",
                                counted(inputs + 2, "input"), " or binary with ",
                                counted(inputs, "input"), "; write 0x or 0b, or give ",
                                OptionName{"radix"}));
  }
  const bool binary = spelling.radix ? spelling.radix == Radix::binary : readings.binary;
  return DigitReader(text, text, binary ? 2 : 16, false).by_length(spelling);
}

void reverse_if_asked(TruthTable& table, const Spelling& spelling) {
  if (spelling.lsb_first) {
    table = pulled_back(table, CubeMap::translation(first_inputs(table.inputs())));
  }
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && (is_space(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  }
  return text;
}

Readings readings_of(std::string_view text, const Spelling& spelling) {
  // `0b01` is four hex digits as well as two binary ones.
  const std::string_view bits = starts_with_zero_and(text, 'b') ? text.substr(2) : text;
  return {width_of(text.size(), 16, spelling) && all_digits(text, 16),
          width_of(bits.size(), 2, spelling) && all_digits(bits, 2)};
}

bool has_table_prefix(std::string_view text, const Spelling& spelling) {
  // ABC's formula 0B3B{abcd} is a label.
  return starts_with_zero_and(text, 'x') || is_verilog(text) || is_vhdl(text) ||
         (starts_with_zero_and(text, 'b') && text.find_first_of("{([") == text.npos &&
          (spelling.radix == Radix::decimal || !readings_of(text, spelling).hex));
}

bool is_bare_table(std::string_view text, const Spelling& spelling) {
  if (spelling.radix == Radix::decimal) return !text.empty() && all_digits(text, 10);
  const Readings readings = readings_of(text, spelling);
  return readings.binary || (readings.hex && spelling.radix != Radix::binary);
}

bool parse_wide_hex(std::string_view text, const Spelling& spelling, TruthTable& table) {
  if (starts_with_zero_and(text, 'x')) {
    text.remove_prefix(2);
  } else if (spelling.radix ? spelling.radix != Radix::hex : !spelling.inputs) {
    return false;
  }
  if (text.size() < 16 || !is_power_of_two(text.size())) return false;
  const unsigned inputs = std::countr_zero(text.size()) + 2;
  if (inputs > max_inputs || spelling.inputs.value_or(inputs) != inputs) return false;
  if (table.inputs() != inputs) table = TruthTable(inputs);
  if (!kernels().parse_hex(text.data(), text.size() / 16, writable_words(table), 0)) return false;
  reverse_if_asked(table, spelling);
  return true;
}

}  // namespace boolmatch::formats

namespace boolmatch {

TruthTable parse_table(std::string_view text, const Spelling& spelling) {
  require(spelling.inputs.value_or(0) <= max_inputs, "parse_table", "at most 24 inputs");
  text = formats::trimmed(text);
  TruthTable table;
  if (formats::parse_wide_hex(text, spelling, table)) return table;
  table = formats::parse_in_text_order(formats::unwrapped(text), spelling);
  formats::reverse_if_asked(table, spelling);
  return table;
}

}  // namespace boolmatch
