// What the methods share, and the loop that runs them. Each round gives every method twice the work
// of the round before, so that none can hold up the one that would have succeeded.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <typeindex>

#include "circuits/match/context.hpp"

namespace boolmatch::wide {

class Matcher {
 public:
  Matcher(const Problem& posed, Worker& own) : problem(posed), worker(own), judge(posed, own) {}

  /// Throws `LimitReached`, and keeps what it has found.
  void run();

  bool done() const { return judge.complete() || (reason && (!problem.partial || optimal())); }
  /// No wiring gives more outputs than the best.
  bool optimal() const { return judge.matched() >= bound; }
  /// What is left is more likely a fault than a wiring that was not found.
  bool nearly_done() const { return 8 * judge.matched() > 7 * bound; }
  /// A partial match without a time limit has worked in vain for long enough.
  bool gives_up() const;
  /// The running method has proved that no wiring gives more than `most` of the outputs.
  void rule_out(std::size_t most, Reason why);

  Survey& survey();
  Context context(std::string_view stream = {}) { return {survey(), judge, stream}; }
  /// The one object of a type that a method keeps between its turns, made from the first arguments.
  template <class State, class... Arguments>
  State& state(Arguments&&... arguments) {
    std::shared_ptr<void>& slot = states_[typeid(State)];
    if (!slot) slot = std::make_shared<State>(std::forward<Arguments>(arguments)...);
    return *static_cast<State*>(slot.get());
  }

  const Problem& problem;
  Worker& worker;
  Judge judge;
  unsigned round = 0;
  /// Set once it is proved that no wiring gives all outputs, with the method that proved it.
  std::optional<Reason> reason;
  std::string_view refuter;
  /// No wiring connects more outputs.
  std::size_t bound = problem.g().outputs().size();

 private:
  void take_turns();
  Work share_of_round(double share);

  std::optional<Survey> survey_;
  std::map<std::type_index, std::shared_ptr<void>> states_;
};

/// One turn of a method.
using Method = void(Matcher& matcher, Work work);
/// These precede the rounds, and need no survey.
Method try_names, try_isomorphism;
/// The one that a `Partner` runs.
Method lay_over;

struct Turn {
  std::string_view name;
  Method* run;
  bool (*due)(const Matcher&);
  /// Its share of a round's work in a plain match, under `tie` alone, and under `partial`.
  std::array<double, 3> share;
};

/// The turns of a round, in order.
std::span<const Turn> schedule();
/// The share of a `Partner` in this round's work, or 0 if there is none.
double partner_share(const Matcher& matcher);
/// Throws InputError if `options.without` names no method.
void check_method_names(const CircuitMatchOptions& options);

}  // namespace boolmatch::wide
