// Named signals that are defined in any order, as in BLIF and ASCII AIGER. Finds loops and signals
// with no driver or with two.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/parsed_circuit.hpp"

namespace boolmatch::formats {

class Netlist {
 public:
  using Net = std::size_t;

  /// A sum of products.
  struct Cover {
    std::vector<Net> fanins{};
    /// The rows one after the other, each with a '0', '1' or '-' for every fanin.
    std::string cubes{};
    std::size_t rows = 0;
    /// The rows give the points where the net is 0.
    bool off_set = false;
  };

  explicit Netlist(ParsedCircuit& circuit) : circuit_(circuit) {}

  Net net(std::string_view name);
  bool is_driven(Net net) const { return entries_[net].line != 0; }
  void drive(Net net, Signal signal, std::size_t line);
  /// The cover can be filled until the next new name.
  Cover& drive(Net net, std::size_t line);

  /// Adds the net's logic to the circuit. `line` is where it is used.
  Signal build(Net net, std::size_t line);
  /// Builds the logic that nothing has used.
  void build_rest();

 private:
  struct Entry {
    std::string name{};
    /// Of its driver.
    std::size_t line = 0;
    Cover cover{};
    std::optional<Signal> signal{};
    bool entered = false;
  };

  Signal build_cover(const Entry& entry);

  ParsedCircuit& circuit_;
  std::unordered_map<std::string, Net> nets_;
  std::vector<Entry> entries_;
};

}  // namespace boolmatch::formats
