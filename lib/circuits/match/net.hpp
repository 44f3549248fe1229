// A circuit as the matcher sees it: registers are pins, input i is node i + 1, and no gate is dead.
#pragma once

#include <cstdint>
#include <vector>

#include "base/core/hash.hpp"
#include "boolmatch/wiring.hpp"
#include "circuits/aig/simulator.hpp"

namespace boolmatch::wide {

using namespace aig;

using Pin = std::uint32_t;
using Pins = std::vector<Pin>;
/// What drives each input of f.
using Drivers = std::vector<Connection>;

/// Outputs with so few inputs fit almost anywhere, so they must not decide where inputs go.
inline constexpr std::size_t trivial_support = 4;

/// What f's inputs see where g's see `block`.
Block drive(const Drivers& drivers, const Block& block);

/// The signal of a net that a connection to its inputs stands for.
constexpr Signal signal_of(Connection driver) {
  return (driver.is_pin() ? input_signal(driver.pin) : Signal()).negated_if(driver.negated);
}
constexpr Connection connection_of(Signal signal) {
  return signal.node() == 0 ? Connection::constant(signal.negated())
                            : Connection::to(signal.node() - 1, signal.negated());
}
/// The inputs of g that drive these of f, in order.
Pins wired_to(const Drivers& drivers, const Pins& inputs);
/// The pins that just one of two ordered lists holds.
Pins disputed(const Pins& a, const Pins& b);
Drivers identity(std::size_t inputs);

class Net {
 public:
  /// `source` with its sources driven by `drivers`, over `inputs` inputs.
  Net(const Circuit& source, const Drivers& drivers, std::size_t inputs);

  const Circuit& circuit() const { return circuit_; }
  std::size_t inputs() const { return circuit_.inputs().size(); }
  const std::vector<Signal>& outputs() const { return outputs_; }

  /// For each output the inputs in its cone, in order. Throws `LimitReached` past 2^25 in all.
  std::vector<Pins> supports(Budget& budget) const;
  /// For each output, whether its cone holds a marked input.
  std::vector<bool> reached_from(const std::vector<bool>& marked) const;

 private:
  Circuit circuit_;
  std::vector<Signal> outputs_;
};

}  // namespace boolmatch::wide
