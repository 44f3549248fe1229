// Can REVISED, plugged in by its port names, stand in for GOLDEN?
//
//   const CheckResult result = check(read_operand("rtl.v"), read_operand("netlist.blif"));
//   std::cout << report(result);
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/match.hpp"
#include "boolmatch/operand.hpp"

namespace boolmatch {

struct NamedValue {
  std::string name{};
  bool value = false;
};

struct CheckProgress {
  std::string_view stage{};
  std::size_t points = 0;
  std::size_t proved = 0;
  std::size_t failing = 0;
};

inline constexpr unsigned most_reset_cycles = 10'000;

struct CheckOptions {
  /// Ports whose names differ. Each is `A=B`: a pin, a bus, or a pattern with `*`.
  std::vector<std::string> locks{};
  /// Inputs or buses of either design that stay constant. Each is `PORT=0` or `PORT=1`.
  std::vector<std::string> holds{};
  /// Drops GOLDEN's initial values, except where REVISED's register of that name has one too.
  bool ignore_initial_values = false;
  /// Each is `PORT=0` or `PORT=1`. Outputs are compared only after those inputs have had those
  /// values from power-up on, for `reset_cycles` cycles of each clock input.
  std::vector<std::string> resets{};
  unsigned reset_cycles = 16;
  /// With a time limit, the search for a trace or an invariant goes on for longer.
  Limits limits{};
  /// Called often, on the calling thread.
  std::function<void(const CheckProgress&)> on_progress{};
};

/// Something that is compared.
struct CheckPoint {
  /// GOLDEN's, unless only REVISED has it.
  std::string name{};
  /// `output`; a register's `data`, `clock`, `gate`, `set`, `reset` or `initial value`; a `loop`; a
  /// `box pin`; a `missing output`; or an `unpaired box`.
  std::string_view pin{};
};

/// A net of REVISED at which the designs may part.
struct Suspect {
  struct Equal {
    std::string revised{};
    std::string golden{};
  };

  std::string net{};
  /// The cell that drives it, if one does.
  std::string instance{};
  std::string file{};
  std::size_t line = 0;
  /// The deepest nets that feed it and are proved equal to one of GOLDEN.
  std::vector<Equal> equals{};
};

/// It can differ when paired registers hold equal values. That state may never be reached.
struct FailingPoint : CheckPoint {
  /// Each is '0', '1', 'z' or 'x'; '-' for an output that is missing.
  char golden = 'x';
  char revised = 'x';
  /// These alone make it differ. Registers go by GOLDEN's names, where it has a partner.
  std::vector<NamedValue> inputs{};
  std::vector<NamedValue> registers{};
  std::vector<NamedValue> revised_registers{};
  /// The likeliest first. Only the first point of each of the first few buses has them.
  std::vector<Suspect> suspects{};
};

/// Where a trace ends.
struct Mismatch : CheckPoint {
  /// As in `FailingPoint`. GOLDEN's holds from all its power-up states.
  char golden = 'x';
  char revised = 'x';
  /// With those of the reset.
  std::size_t steps = 0;
};

/// Options with which the designs are proved equivalent.
struct Advice {
  std::optional<NamedValue> reset{};
  bool ignore_initial_values = false;
};

/// Both designs and the proof, for `record`.
struct CheckEvidence;

struct CheckResult {
  Verdict verdict = Verdict::undecided;
  std::vector<CheckPoint> proved{};
  std::vector<FailingPoint> failing{};
  std::vector<CheckPoint> unproved{};
  /// What the verdict rests on.
  std::vector<std::string> assumptions{};
  /// Outputs that are not compared: those of GOLDEN that are always x, and those that it lacks.
  std::vector<std::string> always_x{};
  std::vector<std::string> extra_outputs{};
  /// GOLDEN's registers that an output may depend on, by what became of them.
  std::size_t paired_by_name = 0;
  std::size_t paired_by_function = 0;
  std::size_t constant = 0;
  std::vector<std::string> unpaired{};
  /// The equalities between inner signals, if the proof needed such an invariant.
  std::optional<std::size_t> equalities{};
  /// With `different`, unless an output is missing.
  std::optional<Mismatch> mismatch{};
  std::optional<Advice> advice{};
  /// The work ended at one of the `Limits`.
  bool reached_limit = false;
  MatchStatistics statistics{};
  /// Null if the limit came before the designs were read.
  std::shared_ptr<const CheckEvidence> evidence{};
};

/// `equivalent` means: for every state in which REVISED can power up, GOLDEN has one in which it
/// can power up such that the outputs agree for every sequence of inputs. Throws InputError for a
/// GOLDEN without outputs, and for a lock, a hold or a reset that names no port, and for a hold
/// that stops a clock or is on a reset.
BOOLMATCH_API CheckResult check(const Operand& golden, const Operand& revised,
                                const CheckOptions& options = {});

}  // namespace boolmatch
