// A module's list of ports. It may come before the declarations of the nets that it names.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "formats/verilog/expression.hpp"

namespace boolmatch::formats {

class PortList {
 public:
  PortList(VerilogLexer& lexer, VerilogScope& scope, Netlist& module)
      : lexer_(lexer), scope_(scope), module_(module) {}

  // These two name the module's last port.

  /// It is the net that the lexer is at.
  void list_name();
  /// Reads `a`, or `.a(b[1:0])` or `.a({b, c})`.
  void read_listed();

  /// The lexer is at the name.
  void declare(std::string_view net, Netlist::Direction direction);
  /// Gives each port its direction and its bits.
  void resolve();

 private:
  struct Part {
    std::string_view net{};
    std::optional<VerilogScope::Range> range{};
  };
  struct Declaration {
    Netlist::Direction direction = Netlist::Direction::input;
    /// 0 until it has a direction.
    std::size_t line = 0;
  };

  void open_port();
  void resolve(Netlist::Port& port, const std::vector<Part>& parts, std::vector<bool>& entered);

  VerilogLexer& lexer_;
  VerilogScope& scope_;
  Netlist& module_;
  /// For each port, from left to right.
  std::vector<std::vector<Part>> parts_;
  std::unordered_set<std::string_view> names_;
  std::unordered_map<std::string_view, Declaration> nets_;
};

}  // namespace boolmatch::formats
