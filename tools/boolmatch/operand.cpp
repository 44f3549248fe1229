#include "operand.hpp"

#include <sys/stat.h>

#include <algorithm>

#include "core/text.hpp"
#include "formats/detect.hpp"
#include "formats/pins.hpp"
#include "formats/table_list.hpp"
#include "formats/table_text.hpp"
#include "options.hpp"
#include "output.hpp"

namespace boolmatch::cli {
namespace {

Design design_of_tables(std::vector<TruthTable> tables) {
  Function function(std::move(tables));
  Design design = design_with_pins(std::vector<std::string>(function.inputs()),
                                   std::vector<std::string>(function.outputs()), {});
  design.function = std::move(function);
  return design;
}

Design read_table_text(std::string_view text, const Spelling& spelling) {
  std::vector<TruthTable> tables;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find(',', begin), text.size());
    tables.push_back(parse_table(text.substr(begin, end - begin), spelling));
    if (tables.back().inputs() != tables.front().inputs()) {
      throw InputError(
          concat("the outputs in ", quoted(text), " have different numbers of inputs"));
    }
    begin = end + 1;
  }
  return design_of_tables(std::move(tables));
}

Design read_only_table(Source bytes, const Spelling& spelling) {
  const std::string name = bytes.name();
  ListReader reader(std::move(bytes), spelling, 1);
  std::vector<TruthTable> tables;
  ListEntry entry;
  for (ListBlock block; reader.next(block);) {
    for (BlockParser parser(block); parser.next(entry);) {
      if (!tables.empty()) {
        throw InputError(name, entry.line,
                         "a second table, where one function is expected; for several outputs use "
                         "a .truth file, and for a list use classify or match --pairs");
      }
      tables.push_back(entry.tables[0]);
    }
  }
  if (tables.empty()) throw InputError(name, 0, "the file holds no table");
  return design_of_tables(std::move(tables));
}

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
  if (operand.find_first_of("&|^!*+()='?") != std::string::npos) return Kind::expression;
  if (operand.find_first_of("./") != std::string::npos) return Kind::file;
  const bool spaced = trimmed(operand).find(' ') != std::string_view::npos;
  return operand.find('~') != std::string::npos ||
                 (spaced && operand.find(',') == std::string::npos)
             ? Kind::expression
             : Kind::tables;
}

struct Operand {
  Design design;
  bool took_output = false;
};

Operand read(const std::string& operand, const Spelling& spelling, const ReadOptions& options) {
  switch (kind_of(operand, spelling)) {
    case Kind::tables:
      try {
        return {read_table_text(operand, spelling)};
      } catch (const InputError& error) {
        if (has_table_prefix(operand, spelling) || readings_of(operand, spelling).hex) throw;
        throw InputError(error.cause() + " (nor is there such a file)");
      }
    case Kind::expression:
      return {parse_expression(operand)};
    case Kind::file:
      break;
  }
  Source bytes = Source::open(operand);
  const std::optional<DesignFormat> format = detect_design_format(bytes);
  if (!format) return {read_only_table(std::move(bytes), spelling)};
  return {read_design(std::move(bytes), *format, options), options.output.has_value()};
}

Design with_warnings_shown(Design design) {
  for (const std::string& warning : design.warnings) warn("warning: " + warning);
  return design;
}

[[noreturn]] void fail_unused_output() {
  throw UsageError("--output picks an output of a design file, and none is given");
}

/// For an --output that is meant for both operands: a design with one output needs no such name.
Operand read_sharing_output(const std::string& operand, const Spelling& spelling,
                            ReadOptions options) {
  try {
    return read(operand, spelling, options);
  } catch (const InputError& error) {
    struct stat status {};
    if (::stat(operand.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) throw;
    options.output.reset();
    Operand whole;
    try {
      whole = read(operand, spelling, options);
    } catch (const InputError&) {
      throw InputError(error);
    }
    if (whole.design.function.outputs() > 1) throw;
    return whole;
  }
}

}  // namespace

Design read_operand(const std::string& operand, const Arguments& arguments) {
  if (arguments.texts("output").size() > 1) throw UsageError("--output is given more than once");
  Operand result = read(operand, spelling_of(arguments), read_options_of(arguments));
  if (arguments.has("output") && !result.took_output) fail_unused_output();
  return with_warnings_shown(std::move(result.design));
}

std::array<Design, 2> read_operand_pair(const Arguments& arguments) {
  const std::vector<std::string>& operands = arguments.operands();
  const std::vector<std::string> outputs = arguments.texts("output");
  if (outputs.size() > 2) throw UsageError("--output is given more than twice");
  if (operands[0] == "-" && operands[1] == "-") throw UsageError("only one of F and G can be '-'");
  const Spelling spelling = spelling_of(arguments);
  ReadOptions options = read_options_of(arguments);
  std::array<Operand, 2> pair;
  for (std::size_t side = 0; side < 2; ++side) {
    if (outputs.size() == 1) {
      pair[side] = read_sharing_output(operands[side], spelling, options);
      continue;
    }
    if (!outputs.empty()) options.output = outputs[side];
    pair[side] = read(operands[side], spelling, options);
    if (options.output && !pair[side].took_output) fail_unused_output();
  }
  if (outputs.size() == 1 && !pair[0].took_output && !pair[1].took_output) {
    throw UsageError(concat("neither F nor G is a design file with the output '", outputs[0], "'"));
  }
  return {with_warnings_shown(std::move(pair[0].design)),
          with_warnings_shown(std::move(pair[1].design))};
}

}  // namespace boolmatch::cli
