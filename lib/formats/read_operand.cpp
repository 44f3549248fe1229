// Tells a table, an expression and a file's path apart, and reads each.
#include <sys/stat.h>

#include <algorithm>

#include "formats/detect.hpp"
#include "formats/operand_state.hpp"
#include "formats/pins.hpp"
#include "formats/table_list.hpp"

namespace boolmatch::formats {
namespace {

enum class Kind { file, tables, expression };

Kind kind_of(const std::string& operand, const Spelling& spelling) {
  struct stat status {};
  if (operand == "-") return Kind::file;
  if (::stat(operand.c_str(), &status) == 0 && !S_ISDIR(status.st_mode)) {
    const Readings readings = readings_of(operand, spelling);
    if (!readings.hex && !readings.binary) return Kind::file;
    throw InputError(concat("'", operand, "' is ambiguous: it is both a table and a file; write ./",
                            operand, " or a prefix such as 0x"));
  }
  if (has_table_prefix(trimmed(operand), spelling) && operand.find('.') == std::string::npos) {
    return Kind::tables;
  }
  if (operand.find_first_of("&|^!*+()='?;") != std::string::npos) return Kind::expression;
  if (operand.find_first_of("./") != std::string::npos) return Kind::file;
  const bool spaced = trimmed(operand).find(' ') != std::string_view::npos;
  return operand.find('~') != std::string::npos ||
                 (spaced && operand.find(',') == std::string::npos)
             ? Kind::expression
             : Kind::tables;
}

Reading unnamed(std::vector<OpenTable> tables, const Place& place, Request request) {
  request.output.reset();
  Design pins = design_with_pins(std::vector<std::string>(tables.front().values.inputs()),
                                 std::vector<std::string>(tables.size()), {});
  return reading_of_tables(std::move(pins), std::move(tables), place, request);
}

Reading read_tables(std::string_view text, const Spelling& spelling, const Request& request) {
  std::vector<OpenTable> tables;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find(',', begin), text.size());
    tables.push_back({parse_table(text.substr(begin, end - begin), spelling)});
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
  std::vector<std::string> warnings;
  ListEntry entry;
  for (ListBlock block; reader.next(block);) {
    warnings.insert(warnings.end(), block.warnings.begin(), block.warnings.end());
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
  Reading reading = unnamed(std::move(tables), {name}, request);
  reading.pins.warnings = std::move(warnings);
  return reading;
}

Reading read_typed_expression(const std::string& text, Request request, Watch& watch) {
  const std::optional<std::string> output = std::exchange(request.output, std::nullopt);
  Reading whole = read_expressions({text, {}, request, watch});
  const std::vector<std::string>& names = whole.pins.output_names;
  whole.took_output = output && std::ranges::find(names, *output) != names.end();
  if (!whole.took_output || names.size() == 1) return whole;
  request.output = output;
  return read_expressions({text, {}, request, watch});
}

Reading read(const std::string& operand, const InputOptions& options, Request request,
             Watch& watch) {
  const Spelling& spelling = options.spelling;
  request.lsb_first |= spelling.lsb_first;
  switch (kind_of(operand, spelling)) {
    case Kind::tables:
      try {
        return read_tables(operand, spelling, request);
      } catch (const InputError& error) {
        if (has_table_prefix(operand, spelling) || readings_of(operand, spelling).hex) throw;
        throw InputError(error.cause() + " (nor is there such a file)");
      }
    case Kind::expression:
      return read_typed_expression(operand, request, watch);
    case Kind::file:
      break;
  }
  Source bytes = Source::open(operand);
  const std::optional<DesignFormat> format = detect_design_format(bytes);
  if (!format) return read_only_table(std::move(bytes), options, request);
  return read_format(std::move(bytes), *format, request, watch);
}

void require_output_taken(const Reading& reading, const Request& request) {
  if (request.output && !reading.took_output) {
    throw InputError("option \"output\" picks an output of a design file, and none is given");
  }
}

Operand operand_of(Reading reading) {
  auto state = std::make_shared<Operand::State>();
  state->reading = std::move(reading);
  return Operand(std::move(state));
}

}  // namespace

Operand read_operand(Source bytes, DesignFormat format, const ReadOptions& options) {
  Watch watch(options.limits);
  return operand_of(read_format(std::move(bytes), format, {options}, watch));
}

}  // namespace boolmatch::formats

namespace boolmatch {

Operand read_operand(const std::string& text, const InputOptions& options) {
  formats::Watch watch(options.design.limits);
  const formats::Request request{options.design};
  formats::Reading reading = formats::read(text, options, request, watch);
  formats::require_output_taken(reading, request);
  return formats::operand_of(std::move(reading));
}

std::array<Operand, 2> read_operands(const std::string& f, const std::string& g,
                                     const InputOptions& options,
                                     const std::vector<std::string>& outputs) {
  if (outputs.size() > 2) throw InputError("option \"output\" is given more than twice");
  if (f == "-" && g == "-") throw InputError("only one of F and G can be '-'");
  formats::Watch watch(options.design.limits);
  formats::Request request{options.design, outputs.size() < 2};
  std::array<formats::Reading, 2> pair;
  for (std::size_t side = 0; side < 2; ++side) {
    if (!outputs.empty()) request.output = side == 0 ? outputs.front() : outputs.back();
    pair[side] = formats::read(side == 0 ? f : g, options, request, watch);
    if (!request.output_is_optional) formats::require_output_taken(pair[side], request);
  }
  if (request.output && !pair[0].took_output && !pair[1].took_output) {
    throw InputError(
        concat("neither F nor G is a design file with the output ", quoted(*request.output)));
  }
  return {formats::operand_of(std::move(pair[0])), formats::operand_of(std::move(pair[1]))};
}

}  // namespace boolmatch
