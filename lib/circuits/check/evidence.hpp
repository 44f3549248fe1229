// The question that a check is asked, and the proof of its answer: all that a record holds for the
// verifier.
#pragma once

#include <array>
#include <optional>

#include "boolmatch/check.hpp"
#include "circuits/aig/chip.hpp"

namespace boolmatch {

struct CheckEvidence {
  /// One step, in which an output or the pin of a box differs whatever the registers hold.
  struct Trace {
    /// For each design, a value for each of its inputs and each x.
    std::array<std::vector<bool>, 2> inputs{};
    /// One of GOLDEN's outputs, or else one of its latches.
    bool at_output = true;
    std::size_t index = 0;
  };

  /// GOLDEN, and then REVISED.
  std::array<Chip, 2> chips{};
  /// Single ports, with GOLDEN's name first.
  std::vector<std::array<std::string, 2>> locks{};
  std::vector<NamedValue> holds{};
  bool ignore_initial_values = false;

  /// For each latch of GOLDEN and then of REVISED, what it always equals, if anything: a constant,
  /// or node 1 + r for REVISED's latch r.
  std::vector<std::optional<Signal>> images{};
  std::vector<std::size_t> always_x{};
  std::optional<Trace> trace{};
};

}  // namespace boolmatch
