#include "formats/expressions/expression_doubts.hpp"

#include <algorithm>
#include <unordered_set>

namespace boolmatch::formats {
namespace {

using Names = std::unordered_set<std::string_view>;

constexpr std::size_t longest_product = 24;

/// A letter and perhaps a number, as variables are named in books.
bool is_variable(std::string_view name) {
  return !name.empty() && is_letter(name.front()) &&
         name.find_first_not_of("0123456789[]", 1) == std::string_view::npos;
}

/// Whether the name is two or more others in a row.
bool is_made_of(std::string_view name, const Names& names) {
  std::vector<bool> reached(name.size() + 1);
  reached[0] = true;
  for (std::size_t from = 0; from < name.size(); ++from) {
    for (std::size_t length = 1; reached[from] && from + length <= name.size(); ++length) {
      if (length < name.size() && names.contains(name.substr(from, length))) {
        reached[from + length] = true;
      }
    }
  }
  return reached.back();
}

/// `ABD` or `x1x2`: variables in rising order, from one stretch of the alphabet.
bool is_row_of_variables(std::string_view name) {
  std::vector<std::string_view> parts;
  while (!name.empty()) {
    parts.push_back(name.substr(0, name.find_first_not_of("0123456789", 1)));
    name.remove_prefix(parts.back().size());
  }
  const auto breaks_row = [](std::string_view a, std::string_view b) {
    return a >= b || (a.size() > 1) != (b.size() > 1) || (a[0] < 'a') != (b[0] < 'a');
  };
  return parts.size() > 1 && std::ranges::all_of(parts, is_variable) &&
         std::ranges::adjacent_find(parts, breaks_row) == parts.end() &&
         parts.back().front() - parts.front().front() < 6;
}

/// `A.B`, but not `core.clk`.
bool is_joined_by(char sign, std::string_view name, const Names& names) {
  if (name.find(sign) == std::string_view::npos) return false;
  for (std::size_t from = 0; from <= name.size();) {
    const std::string_view part = name.substr(from, name.find(sign, from) - from);
    if (!names.contains(part) && !(is_variable(part) && part.size() == 1)) return false;
    from += part.size() + 1;
  }
  return true;
}

/// What else the name may be and how to write that, or nothing.
std::string_view other_meaning(std::string_view name, const Names& names, bool like_a_book) {
  if (is_one_of(lower_case(name), "vcc vdd gnd vss vpwr vgnd")) return "a constant: write 0 or 1";
  if (name.size() <= longest_product &&
      (is_made_of(name, names) || (like_a_book && is_row_of_variables(name)))) {
    return "a product: put & or a space between its factors";
  }
  if (is_joined_by('.', name, names)) return "a product: write & for AND";
  return is_joined_by('$', name, names) ? "an XOR: write ^ for XOR" : "";
}

}  // namespace

void refuse_other_notations(std::string_view file, std::span<const FormulaToken> inputs,
                            const FormulaParser::Doubts& doubts) {
  Names names;
  for (const FormulaToken& input : inputs) names.insert(input.text);
  const auto refuse = [&](const FormulaToken& name, std::string_view meaning) {
    if (meaning.empty() || doubts.quoted.contains(name.text)) return;
    Place{file, name.line}.fail(quoted(name.text), " may be one input or ", meaning,
                                ", or put the input's name in double quotes");
  };
  for (const FormulaToken& call : doubts.calls) {
    if (names.contains(call.text)) refuse(call, "a function: write its formula with ! & ^ |");
  }
  for (const FormulaToken& input : inputs) {
    refuse(input, other_meaning(input.text, names, doubts.has_book_sign && !doubts.has_and_sign));
  }
}

bool is_doubtful_name(std::string_view word, std::span<const std::string> inputs) {
  return is_reserved_word(word) || lower_case(word) == "assign" ||
         !other_meaning(word, Names(inputs.begin(), inputs.end()), false).empty();
}

}  // namespace boolmatch::formats
