// The IWLS contests' format: line k is output k, in binary, most significant bit first.
#include <bit>

#include "core/access.hpp"
#include "formats/pins.hpp"
#include "formats/readers.hpp"

namespace boolmatch {
namespace {

TruthTable table_of(std::string_view digits, bool lsb_first, const Place& place) {
  if (digits.starts_with("0b") || digits.starts_with("0B")) digits.remove_prefix(2);
  for (const char& digit : digits) {
    if (digit != '0' && digit != '1') place.fail(quoted({&digit, 1}), " is not a binary digit");
  }
  if (!std::has_single_bit(digits.size())) {
    place.fail("the line has ", counted(digits.size(), "digit"), ", which is not a power of two");
  }
  const unsigned inputs = std::countr_zero(digits.size());
  if (inputs > max_inputs) {
    place.fail("too many inputs: the line has ", inputs, " and the limit is ", max_inputs);
  }
  TruthTable table(inputs);
  const std::span<Word> words = writable_words(table);
  for (std::size_t point = 0; point < digits.size(); ++point) {
    const bool value = digits[lsb_first ? point : digits.size() - 1 - point] == '1';
    words[point / 64] |= Word{value} << (point % 64);
  }
  return table;
}

}  // namespace

Design read_truth(std::string_view text, const std::string& file, const ReadOptions& options) {
  Lines lines(text, file);
  std::vector<TruthTable> tables;
  while (const auto line = lines.next()) {
    const std::string_view digits = without_comment(*line);
    if (digits.empty()) continue;
    if (tables.size() == max_declared_pins) {
      lines.place().fail("too many outputs: the limit for a file is ", max_declared_pins);
    }
    tables.push_back(table_of(digits, options.lsb_first, lines.place()));
    if (tables.back().inputs() != tables.front().inputs()) {
      lines.place().fail("the line has ", counted(tables.back().size(), "digit"),
                         ", but the first has ", tables.front().size());
    }
  }
  if (tables.empty()) lines.place().fail("the file holds no table");

  Design design = design_with_pins(std::vector<std::string>(tables.front().inputs()),
                                   std::vector<std::string>(tables.size()), {file});
  const std::size_t first = select_outputs(design, options, {file}).front();
  check_size(design, options, lines.place());
  if (options.output) {
    const Function output = std::move(tables[first]);
    keep_inputs(design, output.support());
    design.function = output.shrunk();
  } else {
    design.function = Function(std::move(tables));
  }
  return design;
}

}  // namespace boolmatch
