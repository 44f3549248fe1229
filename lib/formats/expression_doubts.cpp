#include "formats/expression_doubts.hpp"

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

/// Whether the text after a '#' is more of the formula, and not prose.
bool reads_as_formula(std::string_view comment, const Names& names, bool has_operator) {
  std::string text(trimmed(comment.substr(1)));
  const bool ends_statement = text.ends_with(';');
  if (ends_statement) text.pop_back();
  std::ranges::replace(text, '#', '|');
  Netlist scratch;
  FormulaParser::Doubts doubts;
  std::vector<std::string_view> words;
  try {
    FormulaParser parser(text, {}, Dialect::free, scratch, [&](std::string_view name) {
      words.push_back(name);
      return scratch.net(name);
    });
    parser.whole_formula();
    doubts = parser.doubts();
  } catch (const InputError&) {
    return false;
  }
  if (words.empty()) return false;
  if (std::ranges::all_of(words, [&](auto word) { return names.contains(word); })) return true;
  if (doubts.has_spaced_names) return false;
  return ends_statement || text.find_first_of("&|!~^$*+") != std::string::npos ||
         (words.size() == 1 && (is_variable(words.front()) || !has_operator));
}

}  // namespace

std::vector<std::string> warn_of_notations(std::string_view text, std::string_view file,
                                           std::span<const FormulaToken> inputs,
                                           const FormulaParser::Doubts& doubts) {
  Names names;
  for (const FormulaToken& input : inputs) names.insert(input.text);
  std::vector<std::string> warnings;
  const auto warn = [&](std::span<const FormulaToken> tokens, const auto& test,
                        std::string_view cause) {
    const auto found = std::ranges::find_if(tokens, test, &FormulaToken::text);
    if (found == tokens.end()) return;
    warnings.push_back(Place{file, found->line}.warning(quoted(found->text), cause));
  };
  const auto holds = [&](std::string_view signs) { return text.find_first_of(signs) != text.npos; };

  warn(
      doubts.comments,
      [&](auto comment) { return reads_as_formula(comment, names, inputs.size() > 1); },
      " is a comment and is left out; for OR, write |");
  warn(
      doubts.calls, [&](auto name) { return names.contains(name); },
      " is read as an input that is ANDed with the brackets after it, not as a function");
  warn(
      inputs, [](auto name) { return is_one_of(lower_case(name), "vcc vdd gnd vss vpwr vgnd"); },
      " is read as an input; the constants are 0 and 1");
  const bool like_a_book = !doubts.has_and_sign && holds("+'");
  warn(
      inputs,
      [&](std::string_view name) {
        return name.size() <= longest_product &&
               (is_made_of(name, names) || (like_a_book && is_row_of_variables(name)));
      },
      " is read as one name; for a product, put & or a space between its factors");
  warn(
      inputs, [&](auto name) { return is_joined_by('.', name, names); },
      " is read as one name; for AND, write &");
  warn(
      inputs, [&](auto name) { return is_joined_by('$', name, names); },
      " is read as one name; for XOR, write ^");
  warn(
      inputs,
      [&](auto name) {
        return doubts.has_spaced_names && is_one_of(lower_case(name), "v if then") &&
               text.find(concat(' ', name, ' ')) != text.npos;
      },
      " is read as an input, and the spaces around it as AND");
  return warnings;
}

}  // namespace boolmatch::formats
