#include "records/record.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>

namespace boolmatch::records {
namespace {

/// Bulk commands spend much of their time here, so the lists are gathered without checks.
void append_inputs(std::string& text, std::span<const Wire> wires) {
  std::array<char, 32 + 5 * max_inputs> buffer;
  char* end = buffer.data();
  const auto put = [&end](std::string_view part) { end = std::ranges::copy(part, end).out; };
  put("\"in\":[");
  for (const Wire wire : wires) {
    end = write_pin(end, wire.pin);
    put(",");
  }
  end -= !wires.empty();
  put("],\"in_neg\":[");
  for (const Wire wire : wires) put(wire.negated ? "1," : "0,");
  end -= !wires.empty();
  text.append(buffer.data(), end - buffer.data());
}

Json pairs_of(const std::vector<Lock>& locks) {
  Json pairs = Json::array();
  for (const Lock& lock : locks) pairs.push_back({lock.f_pin, lock.g_pin});
  return pairs;
}

template <class WordsOf>
void append_json_tables(std::string& text, unsigned inputs, std::size_t outputs,
                        const WordsOf& words_of) {
  for (std::size_t j = 0; j < outputs; ++j) {
    text += j > 0 ? ",\"" : outputs > 1 ? "[\"" : "\"";
    append_hex(text, words_of(j), inputs);
    text += '"';
  }
  if (outputs > 1) text += ']';
}

}  // namespace

std::string_view name_of(Equivalence equivalence) {
  return std::array{"npn", "np", "p"}[static_cast<std::size_t>(equivalence)];
}

std::string_view name_of(Verdict verdict) {
  return std::array{"equivalent", "different", "undecided"}[static_cast<std::size_t>(verdict)];
}

std::string_view name_of(FormKind kind) {
  static_assert(canonical_form_version == 1);
  return std::array{"v1", "smallest", "any"}[static_cast<std::size_t>(kind)];
}

Json json_of(std::string_view text) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  std::string valid;
  for (auto at = text.begin(); at != text.end();) {
    auto next = at;
    const std::uint32_t code = Utf8::decode(next, text.end());
    const bool is_valid = boost::locale::utf::is_valid_codepoint(code);
    Utf8::encode(is_valid ? code : static_cast<unsigned char>(*at), std::back_inserter(valid));
    at = is_valid ? next : at + 1;
  }
  return valid;
}

Json json_of(std::span<const std::string> texts) {
  Json list = Json::array();
  for (const std::string& text : texts) list.push_back(json_of(text));
  return list;
}

Json json_of(const Wiring& wiring) {
  Json lists;
  for (const auto& [name, connections] : {std::pair{"in", &wiring.in}, {"out", &wiring.out}}) {
    std::vector<long> pins;
    std::vector<int> negations;
    for (const Connection c : *connections) {
      pins.push_back(c.is_pin() ? long{c.pin} : -1);
      negations.push_back(c.negated ? 1 : 0);
    }
    lists[name] = pins;
    lists[concat(name, "_neg")] = negations;
  }
  return lists;
}

void append_tables(std::string& text, const TableArray& tables) {
  const std::size_t words = word_count(tables.inputs);
  for (std::size_t at = 0; at < tables.words.size(); at += words) {
    text += at == 0 ? "0x" : ",0x";
    append_hex(text, tables.words.subspan(at, words), tables.inputs);
  }
}

void append_label_field(std::string& text, std::string_view label) {
  if (!label.empty()) text += '\t';
  for (const char c : label) {
    if (c == '\t' || c == '\n' || c == '\r') {
      text += c == '\t' ? "\\t" : c == '\n' ? "\\n" : "\\r";
    } else {
      text += c;
    }
  }
}

Record& Record::shape(std::size_t inputs, Equivalence equivalence) {
  return raw("inputs", inputs).raw("equivalence", '"', name_of(equivalence), '"');
}

Record& Record::function(std::string_view key, const Function& function) {
  raw(key, "");
  append_json_tables(text_, function.inputs(), function.outputs(),
                     [&](std::size_t j) { return function[j].words(); });
  return *this;
}

Record& Record::function(std::string_view key, const TableArray& function) {
  raw(key, "");
  const std::size_t words = word_count(function.inputs);
  append_json_tables(text_, function.inputs, function.words.size() / words,
                     [&](std::size_t j) { return function.words.subspan(j * words, words); });
  return *this;
}

Record& Record::transform(const Transform& transform) {
  raw("transform", '{');
  append_inputs(text_, transform.in());
  text_ += "],\"out\":[";
  for (const Wire wire : transform.out()) append(text_, wire.pin, ',');
  text_.back() = ']';
  text_ += ",\"out_neg\":[";
  for (const Wire wire : transform.out()) append(text_, wire.negated ? '1' : '0', ',');
  text_.back() = ']';
  text_ += '}';
  return *this;
}

std::size_t Record::member(const ClassifierOptions& options, const Function& given,
                           const Function& classified, const TableArray& found,
                           const Transform& way) {
  shape(classified.inputs(), options.equivalence);
  if (!found.words.empty()) raw("class", "");
  const std::size_t gap = text_.size();
  if (found.words.empty()) {
    function("g", classified).string("verdict", name_of(Verdict::undecided));
  } else {
    function("f", found).function("g", classified).transform(way).form(options.form);
  }
  if (classified.inputs() != given.inputs()) {
    function("original", given).json("support", given.support());
  }
  return gap;
}

Record& Record::pair(const Function& f, const Function& g, Equivalence equivalence) {
  if (f.inputs() < g.inputs()) return pair(f.padded(g.inputs()), g, equivalence);
  if (g.inputs() < f.inputs()) return pair(f, g.padded(f.inputs()), equivalence);
  return shape(f.inputs(), equivalence).function("f", f).function("g", g);
}

Record& Record::cares(const std::optional<Function>& f, const std::optional<Function>& g,
                      unsigned inputs) {
  if (f) function("f_care", f->padded(inputs));
  return g ? function("g_care", g->padded(inputs)) : *this;
}

Record& Record::verdict(std::string_view verdict, std::string_view stage) {
  return raw("verdict", '"', verdict, '"').raw("stage", '"', stage, '"');
}

Record& Record::locks(const std::vector<Lock>& inputs, const std::vector<Lock>& outputs) {
  if (inputs.empty() && outputs.empty()) return *this;
  return json("locked", {{"in", pairs_of(inputs)}, {"out", pairs_of(outputs)}});
}

Record& Record::match(const Function& f, const Function& g, const MatchOptions& options,
                      const MatchResult& result) {
  pair(f, g, options.equivalence).verdict(name_of(result.verdict), result.stage);
  if (result.transform) transform(*result.transform);
  return locks(options.locked_inputs, options.locked_outputs)
      .flag("fewest_unproved", result.fewest_unproved);
}

}  // namespace boolmatch::records
