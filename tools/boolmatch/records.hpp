// Writes records: one JSON object a line, in the format that docs/commands.md describes.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "boolmatch/design.hpp"
#include "boolmatch/match.hpp"
#include "canon/class_table.hpp"
#include "core/text.hpp"

namespace boolmatch::cli {

inline constexpr unsigned record_format = 1;

std::string_view name_of(Equivalence equivalence);
std::string_view name_of(Verdict verdict);

/// In quotes. Bytes that are not UTF-8 are taken as Latin-1.
void append_json_string(std::string& text, std::string_view value);
std::string json_strings(std::span<const std::string> values);
void append_json(std::string& text, const Transform& transform);

/// Appends one record to a text, field by field. Keys are not escaped.
class Record {
 public:
  Record(std::string& text, std::string_view kind) : text_(text) {
    append(text_, "{\"format\":", record_format, ",\"kind\":\"", kind, '"');
  }

  /// A number, or text that is JSON already.
  template <class... Parts>
  Record& raw(std::string_view key, const Parts&... parts) {
    append(text_, ",\"", key, "\":", parts...);
    return *this;
  }
  Record& string(std::string_view key, std::string_view value);
  /// `inputs` and `equivalence`.
  Record& shape(unsigned inputs, Equivalence equivalence);
  /// One table, or a list of them for several outputs.
  Record& function(std::string_view key, const Function& function);
  Record& function(std::string_view key, const FormKey& function);
  Record& transform(const Transform& transform);
  /// The fields of a match record, with the narrower function padded.
  Record& match(const Function& f, const Function& g, const MatchOptions& options,
                const MatchResult& result);
  Record& names(std::span<const std::string> f_inputs, std::span<const std::string> f_outputs,
                const Design& g);
  /// Left out if empty.
  Record& label(std::string_view label) { return label.empty() ? *this : string("label", label); }
  void end() { text_ += "}\n"; }

 private:
  std::string& text_;
};

}  // namespace boolmatch::cli
