// The two circuits, padded to one width, and the rules that a wiring must keep.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "boolmatch/circuit_match.hpp"
#include "circuits/match/net.hpp"

namespace boolmatch::wide {

/// What exists for both circuits is indexed by side.
inline constexpr std::size_t side_f = 0;
inline constexpr std::size_t side_g = 1;
inline constexpr std::array<std::size_t, 2> both_sides = {side_f, side_g};
template <class T>
using Both = std::array<T, 2>;

/// Pins pair within a group. Where they are `phased`, the inverter is the XOR of their phases.
struct Role {
  std::uint32_t group = 0;
  bool phased = false;
  bool phase = false;
};

inline bool fits(Role a, Role b, bool negated) {
  return a.group == b.group && (!a.phased || negated == (a.phase != b.phase));
}

class Problem {
 public:
  /// No input of f may be tied to one of g's first `reserved`.
  Problem(const Circuit& f, const Circuit& g, const CircuitMatchOptions& options,
          std::size_t reserved = 0);

  const Net& f() const { return nets[side_f]; }
  const Net& g() const { return nets[side_g]; }
  std::size_t inputs() const { return f().inputs(); }
  /// Without the pads.
  std::size_t sources(std::size_t side) const;
  std::size_t registers() const { return circuits[side_f]->latches().size(); }
  /// A register's next state for its state, and the other way round.
  std::optional<Pin> next_state(std::size_t side, Pin input) const;
  std::optional<Pin> state(std::size_t side, Pin output) const;

  bool allows_input(Pin f_input, Connection driver) const;
  bool allows_output(Pin g_output, Connection driver) const;
  /// The input may be a constant, or share its driver.
  bool may_tie(Pin f_input) const { return tie && input_roles[side_f][f_input].group == plain; }
  bool locked(Pin f_input) const;
  /// The drivers keep every rule.
  bool allows(const Drivers& drivers) const;
  /// Keeps the connections of `wanted` that the rules allow, and fills in the rest in order.
  Drivers complete(Drivers wanted) const;
  /// Connects the pins whose name occurs just once on the other side, and no others. Unnamed pins
  /// go by their place. The rules are not looked at.
  Wiring namesakes() const;

  /// The group of the pins that are neither locked nor a register's.
  static constexpr std::uint32_t plain = 0;

  Both<const Circuit*> circuits;
  Both<Net> nets;
  Equivalence equivalence;
  bool partial;
  bool tie;
  Both<std::vector<Role>> input_roles;
  Both<std::vector<Role>> output_roles;
  /// Set if the pins alone leave no way to drive f. Then the roles mean nothing.
  std::optional<Reason> obstacle;

 private:
  void assign_roles();
  void count_registers();
  void lock_inputs(Pin f_pin, Pin g_pin, bool negated);
  void apply_locks(const CircuitMatchOptions& options);

  std::size_t reserved_;
  std::uint32_t groups_;
  std::uint32_t first_lock_ = 0;
};

}  // namespace boolmatch::wide
