// The one writer of records: a JSON object a line, in the format that docs/records.md describes.
#pragma once

#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/core/text.hpp"
#include "boolmatch/classifier.hpp"
#include "boolmatch/match.hpp"
#include "boolmatch/wiring.hpp"
#include "circuits/aig/chip.hpp"

namespace boolmatch::records {

/// A record is in the first format unless it needs more, so that a verifier which knows only
/// that one refuses what it cannot judge.
enum class Format : unsigned { first = 1, second = 2, third = 3 };

std::string_view name_of(Equivalence equivalence);
std::string_view name_of(Verdict verdict);
std::string_view name_of(FormKind kind);

using Json = nlohmann::ordered_json;

/// Bytes that are not UTF-8 are taken as Latin-1.
Json json_of(std::string_view text);
Json json_of(std::span<const std::string> texts);
Json json_of(const Wiring& wiring);

/// For the tab-separated lines that stand in for records: `0xca`, or `0xe8,0x96`; and a tab with
/// the label, unless that is empty.
void append_tables(std::string& text, const TableArray& tables);
void append_label_field(std::string& text, std::string_view label);

/// Appends one record to a text, field by field. Keys are not escaped. Numbers, tables, transforms
/// and gates are the bulk of the output, and are written directly; all else goes through `Json`.
class Record {
 public:
  Record(std::string& text, std::string_view kind, Format format = Format::first) : text_(text) {
    append(text_, "{\"format\":", static_cast<unsigned>(format), ",\"kind\":\"", kind, '"');
  }

  /// A number, or text that is JSON already.
  template <class... Parts>
  Record& raw(std::string_view key, const Parts&... parts) {
    append(text_, ",\"", key, "\":", parts...);
    return *this;
  }
  Record& json(std::string_view key, const Json& value) { return raw(key, value.dump()); }
  Record& string(std::string_view key, std::string_view value) { return json(key, json_of(value)); }
  /// Left out unless it is true.
  Record& flag(std::string_view key, bool value) { return value ? raw(key, "true") : *this; }
  /// `inputs` and `equivalence`.
  Record& shape(std::size_t inputs, Equivalence equivalence);
  /// One table, or a list of them for several outputs.
  Record& function(std::string_view key, const Function& function);
  Record& function(std::string_view key, const TableArray& function);
  /// With `own_clocks`, it lists the clock of each latch.
  Record& circuit(std::string_view key, const Circuit& circuit, bool own_clocks = false);
  /// Its `unknown` signals are written if it is golden.
  Record& chip(std::string_view key, const Chip& chip, bool is_golden);
  /// The shape, `f` and `g`, with the narrower function padded.
  Record& pair(const Function& f, const Function& g, Equivalence equivalence);
  /// `f_care` and `g_care`, padded to `inputs`, for the sides that have one.
  Record& cares(const std::optional<Function>& f, const std::optional<Function>& g,
                unsigned inputs);
  Record& verdict(std::string_view verdict, std::string_view stage);
  Record& transform(const Transform& transform);
  Record& wiring(std::string_view key, const Wiring& wiring) { return json(key, json_of(wiring)); }
  /// Left out if there are none.
  Record& locks(const std::vector<Lock>& inputs, const std::vector<Lock>& outputs);
  /// The fields of a match of tables.
  Record& match(const Function& f, const Function& g, const MatchOptions& options,
                const MatchResult& result);
  /// The kind of form that `f` is.
  Record& form(FormKind kind) { return raw("form", '"', name_of(kind), '"'); }
  /// A `member` record. Returns the place in the text where its class number goes, unless a limit
  /// left it without a form. `given` is the function before it was shrunk.
  std::size_t member(const ClassifierOptions& options, const Function& given,
                     const Function& classified, const TableArray& found, const Transform& way);
  template <class Pins>
  Record& names(const Pins& f, const Pins& g) {
    return json("names", {{"f_in", json_of(f.inputs)},
                          {"f_out", json_of(f.outputs)},
                          {"g_in", json_of(g.inputs)},
                          {"g_out", json_of(g.outputs)}});
  }
  /// Left out if empty.
  Record& label(std::string_view label) { return label.empty() ? *this : string("label", label); }
  void end() { text_ += "}\n"; }

 private:
  std::string& text_;
};

}  // namespace boolmatch::records
