#include "records/record.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>

namespace boolmatch::records {
namespace {

/// The length of the well-formed UTF-8 character that starts the text, or 0.
std::size_t utf8_length(std::string_view text) {
  auto end = text.begin();
  const std::uint32_t code = boost::locale::utf::utf_traits<char>::decode(end, text.end());
  return boost::locale::utf::is_valid_codepoint(code) ? end - text.begin() : 0;
}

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

std::string json_locks(const std::vector<Lock>& locks) {
  std::vector<std::string> pairs;
  pairs.reserve(locks.size());
  for (const Lock& lock : locks) pairs.push_back(concat('[', lock.f_pin, ',', lock.g_pin, ']'));
  return concat('[', join(pairs, ","), ']');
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

void append_json_string(std::string& text, std::string_view value) {
  text += '"';
  while (!value.empty()) {
    const Word byte = static_cast<unsigned char>(value.front());
    const std::size_t length = byte < 0x80 ? 1 : utf8_length(value);
    if (byte < 0x20 || byte == 0x7f || length == 0) {
      text += "\\u";
      append_hex(text, {&byte, 1}, 4);
    } else {
      append(text, byte == '"' || byte == '\\' ? "\\" : "", value.substr(0, length));
    }
    value.remove_prefix(std::max<std::size_t>(length, 1));
  }
  text += '"';
}

std::string json_strings(std::span<const std::string> values) {
  std::string text = "[";
  for (const std::string& value : values) {
    if (text.size() > 1) text += ',';
    append_json_string(text, value);
  }
  return text + ']';
}

void append_json(std::string& text, const Transform& transform) {
  text += '{';
  append_inputs(text, transform.in());
  text += "],\"out\":[";
  for (const Wire wire : transform.out()) append(text, wire.pin, ',');
  text.back() = ']';
  text += ",\"out_neg\":[";
  for (const Wire wire : transform.out()) append(text, wire.negated ? '1' : '0', ',');
  text.back() = ']';
  text += '}';
}

void append_json(std::string& text, const Wiring& wiring) {
  const auto append_lists = [&](const char* name, const std::vector<Connection>& list) {
    std::vector<long> pins;
    std::vector<int> negations;
    for (const Connection c : list) {
      pins.push_back(c.is_pin() ? long{c.pin} : -1);
      negations.push_back(c.negated ? 1 : 0);
    }
    append(text, '"', name, "\":[", join(pins, ","), "],\"", name, "_neg\":[", join(negations, ","),
           ']');
  };
  text += '{';
  append_lists("in", wiring.in);
  text += ',';
  append_lists("out", wiring.out);
  text += '}';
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

Record& Record::string(std::string_view key, std::string_view value) {
  raw(key, "");
  append_json_string(text_, value);
  return *this;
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
  raw("transform", "");
  append_json(text_, transform);
  return *this;
}

Record& Record::wiring(std::string_view key, const Wiring& wiring) {
  raw(key, "");
  append_json(text_, wiring);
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
    function("original", given).raw("support", '[', join(given.support(), ","), ']');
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
  return raw("locked", "{\"in\":", json_locks(inputs), ",\"out\":", json_locks(outputs), '}');
}

Record& Record::match(const Function& f, const Function& g, const MatchOptions& options,
                      const MatchResult& result) {
  pair(f, g, options.equivalence).verdict(name_of(result.verdict), result.stage);
  if (result.transform) transform(*result.transform);
  return locks(options.locked_inputs, options.locked_outputs)
      .flag("fewest_unproved", result.fewest_unproved);
}

}  // namespace boolmatch::records
