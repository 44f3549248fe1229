// The IWLS contests' format: line k is output k, in binary, most significant bit first. A `-` or
// `x` is a don't-care.
#include <algorithm>
#include <bit>

#include "base/core/access.hpp"
#include "formats/readers.hpp"
#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

OpenTable table_of(std::string_view digits, bool lsb_first, const Place& place) {
  if (digits.starts_with("0x") && !std::has_single_bit(digits.size())) {
    place.fail("a .truth file holds binary digits, not hex");
  }
  if (digits.starts_with("0b") || digits.starts_with("0B")) digits.remove_prefix(2);
  for (const char& digit : digits) {
    if (std::string_view("01-xX").find(digit) == std::string_view::npos)
      place.fail(quoted({&digit, 1}), " is not a binary digit");
  }
  if (!std::has_single_bit(digits.size())) {
    place.fail("the line has ", counted(digits.size(), "digit"), ", which is not a power of two");
  }
  const unsigned inputs = std::countr_zero(digits.size());
  if (inputs > max_inputs) {
    place.fail("too many inputs: the line has ", inputs, " and the limit is ", max_inputs);
  }
  const auto points_where = [&](const auto& test) {
    TruthTable table(inputs);
    const std::span<Word> words = writable_words(table);
    for (std::size_t point = 0; point < digits.size(); ++point) {
      const bool holds = test(digits[lsb_first ? point : digits.size() - 1 - point]);
      words[point / 64] |= Word{holds} << (point % 64);
    }
    return table;
  };
  OpenTable table{points_where([](char digit) { return digit == '1'; }), {}, place.line};
  if (!std::ranges::all_of(digits, is_digit)) table.open = points_where(std::not_fn(is_digit));
  return table;
}

}  // namespace

Reading read_truth(const Input& input) {
  Lines lines(input.text, input.file);
  std::vector<OpenTable> tables;
  while (const auto line = lines.next()) {
    const std::string_view digits = without_comment(*line);
    if (digits.empty()) continue;
    input.deadline.check();
    if (tables.size() == max_declared_pins) {
      lines.place().fail("too many outputs: the limit for a file is ", max_declared_pins);
    }
    tables.push_back(table_of(digits, input.request.lsb_first, lines.place()));
    if (tables.back().values.inputs() != tables.front().values.inputs()) {
      lines.place().fail("the line has ", counted(tables.back().values.size(), "digit"),
                         ", but the first has ", tables.front().values.size());
    }
  }
  if (tables.empty()) lines.place().fail("the file holds no table");

  Design pins = design_with_pins(std::vector<std::string>(tables.front().values.inputs()),
                                 std::vector<std::string>(tables.size()), {input.file});
  return reading_of_tables(std::move(pins), std::move(tables), lines.place(), input.request);
}

}  // namespace boolmatch::formats
