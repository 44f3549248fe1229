#include "records.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>

namespace boolmatch::cli {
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
void append_tables(std::string& text, unsigned inputs, std::size_t outputs,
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

Record& Record::string(std::string_view key, std::string_view value) {
  raw(key, "");
  append_json_string(text_, value);
  return *this;
}

Record& Record::shape(unsigned inputs, Equivalence equivalence) {
  return raw("inputs", inputs).raw("equivalence", '"', name_of(equivalence), '"');
}

Record& Record::function(std::string_view key, const Function& function) {
  raw(key, "");
  append_tables(text_, function.inputs(), function.outputs(),
                [&](std::size_t j) { return function[j].words(); });
  return *this;
}

Record& Record::function(std::string_view key, const FormKey& function) {
  raw(key, "");
  const std::size_t words = word_count(function.inputs);
  append_tables(text_, function.inputs, function.words.size() / words,
                [&](std::size_t j) { return function.words.subspan(j * words, words); });
  return *this;
}

Record& Record::transform(const Transform& transform) {
  raw("transform", "");
  append_json(text_, transform);
  return *this;
}

Record& Record::names(std::span<const std::string> f_inputs, std::span<const std::string> f_outputs,
                      const Design& g) {
  return raw("names", "{\"f_in\":", json_strings(f_inputs), ",\"f_out\":", json_strings(f_outputs),
             ",\"g_in\":", json_strings(g.input_names), ",\"g_out\":", json_strings(g.output_names),
             '}');
}

Record& Record::match(const Function& f, const Function& g, const MatchOptions& options,
                      const MatchResult& result) {
  if (f.inputs() < g.inputs()) return match(f.padded(g.inputs()), g, options, result);
  if (g.inputs() < f.inputs()) return match(f, g.padded(f.inputs()), options, result);
  shape(f.inputs(), options.equivalence).function("f", f).function("g", g);
  raw("verdict", '"', name_of(result.verdict), '"').raw("stage", '"', result.stage, '"');
  if (result.transform) transform(*result.transform);
  if (!options.locked_inputs.empty() || !options.locked_outputs.empty()) {
    raw("locked", "{\"in\":", json_locks(options.locked_inputs),
        ",\"out\":", json_locks(options.locked_outputs), '}');
  }
  return *this;
}

}  // namespace boolmatch::cli
