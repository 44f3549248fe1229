// Claims as other tools and people write them.
#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

#include "problem.hpp"
#include "record.hpp"

namespace boolmatch::verifier {
namespace {

constexpr std::string_view separators = " \t\r\n,;\"'";

// The first few. Each is a part of `line`.
std::vector<std::string_view> fields_of(std::string_view line) {
  std::vector<std::string_view> fields;
  while (fields.size() < 6) {
    line.remove_prefix(std::min(line.find_first_not_of(separators), line.size()));
    if (line.empty()) break;
    fields.push_back(line.substr(0, line.find_first_of(separators)));
    line.remove_prefix(fields.back().size());
  }
  return fields;
}

bool may_be_table(std::string_view field) {
  if (field.starts_with("0x") || field.starts_with("0X")) return true;
  return field.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::optional<Claim> claim_of(std::string_view word) {
  using enum Claim;
  static constexpr auto words = std::to_array<std::pair<std::string_view, Claim>>({
      {"equivalent", equivalent},
      {"true", equivalent},
      {"yes", equivalent},
      {"different", different},
      {"false", different},
      {"no", different},
      {"notequivalent", different},
      {"nonequivalent", different},
      {"inequivalent", different},
      {"undecided", undecided},
      {"partial", partial},
  });
  std::string plain = lower_case(word.substr(0, 32));
  std::erase_if(plain, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  for (const auto& [known, claim] : words) {
    if (plain == known) return claim;
  }
  return std::nullopt;
}

int inputs_of(const Record& record, const Options& options) {
  if (options.inputs) return *options.inputs;
  try {
    std::optional<int> inputs;
    for (const auto* side : {&record.f, &record.g}) {
      for (const std::string& table : *side) {
        if (inputs && inputs != inputs_of(table)) throw Error("the tables differ in length");
        inputs = inputs_of(table);
      }
    }
    return inputs.value_or(0);
  } catch (const Error& error) {
    throw Error(std::string(error.what()) + "; state the number of inputs");
  }
}

bool holds_no_claim(std::string_view line, bool first) {
  const std::size_t start = line.find_first_not_of(separators);
  if (start == std::string_view::npos || line[start] == '#') return true;
  if (line.substr(start).starts_with("//") || (first && line.starts_with("sep="))) return true;
  if (!first || line[start] == '{' || line[start] == '[') return false;
  // Only these names, so that a claim with a slip in it is never taken for headings.
  const std::vector<std::string_view> fields = fields_of(line);
  return std::ranges::any_of(fields, [&](std::string_view field) {
    const std::string name = lower_case(field);
    return (name == "g" && lower_case(fields[0]) == "f" && fields.size() > 2 &&
            lower_case(fields[2]) == "equivalent") ||
           ((name == "verdict" || name == "result" || name == "answer") &&
            std::ranges::none_of(fields, [](auto other) { return claim_of(other).has_value(); }));
  });
}

Record parse_plain_claim(std::string_view line, const Options& options) {
  const std::vector<std::string_view> fields = fields_of(line);
  const std::size_t at = std::ranges::find_if_not(fields, may_be_table) - fields.begin();
  std::optional<Claim> claim;
  std::string_view last;
  if ((at == 2 || at == 3) && at < fields.size()) {
    const bool two_words = lower_case(fields[at]) == "not" && at + 1 < fields.size();
    last = fields[two_words ? at + 1 : at];
    claim = claim_of((two_words ? "not" : "") + std::string(last));
  }
  if (!claim) {
    throw Error(
        "expected a JSON object on one line, as `boolmatch --json` prints, or two tables in hex "
        "and then \"equivalent\" or \"different\"");
  }
  Record record;
  record.equivalence = options.equivalence;
  record.claim = *claim;
  record.f.emplace_back(fields[at - 2]);
  record.g.emplace_back(fields[at - 1]);
  if (at == 2) {
    record.inputs = inputs_of(record, options);
  } else if (const char* const end = fields[0].data() + fields[0].size();
             fields[0].size() > 2 ||
             std::from_chars(fields[0].data(), end, record.inputs).ptr != end) {
    throw Error("expected two tables, or the number of inputs and two tables");
  }
  std::string_view label = line.substr(last.data() + last.size() - line.data());
  label.remove_prefix(std::min(label.find_first_not_of(separators), label.size()));
  record.label = label.substr(0, label.find_last_not_of(separators) + 1);
  return record;
}

}  // namespace boolmatch::verifier
