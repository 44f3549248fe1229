// Pins as Verilog ports, and users' names as identifiers.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "boolmatch/design.hpp"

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
  ModulePort::Direction direction = ModulePort::Direction::input;
  std::optional<ModulePort::Range> range{};
  /// Their numbers among the inputs or the outputs, from the right.
  std::vector<std::size_t> pins{};

  bool is_output() const { return direction == ModulePort::Direction::output; }
};

/// Pins such as a[0] and a[1] form a bus, with the first on the right, which is how Yosys lists
/// them.
std::vector<Port> ports_of(const Names& inputs, const Names& outputs);
std::vector<Port> ports_of(const std::vector<ModulePort>& declared);

/// The ports of a module, and how its body refers to each pin.
struct Interface {
  explicit Interface(std::vector<Port> given);

  std::string header(const std::string& module) const;

  Scope scope;
  std::vector<Port> ports;
  Names inputs;
  Names outputs;
};

}  // namespace boolmatch::reports
