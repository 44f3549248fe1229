// From two operands and the user's names to the question that the checker answers.
#include "boolmatch/check.hpp"

#include <map>

#include "base/core/text.hpp"
#include "base/core/threads.hpp"
#include "circuits/check/checker.hpp"
#include "compare/locks.hpp"
#include "compare/pin_names.hpp"
#include "formats/operand_state.hpp"

namespace boolmatch {
namespace comparing {
namespace {

std::vector<std::array<std::string, 2>> locked_ports(const std::vector<std::string>& locks,
                                                     const PinGroups& golden,
                                                     const PinGroups& revised) {
  MatchOptions pins;
  std::vector<std::string> warnings;
  add_locks(locks, golden, revised, pins, warnings);
  std::map<std::string, std::string> partner;
  const auto add = [&](const std::vector<Lock>& list, const PinGroup& ours,
                       const PinGroup& theirs) {
    for (const auto [f_pin, g_pin] : list) {
      if (f_pin >= ours.names.size() || g_pin >= theirs.names.size() ||
          partner.emplace(ours.names[f_pin], theirs.names[g_pin]).first->second !=
              theirs.names[g_pin]) {
        throw InputError(
            message_of(OptionName{"lock"}, " names a port without a partner, or with two"));
      }
    }
  };
  add(pins.locked_inputs, golden.inputs, revised.inputs);
  add(pins.locked_outputs, golden.outputs, revised.outputs);
  std::vector<std::array<std::string, 2>> pairs;
  pairs.reserve(partner.size());
  for (const auto& [ours, theirs] : partner) pairs.push_back({ours, theirs});
  return pairs;
}

/// The single bits that a hold or a reset gives a value.
std::vector<NamedValue> valued_inputs(OptionName option, const std::vector<std::string>& settings,
                                      const CheckEvidence& question,
                                      std::vector<std::string> inputs, const PinGroup& others) {
  inputs.insert(inputs.end(), others.names.begin(), others.names.end());
  std::map<std::string, bool> held;
  const auto refuse_both = [&](const std::string& name) {
    throw InputError(message_of(option, " gives ", quoted(name), " both values"));
  };
  for (const std::string& setting : settings) {
    if (!setting.ends_with("=0") && !setting.ends_with("=1")) {
      throw InputError(message_of(option, " takes PORT=0 or PORT=1, not ", quoted(setting)));
    }
    const std::string port = setting.substr(0, setting.size() - 2);
    const bool value = setting.back() == '1';
    bool found = false;
    for (const std::string& name : inputs) {
      const std::optional<BusBit> bit = bus_bit(name);
      if (name != port && !(bit && bit->bus == port)) continue;
      if (held.emplace(name, value).first->second != value) refuse_both(name);
      found = true;
    }
    if (!found) {
      throw InputError(message_of(option, ": neither design has an input ", quoted(port),
                                  "; the inputs of REVISED are ", brief_list_of(others.names)));
    }
  }
  for (const auto& [ours, theirs] : question.locks) {
    if (held.contains(ours) && held.contains(theirs) && held[ours] != held[theirs])
      refuse_both(ours);
  }
  std::vector<NamedValue> holds;
  holds.reserve(held.size());
  for (const auto& [name, value] : held) holds.push_back({name, value});
  return holds;
}

}  // namespace
}  // namespace comparing

CheckResult check(const Operand& golden, const Operand& revised, const CheckOptions& options) {
  using namespace comparing;
  const Deadline deadline(options.limits);
  PinGroups ours = pin_groups(golden);
  PinGroups theirs = pin_groups(revised);
  ours.flops = theirs.flops = {};
  if (ours.outputs.names.empty()) throw InputError("GOLDEN has no output");
  const auto evidence = std::make_shared<CheckEvidence>();
  evidence->locks = locked_ports(options.locks, ours, theirs);
  evidence->holds =
      valued_inputs({"hold"}, options.holds, *evidence, ours.inputs.names, theirs.inputs);
  evidence->resets =
      valued_inputs({"reset"}, options.resets, *evidence, ours.inputs.names, theirs.inputs);
  if (options.reset_cycles == 0 || options.reset_cycles > most_reset_cycles) {
    throw InputError(message_of(OptionName{"reset_cycles"}, " takes 1 to ", most_reset_cycles));
  }
  evidence->reset_cycles = options.reset_cycles;
  evidence->ignore_initial_values = options.ignore_initial_values;
  try {
    side_by_side(options.limits.threads, evidence->chips.size(), [&](std::size_t side) {
      Deadline own = deadline;
      evidence->chips[side] = Operand::State::chip_of(side == 0 ? golden : revised, own);
    });
  } catch (const LimitError&) {
    return {.reached_limit = true};
  }
#ifdef BOOLMATCH_WITH_CIRCUITS
  CheckResult result = checking::answer(*evidence, options, deadline);
  const std::chrono::nanoseconds yosys =
      evidence->chips[0].yosys_time + evidence->chips[1].yosys_time;
  if (yosys.count() > 0)
    result.statistics.insert(result.statistics.begin(), {"yosys", 1, 0, yosys});
  result.evidence = evidence;
  return result;
#else
  throw InputError("a check needs the prover, and boolmatch was built without CaDiCaL");
#endif
}

}  // namespace boolmatch
