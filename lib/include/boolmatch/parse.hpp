// Reads one truth table from text.
#pragma once

#include <optional>
#include <string_view>

#include "boolmatch/error.hpp"
#include "boolmatch/truth_table.hpp"

namespace boolmatch {

enum class Radix { hex, binary, decimal };

/// Settles what the text leaves open.
struct Spelling {
  /// The width that the table must have. After a prefix, leading zeros may then be left out.
  std::optional<unsigned> inputs{};
  /// The radix of digits without a prefix. Decimal ones need `inputs`.
  std::optional<Radix> radix{};
  /// The text is the table reversed, with f(0...0) leftmost, as the paper prints it.
  bool lsb_first = false;
};

/// Takes `0xca`, `ca`, `0b11001010`, `8'hCA`, `8'b1100_1010`, `8'o312`, `8'd202`, `X"CA"` and
/// `.INIT(8'hCA)`. Throws InputError, also for bare digits that could be hex or binary.
BOOLMATCH_API TruthTable parse_table(std::string_view text, const Spelling& spelling = {});

}  // namespace boolmatch
