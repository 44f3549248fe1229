// How to wire a function f so that it computes a function g:
//
//   y[i]   = x[in()[i].pin] XOR in()[i].negated             input i of f
//   g_j(x) = f_{out()[j].pin}(y) XOR out()[j].negated       output j of g
//
// For example, f = 0xca (x2 ? x1 : x0) computes g = 0xe4 (x0 ? x2 : x1) with in() = {1, 2, 0}.
#pragma once

#include <array>
#include <cstdint>
#include <iosfwd>
#include <span>
#include <vector>

#include "boolmatch/function.hpp"

namespace boolmatch {

/// What a transform may do besides permuting inputs and outputs.
enum class Equivalence {
  npn,  ///< Negate inputs and outputs.
  np,   ///< Negate inputs.
  p,    ///< Negate nothing.
};

struct Wire {
  std::uint16_t pin = 0;
  bool negated = false;

  bool operator==(const Wire&) const = default;
};

/// Transforms with one output never allocate.
class BOOLMATCH_API Transform {
 public:
  Transform() = default;
  /// Needs the pins of each list to be a permutation, and at least one output.
  Transform(std::span<const Wire> in, std::span<const Wire> out);
  static Transform identity(unsigned inputs, unsigned outputs = 1);

  std::span<const Wire> in() const { return {in_.data(), inputs_}; }
  std::span<const Wire> out() const {
    return several_out_.empty() ? std::span(&only_out_, 1) : std::span(several_out_);
  }
  /// The number of negated inputs and outputs.
  unsigned inverters() const;
  bool allowed_by(Equivalence equivalence) const;

  /// The g that this wiring of f computes. Needs f to have as many pins as the transform.
  Function apply(const Function& f) const;
  TruthTable apply(const TruthTable& f) const;
  /// Wires g so that it computes f.
  Transform inverse() const;
  /// `a.then(b).apply(f)` is `b.apply(a.apply(f))`.
  Transform then(const Transform& next) const;

  bool operator==(const Transform&) const = default;

 private:
  friend struct TransformAccess;

  unsigned inputs_ = 0;
  std::array<Wire, max_inputs> in_{};
  Wire only_out_;
  std::vector<Wire> several_out_;
};

/// Prints `y0 <- x1, y1 <- !x0, g <- !f`.
BOOLMATCH_API std::ostream& operator<<(std::ostream& stream, const Transform& transform);

}  // namespace boolmatch
