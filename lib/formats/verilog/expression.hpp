// The nets that a Verilog module declares, and its expressions over them: selects, concatenations
// and the operators that work bit by bit.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "formats/netlists/netlist.hpp"
#include "formats/verilog/lexer.hpp"

namespace boolmatch::formats {

/// The least significant first.
using Bits = std::vector<Signal>;

class VerilogScope {
 public:
  using Range = ModulePort::Range;
  struct Value {
    Bits bits{};
    /// What all higher bits are in a wider context, such as 1 after a `~`.
    Signal fill{};
    bool is_signed = false;
    /// It is a number and nothing else; and that has no width.
    bool is_number = false;
    bool unsized = false;
  };

  VerilogScope(VerilogLexer& lexer, Netlist& netlist) : lexer_(lexer), netlist_(netlist) {}

  /// Reads `[3:0]`, if that comes next.
  std::optional<Range> range();
  /// A name may be declared again with the same range, as a port and as a wire.
  Bits declare(std::string_view name, std::optional<Range> bounds, bool is_signed);

  /// The bits of a name, or of a part of it.
  Value select(std::string_view name, std::optional<Range> part, const Place& place);
  std::optional<Range> bounds_of(std::string_view name) const { return declared_.at(name).bounds; }
  /// Reads `[3:1]` or `[2]`, if that comes next.
  std::optional<Range> part();

  Value expression();
  /// Reads the value of a parameter or an attribute.
  Netlist::Parameter parameter(std::string_view name);
  /// Reads an expression as a truth value.
  Signal condition();
  /// Reads nets that are assigned to.
  Bits target();
  /// Reads what is assigned to so many bits.
  Bits assigned(std::size_t width);

 private:
  struct Declaration {
    Signal first{};
    std::optional<Range> bounds{};
    bool is_signed = false;
  };

  std::int32_t index();
  Value binary(unsigned level);
  Value combine(std::string_view operation, const Value& left, const Value& right);
  Value unary();
  Value minus(Value value) const;
  Value number();
  Value net();
  Value concatenation();
  Bits resized(const Value& value, std::size_t width) const;
  Signal any_of(Bits bits);
  void spend(std::size_t bits);

  VerilogLexer& lexer_;
  Netlist& netlist_;
  std::unordered_map<std::string_view, Declaration> declared_;
  unsigned depth_ = 0;
  std::size_t spent_ = 0;
};

/// Reads what follows `always`, which must describe flops, or `initial`, their first values.
void read_always(VerilogLexer& lexer, VerilogScope& scope, Netlist& netlist);
void read_initial(VerilogLexer& lexer, VerilogScope& scope, Netlist& netlist);

/// Notes `values`, which must be constants, as the first values of `nets`.
void set_initial(const VerilogLexer& lexer, Netlist& netlist, const Bits& nets, const Bits& values);
/// Reads the rows of a primitive's `table`, and drives its first port from the others.
void read_table(VerilogLexer& lexer, Netlist& netlist, Deadline& deadline);
/// Skips `#1` or `#(1, 2)`, if that comes next.
void skip_delay(VerilogLexer& lexer);
Bits signals_of(std::string_view bits);

}  // namespace boolmatch::formats
