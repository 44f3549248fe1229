// From a line of text to a Record. The parsers check the syntax and the fields, and throw Error.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "problem.hpp"

namespace boolmatch::verifier {

// JSON, or a plain claim.
Parsed parse_record(std::string_view line, const Options& options);

// `[N] F G verdict [label]`, parted by blanks, commas or semicolons.
Record parse_plain_claim(std::string_view line, const Options& options);
// Whether the line is blank or a comment. Above the first claim, a row of headings counts too.
bool holds_no_claim(std::string_view line, bool first);

// For a record that does not state its width.
int inputs_of(const Record& record, const Options& options);
// What a word such as "Equivalent", "not equivalent" or "true" claims.
std::optional<Claim> claim_of(std::string_view word);
std::string lower_case(std::string_view text);

}  // namespace boolmatch::verifier
