// How to wire f so that it computes g, for any number of pins:
//
//   y[i]   = in[i] applied to x         input i of f: an input of g, its complement, or a constant
//   g_j(x) = out[j] applied to f(y)     output j of g: an output of f, its complement, or left open
//
// `Transform` is the same for tables, where every pin is used just once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <vector>

#include "boolmatch/circuit.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

/// What drives one pin.
struct Connection {
  enum class Kind : std::uint8_t { pin, constant, open };

  Kind kind = Kind::open;
  /// For a constant, its value.
  bool negated = false;
  std::uint32_t pin = 0;

  static constexpr Connection to(std::size_t pin, bool negated = false) {
    return {Kind::pin, negated, static_cast<std::uint32_t>(pin)};
  }
  static constexpr Connection constant(bool value) { return {Kind::constant, value}; }
  static constexpr Connection open() { return {}; }

  constexpr bool is_pin() const { return kind == Kind::pin; }
  constexpr bool is_constant() const { return kind == Kind::constant; }
  constexpr bool is_open() const { return kind == Kind::open; }
  bool operator==(const Connection&) const = default;
};

struct BOOLMATCH_API Wiring {
  Wiring() = default;
  explicit Wiring(const Transform& transform);

  /// One for each input of f, and none is open. Where the narrower side was padded, the unused pins
  /// follow its own.
  std::vector<Connection> in;
  /// One for each output of g, and none is a constant.
  std::vector<Connection> out;

  /// The number of negated pins. The constant 1 is no inverter.
  std::size_t inverters() const;
  /// No output is open.
  bool complete() const;
  /// What this wiring of f computes from `inputs` inputs. Open outputs and pins past `inputs` are
  /// 0.
  Function apply(const Function& f, unsigned inputs) const;
  /// The same for a circuit, whose latches are taken as pins. The result has no latches.
  Circuit apply(const Circuit& f, std::size_t inputs) const;

  bool operator==(const Wiring&) const = default;
};

/// Prints `y0 <- x1, y1 <- 1, g0 <- !f0, g1 <- open`.
BOOLMATCH_API std::ostream& operator<<(std::ostream& stream, const Wiring& wiring);

}  // namespace boolmatch
