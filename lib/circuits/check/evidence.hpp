// The question that a check is asked, and the proof of its answer: all that a record holds for the
// verifier.
#pragma once

#include <array>
#include <optional>

#include "boolmatch/check.hpp"
#include "circuits/aig/chip.hpp"

namespace boolmatch {

struct CheckEvidence {
  /// A character for each step: '0', '1', 'x' or 'z'.
  using Wave = std::string;
  /// Steps after which an output or the pin of a box differs, however GOLDEN has powered up.
  struct Trace {
    /// For each design, a wave for each source. That of a register far from the difference is
    /// empty. GOLDEN's are x where a simulator that starts from x would have that.
    std::array<std::vector<Wave>, 2> sources{};
    /// For each output of GOLDEN, its wave and that of its partner.
    std::vector<std::array<Wave, 2>> outputs{};
    /// Those of the input of a box, if the trace ends there.
    std::array<Wave, 2> box_pin{};
    /// Empty unless the implicit clock is an input of its own.
    Wave implicit_clock{};
    /// For each latch of REVISED: its value, and whether an output may depend on it.
    std::vector<bool> power_up{};
    std::vector<bool> is_running{};
    /// For each source of REVISED, its value after the first step.
    std::vector<bool> settled{};
    /// For each output of GOLDEN, the number of REVISED's, if it drives one.
    std::vector<std::optional<std::size_t>> partners{};
    /// The steps before this one are the reset.
    std::size_t first_compared = 0;
    /// No step needs more to settle.
    unsigned rounds = 0;
    /// One of GOLDEN's outputs, or else one of its latches, and then `partner` is REVISED's.
    bool at_output = true;
    std::size_t index = 0;
    std::size_t partner = 0;
    /// What the two have there, after so many steps.
    std::array<char, 2> values{};
    std::size_t steps = 0;
  };

  /// A proof by equalities between inner signals. Its numbers are those of the outputs of `logic`.
  struct Induction {
    using Equalities = std::vector<std::array<std::size_t, 2>>;
    /// What holds in the reset from the next tick of that clock on.
    struct Phase {
      std::optional<std::size_t> tick{};
      Equalities equal{};
    };

    /// Its inputs are the sources of GOLDEN, and then those of REVISED.
    Circuit logic{};
    /// For each latch of GOLDEN.
    std::vector<std::size_t> power_up{};
    /// For each latch of both designs. Flops with one number have equal clocks. A latch without a
    /// number may hold anything.
    std::vector<std::optional<std::size_t>> ticks{};
    /// What holds throughout the reset, and what each clock input adds, cycle by cycle.
    Equalities in_reset{};
    std::vector<std::vector<Phase>> chains{};
    Equalities invariant{};
  };

  /// GOLDEN, and then REVISED.
  std::array<Chip, 2> chips{};
  /// Single ports, with GOLDEN's name first.
  std::vector<std::array<std::string, 2>> locks{};
  std::vector<NamedValue> holds{};
  std::vector<NamedValue> resets{};
  unsigned reset_cycles = 0;
  bool ignore_initial_values = false;

  /// For each latch of GOLDEN and then of REVISED, what it always equals, if anything: a constant,
  /// or node 1 + r for REVISED's latch r. With `induction`, it pairs the boxes and loops, and
  /// says what a register of GOLDEN takes in place of an x.
  std::vector<std::optional<Signal>> images{};
  std::optional<Induction> induction{};
  std::vector<std::size_t> always_x{};
  std::optional<Trace> trace{};
};

}  // namespace boolmatch
