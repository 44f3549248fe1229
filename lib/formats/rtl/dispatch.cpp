// Which reader gets a Verilog file, and whose error the user sees.
#include "formats/rtl/child.hpp"
#include "formats/rtl/rtl.hpp"
#include "formats/verilog/handles.hpp"
#include "formats/verilog/lexer.hpp"

namespace boolmatch::formats::rtl {
namespace {

enum class Style { netlist, behavioural, tables };

// The netlist reader may stumble before it gets to what it would refuse.
Style style_of(const Input& input) {
  Style style = Style::netlist;
  for (VerilogLexer lexer(input); !lexer.at_end(); lexer.take()) {
    // Yosys does not read these.
    if (lexer.at("endprimitive")) return Style::tables;
    if (lexer.peek().kind == VerilogLexer::Kind::escaped) continue;
    if (is_one_of(lexer.peek().text,
                  "always always_comb always_ff always_latch endfunction endgenerate endpackage "
                  "endinterface genvar typedef parameter localparam `include")) {
      style = Style::behavioural;
    }
  }
  return style;
}

}  // namespace

ParsedCircuit read_netlist_or_rtl(const Input& input, std::string_view extension) {
  constexpr std::string_view missing = "RTL needs Yosys, and no program 'yosys' is on the PATH";
  if (is_file_list(extension, input.text)) {
    const std::optional<std::string> yosys = find_program("yosys");
    if (!yosys) Place{input.file}.fail(missing);
    return read_with_yosys(*yosys, read_file_list(input), input);
  }
  try {
    ParsedCircuit circuit = read_verilog(input);
    spell_handles(circuit.handles, {input.text});
    return circuit;
  } catch (const InputError& error) {
    const bool is_unread = dynamic_cast<const UnreadVerilog*>(&error) != nullptr;
    const bool is_syntax = dynamic_cast<const VerilogSyntaxError*>(&error) != nullptr;
    const bool is_unmodelled = error.cause().ends_with("cannot be modelled");
    const Style style = style_of(input);
    const bool is_rtl = is_unread || style == Style::behavioural;
    if (style == Style::tables || (!is_rtl && !is_syntax)) throw;
    const std::optional<std::string> yosys = find_program("yosys");
    if (!yosys && !is_unmodelled && (is_unread || (is_rtl && is_syntax))) {
      Place{error.file(), error.line()}.fail(error.message(), "; ", missing);
    }
    if (!yosys) throw;
    try {
      return read_with_yosys(*yosys, {.files = {{input.file, std::string(input.text)}}}, input);
    } catch (const InputError& second) {
      // To Yosys, a switch or a pull is a syntax error.
      if (is_rtl && !(is_unmodelled && second.line() == error.line())) throw;
    }
    throw;
  }
}

}  // namespace boolmatch::formats::rtl
