// Pins as Verilog ports, and users' names as identifiers.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

namespace boolmatch::reports {

using Names = std::vector<std::string>;

/// Hands out identifiers that differ from each other.
class Scope {
 public:
  std::string claim(std::string wish);

 private:
  std::unordered_map<std::string, std::size_t> uses_;
};

struct Port {
  std::string name{};
  /// Lowest bit first, which is the order in which Yosys lists them.
  std::vector<std::size_t> pins{};
  /// One for each pin of a bus.
  std::vector<std::size_t> indices{};
};

/// The ports of a module, and how its body refers to each pin.
struct Interface {
  Interface(const Names& input_names, const Names& output_names);

  std::string header(const std::string& module) const;

  Scope scope;
  std::vector<Port> input_ports;
  std::vector<Port> output_ports;
  Names inputs;
  Names outputs;
};

}  // namespace boolmatch::reports
