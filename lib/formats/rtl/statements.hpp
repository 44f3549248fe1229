// RTLIL's text: a statement on each line, with its attributes on the lines before it.
#pragma once

#include <unordered_map>

#include "formats/verilog/expression.hpp"

namespace boolmatch::formats::rtl {

/// The `-` of a pattern.
inline constexpr Signal any_value = !Netlist::floating;

/// A '0', '1', 'x', 'z' or '-' for each bit of `4'10x1` or `-5`, the lowest first.
std::string bits_of_constant(std::string_view word);
/// Without the `\` that marks the user's names.
std::string_view bare(std::string_view name);

class Statements {
 public:
  Statements(std::string_view text, const Input& input);

  /// Moves on to the next statement if it starts with the keyword.
  bool accept(std::string_view keyword);
  void expect(std::string_view keyword);
  bool at_end() const { return next_.empty(); }
  void skip();

  /// What is left of the statement.
  std::string_view rest() const { return trimmed(rest_); }
  std::string_view word() { return take_word(rest_); }
  std::int32_t integer(std::string_view word) const;
  /// A constant, a part of a wire, or a concatenation.
  Bits signal();
  /// Empty if the statement lacks it.
  std::string_view attribute(std::string_view name) const;
  bool is_marked(std::string_view name) const;

  /// For text that no known version of Yosys writes.
  [[noreturn]] void fail() const;

  /// The first net and the width of each wire of the module.
  std::unordered_map<std::string_view, std::pair<Node, std::size_t>> wires;

 private:
  using Attributes = std::vector<std::pair<std::string_view, std::string_view>>;

  const Input& input_;
  Lines lines_;
  std::string_view line_;
  std::string_view rest_;
  std::string_view next_;
  Attributes attributes_;
  Attributes next_attributes_;
};

}  // namespace boolmatch::formats::rtl
