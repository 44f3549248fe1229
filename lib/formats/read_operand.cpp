// Tells a table, an expression and a file's path apart, and reads each.
#include <sys/stat.h>

#include <algorithm>

#include "base/core/threads.hpp"
#include "formats/detect.hpp"
#include "formats/hierarchy/binding.hpp"
#include "formats/operand_state.hpp"
#include "formats/tables/table_list.hpp"
#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

enum class OperandKind { file, tables, expression };

/// A name that nobody would take for a mistyped file or table: `p`, `x3` or `s[1]`.
bool is_surely_a_name(std::string_view word) {
  if (word.empty() || !is_letter(word.front())) return false;
  if (word.size() == 1) return digit_value(word.front()) >= 16;
  return word.ends_with(']') ||
         (word.front() == 'x' && word.size() <= 3 && whole_number(word.substr(1)));
}

OperandKind kind_of(const std::string& operand, const Spelling& spelling) {
  struct stat status {};
  if (operand == "-") return OperandKind::file;
  if (::stat(operand.c_str(), &status) == 0 && !S_ISDIR(status.st_mode)) {
    const Readings readings = readings_of(operand, spelling);
    if (!readings.hex && !readings.binary) return OperandKind::file;
    throw InputError(concat("'", operand, "' is ambiguous: it is both a table and a file; write ./",
                            operand, " or a prefix such as 0x"));
  }
  const std::string_view text = trimmed(operand);
  const auto holds = [&](std::string_view signs) { return text.find_first_of(signs) != text.npos; };
  const bool spaced = holds(" \n");
  if (is_design_name(text) && !(spaced && holds("&|^+*="))) return OperandKind::file;
  if (unwrapped(text) != text && !holds("&|^+*?")) return OperandKind::tables;
  if (has_table_prefix(text, spelling) && !holds(".&|^+*")) return OperandKind::tables;
  if (holds("&|^!*+()='?;") || is_surely_a_name(text)) return OperandKind::expression;
  if (text.find(" . ") != text.npos) return OperandKind::expression;
  if (holds("./")) return OperandKind::file;
  const bool has_sign =
      holds("~\"\\") || std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; });
  return (has_sign || spaced) && !holds(",") ? OperandKind::expression : OperandKind::tables;
}

Reading unnamed(std::vector<OpenTable> tables, const Place& place, Request request) {
  request.output.reset();
  Design pins = design_with_pins(std::vector<std::string>(tables.front().values.inputs()),
                                 std::vector<std::string>(tables.size()), {});
  return reading_of_tables(std::move(pins), std::move(tables), place, request);
}

Reading read_tables(std::string_view text, const Spelling& spelling, const Request& request) {
  // As a line of a netlist has it: .INIT(8'he8),
  if (text.ends_with("),")) text.remove_suffix(1);
  std::vector<OpenTable> tables;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find(',', begin), text.size());
    const std::string_view part = text.substr(begin, end - begin);
    std::optional<OpenTable> open = parse_open_table(part, spelling);
    tables.push_back(open ? std::move(*open) : OpenTable{parse_table(part, spelling)});
    if (tables.back().values.inputs() != tables.front().values.inputs()) {
      throw InputError(
          concat("the outputs in ", quoted(text), " have different numbers of inputs"));
    }
    begin = end + 1;
  }
  return unnamed(std::move(tables), {}, request);
}

Reading read_only_table(Source bytes, const InputOptions& options, const Request& request) {
  const std::string name = bytes.name();
  ListReader reader(std::move(bytes), options.spelling, 1, options.columns, request.dont_cares);
  std::vector<OpenTable> tables;
  ListEntry entry;
  for (ListBlock block; reader.next(block);) {
    for (BlockParser parser(block); parser.next(entry);) {
      if (!tables.empty()) {
        throw InputError(name, entry.line,
                         "a second table, where one function is expected; for several outputs use "
                         "a .truth file, and for a list use classify, or match it as pairs");
      }
      tables.push_back({entry.tables[0], {}, entry.line});
      if (entry.care[0]) tables.back().open = ~*entry.care[0];
    }
  }
  if (tables.empty()) throw InputError(name, 0, "the file holds no table");
  return unnamed(std::move(tables), {name}, request);
}

Reading read_typed_expression(const std::string& text, Request request, Deadline& deadline) {
  const std::optional<std::string> output = std::exchange(request.output, std::nullopt);
  Reading whole = read_expressions({text, {}, request, deadline});
  const std::vector<std::string>& names = whole.pins.output_names;
  whole.took_output = output && std::ranges::find(names, *output) != names.end();
  if (!whole.took_output || names.size() == 1) return whole;
  request.output = output;
  return read_expressions({text, {}, request, deadline});
}

Reading read(const std::string& operand, const InputOptions& options, Request request,
             Deadline& deadline) {
  const Spelling& spelling = options.spelling;
  request.lsb_first |= spelling.lsb_first;
  switch (kind_of(operand, spelling)) {
    case OperandKind::tables:
      try {
        return read_tables(operand, spelling, request);
      } catch (const InputError& error) {
        if (has_table_prefix(unwrapped(operand), spelling) || readings_of(operand, spelling).hex)
          throw;
        const bool is_word = !operand.empty() && is_letter(operand.front()) &&
                             operand.find_first_of(",-") == operand.npos;
        throw InputError(
            message_of(error.message(), " (nor is there such a file)",
                       is_word ? concat("; an input of that name is (", operand, ')') : ""));
      }
    case OperandKind::expression:
      return read_typed_expression(operand, request, deadline);
    case OperandKind::file:
      break;
  }
  Source bytes = Source::open(operand);
  const std::optional<DesignFormat> format = detect_design_format(bytes);
  if (!format) return read_only_table(std::move(bytes), options, request);
  return read_format(std::move(bytes), *format, request, deadline);
}

// `e` beside `!e` may be a table or the pin.
void refuse_name_or_table(const std::string& text, const Reading& reading, const Reading& other) {
  if (!reading.file.empty() || !readings_of(text, {}).hex ||
      std::ranges::count(other.pins.input_names, text) == 0) {
    return;
  }
  throw InputError(concat(quoted(text), " is ambiguous: write 0x", text, " for the table, or (",
                          text, ") for the input of that name"));
}

/// A bare word that is no table and no file, and so may be a pin of the other operand.
bool is_plain_word(const std::string& text, const Spelling& spelling) {
  return !text.empty() && is_letter(text.front()) && !is_bare_table(text, {}) &&
         std::ranges::all_of(text,
                             [](char c) { return is_letter(c) || is_digit(c) || c == '_'; }) &&
         kind_of(text, spelling) == OperandKind::tables;
}

/// Unlike a pipe or a word, such a file is read in the same way whatever the other operand is.
bool is_regular_file(const std::string& text) {
  struct stat status {};
  return text != "-" && ::stat(text.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

void require_output_taken(const Reading& reading, const Request& request) {
  if (request.output && !reading.took_output) {
    throw InputError(
        message_of(OptionName{"output"}, " picks an output of a design file, and none is given"));
  }
}

Operand operand_of(Reading reading) {
  auto state = std::make_shared<Operand::State>();
  state->reading = std::move(reading);
  return Operand(std::move(state));
}

}  // namespace

Operand read_operand(Source bytes, DesignFormat format, const ReadOptions& options) {
  Deadline deadline(options.limits);
  return operand_of(read_format(std::move(bytes), format, {options}, deadline));
}

}  // namespace boolmatch::formats

namespace boolmatch {

Operand read_operand(const std::string& text, const InputOptions& options) {
  Deadline deadline(options.design.limits);
  const formats::Request request{options.design};
  formats::Reading reading = formats::read(text, options, request, deadline);
  formats::require_output_taken(reading, request);
  return formats::operand_of(std::move(reading));
}

std::array<Operand, 2> read_operands(const std::string& f, const std::string& g,
                                     const InputOptions& options,
                                     const std::vector<std::string>& outputs,
                                     const std::vector<std::string>& tops) {
  if (outputs.size() > 2)
    throw InputError(message_of(OptionName{"output"}, " is given more than twice"));
  if (tops.size() > 2) throw InputError(message_of(OptionName{"top"}, " is given more than twice"));
  if (f == "-" && g == "-") throw InputError("only one of F and G can be '-'");
  const Deadline start(options.design.limits);
  formats::CellTexts cells;
  formats::Request request{options.design, outputs.size() < 2, tops.size() < 2, &cells};
  if (!outputs.empty()) request.output = outputs.back();
  if (!tops.empty()) request.top = tops.back();
  std::array<formats::Reading, 2> pair;
  const bool g_first = formats::is_plain_word(f, options.spelling);
  const bool are_files = formats::is_regular_file(f) && formats::is_regular_file(g);
  side_by_side(are_files ? start.threads() : 1, pair.size(), [&](std::size_t turn) {
    const std::size_t side = g_first ? 1 - turn : turn;
    std::string text = side == 0 ? f : g;
    if (formats::is_plain_word(text, options.spelling) &&
        std::ranges::count(pair[1 - side].pins.input_names, text) > 0) {
      text = concat('(', text, ')');
    }
    formats::Request own = request;
    if (side == 0 && !outputs.empty()) own.output = outputs.front();
    if (side == 0 && !tops.empty()) own.top = tops.front();
    Deadline deadline = start;
    pair[side] = formats::read(text, options, own, deadline);
    pair[side].request.cells = nullptr;
    if (!own.output_is_optional) formats::require_output_taken(pair[side], own);
  });
  if (request.output && !pair[0].took_output && !pair[1].took_output) {
    throw InputError(
        concat("neither F nor G is a design file with the output ", quoted(*request.output)));
  }
  if (request.top && request.top_is_optional && pair[0].pins.name != request.top &&
      pair[1].pins.name != request.top) {
    throw InputError(concat("neither F nor G has a module named ", quoted(*request.top)));
  }
  formats::refuse_name_or_table(f, pair[0], pair[1]);
  formats::refuse_name_or_table(g, pair[1], pair[0]);
  return {formats::operand_of(std::move(pair[0])), formats::operand_of(std::move(pair[1]))};
}

}  // namespace boolmatch
