// Gates whose fanins may be x. It spreads as in a Verilog simulation, but not through a choice
// between equal values, nor through a table or a cover that gives the same for 0 and for 1.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/netlists/parsed_circuit.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {

struct Ternary {
  /// Where `unknown` is 1, it may depend on the sources that stand for x.
  Signal value{};
  Signal unknown{};

  bool is_known() const { return unknown == Signal(); }
  Ternary negated_if(bool condition) const { return {value.negated_if(condition), unknown}; }
  Ternary operator!() const { return negated_if(true); }
};

/// Known fanins cost no more gates than they would without x.
class TernaryLogic {
 public:
  TernaryLogic(ParsedCircuit& circuit, Deadline& deadline)
      : circuit_(circuit), graph_(circuit.graph), deadline_(deadline) {}

  /// A new one, at `line`.
  Ternary x() { return {circuit_.add_x(line), !Signal()}; }
  Ternary both(Ternary a, Ternary b);
  Ternary all_of(std::vector<Ternary> fanins);
  Ternary differ(Ternary a, Ternary b);
  Ternary choose(Ternary condition, Ternary then, Ternary otherwise);
  /// The data are those of `Netlist::Operation`. Throws InputError past a limit.
  Ternary cover(std::string_view rows, std::span<Ternary> fanins);
  Ternary table(std::string_view points, std::span<const Ternary> fanins);

  std::size_t line = 0;

 private:
  Ternary split_cover(std::string_view rows, std::span<Ternary> fanins,
                      std::span<const std::size_t> columns);
  Ternary table(std::string_view points, std::span<const Ternary> fanins, char low);

  ParsedCircuit& circuit_;
  Circuit& graph_;
  Deadline& deadline_;
};

}  // namespace boolmatch::formats
