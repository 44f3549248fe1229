// Where the locks leave one wiring of the inputs, only the outputs remain to be paired. That
// settles the reason "failing-input", and whether a transform is optimal.
#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "further_claims.hpp"

namespace boolmatch::verifier {
namespace {

constexpr int words_to_tell_outputs_apart = 16;

class LockedWiring {
 public:
  LockedWiring(const Problem& problem, const Deadline& deadline)
      : problem_(problem),
        deadline_(deadline),
        wiring_{std::vector(problem.inputs, -1), std::vector(problem.inputs, 0),
                std::vector(problem.g_outputs(), -1), std::vector(problem.g_outputs(), 0)} {
    for (const auto& [i, j] : problem.locked_inputs) wiring_.in[i] = j;
    for (const auto& [k, j] : problem.locked_outputs) partners_[j] = k;
    if (const auto& clocks = problem.clocks) {
      wiring_.in[clocks->f] = clocks->g;
      wiring_.in_neg[clocks->f] = needs_inverter(*clocks) ? 1 : 0;
    }
    for (const auto& [j, k] : partners_) taken_.insert(k);
    if (problem.has_circuits()) {
      join_latch_locks();
      simulate();
    }
  }

  // Whether every input of f that matters has its driver.
  bool is_whole() const {
    const Circuit* f = problem_.f_circuit.get();
    const std::vector<bool> read = f != nullptr ? f->gates.cone(f->sinks) : std::vector<bool>{};
    for (int i = 0; std::cmp_less(i, problem_.f_inputs()); ++i) {
      if (wiring_.in[i] >= 0) continue;
      const auto reads = [i](const Table& table) { return table.depends_on(i); };
      if (f != nullptr ? read[node_of(input_edge(i))] || f->is_state(i)
                       : std::ranges::any_of(problem_.f, reads)) {
        return false;
      }
    }
    return true;
  }

  bool fails_at(int j, const std::vector<bool>& input) const {
    const Difference where{static_cast<std::size_t>(j), input};
    bool has_rival = false;
    for (int k = 0; std::cmp_less(k, problem_.f_outputs()); ++k) {
      for (const bool negated : polarities(k, j)) {
        deadline_.poll();
        has_rival = true;
        if (differs_at(problem_, pairing(k, j, negated), where)) return true;
      }
    }
    return !has_rival;
  }

  bool lacks_equal(int j) const {
    std::vector<int> equals;
    for (int k = 0; std::cmp_less(k, problem_.f_outputs()); ++k) {
      if (serves(k, j)) equals.push_back(k);
    }
    if (equals.empty() || problem_.tie) return equals.empty();
    std::size_t users = 0;
    for (int other = 0; std::cmp_less(other, problem_.g_outputs()); ++other) {
      users += other == j || serves(equals.front(), other) ? 1 : 0;
    }
    return users > equals.size();
  }

  bool agrees_with(const Transform& transform) const {
    for (std::size_t i = 0; i < problem_.f_inputs(); ++i) {
      if (wiring_.in[i] >= 0 &&
          (transform.in[i] != wiring_.in[i] || transform.in_neg[i] != wiring_.in_neg[i])) {
        return false;
      }
    }
    return true;
  }

  // Outputs that serve the same one are equal, so no pair needs to make way for another.
  Transform with_one_more_pair(Transform transform) const {
    const std::set<int> used(transform.out.begin(), transform.out.end());
    for (int j = 0; std::cmp_less(j, problem_.g_outputs()); ++j) {
      if (transform.out[j] >= 0) continue;
      deadline_.poll();
      for (int k = 0; std::cmp_less(k, problem_.f_outputs()); ++k) {
        if (!problem_.tie && used.contains(k)) continue;
        if (const std::optional<bool> negated = serving_polarity(k, j)) {
          transform.out[j] = k;
          transform.out_neg[j] = *negated ? 1 : 0;
          return transform;
        }
      }
    }
    return transform;
  }

 private:
  using Values = std::vector<std::array<Word, words_to_tell_outputs_apart>>;  // by sink

  // A lock on a state holds the next state too, and the other way round.
  void join_latch_locks() {
    const Circuit& f = *problem_.f_circuit;
    const Circuit& g = *problem_.g_circuit;
    for (const auto& [j, k] : partners_) {
      if (!f.is_next_state(k) || !g.is_next_state(j)) continue;
      wiring_.in[f.state_of(k)] = static_cast<int>(g.state_of(j));
    }
    for (std::size_t i = f.first_state(); i < f.sources(); ++i) {
      if (wiring_.in[i] < 0 || !g.is_state(wiring_.in[i])) continue;
      partners_[static_cast<int>(g.next_state_of(wiring_.in[i]))] =
          static_cast<int>(f.next_state_of(i));
    }
  }

  void simulate() {
    const auto note = [](const Circuit& circuit, const std::vector<Word>& at, Values& values,
                         int word) {
      const std::vector<Word> nodes = circuit.gates.simulate(at);
      values.resize(circuit.sinks.size());
      for (std::size_t k = 0; k < values.size(); ++k) {
        values[k][word] = value_of(circuit.sinks[k], nodes);
      }
    };
    std::mt19937_64 random;
    std::vector<Word> x(problem_.inputs);
    std::vector<Word> y(problem_.inputs);
    for (int word = 0; word < words_to_tell_outputs_apart; ++word) {
      deadline_.poll();
      for (int j = 0; j < problem_.inputs; ++j) {
        const bool hinted = word == 0 && j < std::ssize(problem_.hint);
        x[j] = hinted ? all_if(problem_.hint[j] == '1') : random();
      }
      for (int i = 0; i < problem_.inputs; ++i) {
        y[i] = (wiring_.in[i] < 0 ? 0 : x[wiring_.in[i]]) ^ all_if(wiring_.in_neg[i] != 0);
      }
      note(*problem_.f_circuit, y, f_values_, word);
      note(*problem_.g_circuit, x, g_values_, word);
    }
  }

  // Those with which output k of f may drive output j of g.
  std::vector<bool> polarities(int k, int j) const {
    if (const auto lock = partners_.find(j); lock != partners_.end()) {
      return lock->second == k ? std::vector{false} : std::vector<bool>{};
    }
    if ((!problem_.tie && taken_.contains(k)) ||
        (problem_.has_circuits() &&
         (problem_.f_circuit->is_next_state(k) || problem_.g_circuit->is_next_state(j)))) {
      return {};
    }
    return problem_.equivalence == Equivalence::npn ? std::vector{false, true} : std::vector{false};
  }

  Transform pairing(int k, int j, bool negated) const {
    Transform transform = wiring_;
    transform.out[j] = k;
    transform.out_neg[j] = negated ? 1 : 0;
    return transform;
  }

  bool serves(int k, int j) const { return serving_polarity(k, j).has_value(); }

  std::optional<bool> serving_polarity(int k, int j) const {
    for (const bool negated : polarities(k, j)) {
      const auto agree = [&](Word a, Word b) { return (a ^ b) == all_if(negated); };
      if (problem_.has_circuits() && !std::ranges::equal(f_values_[k], g_values_[j], agree)) {
        continue;
      }
      if (!find_difference(problem_, pairing(k, j, negated), {}, {}, deadline_, "")) return negated;
    }
    return std::nullopt;
  }

  const Problem& problem_;
  const Deadline& deadline_;
  Transform wiring_;             // with all outputs open
  std::map<int, int> partners_;  // of the locked outputs of g
  std::set<int> taken_;          // the locked outputs of f
  Values f_values_, g_values_;
};

}  // namespace

std::optional<Transform> improved_under_locks(const Transform& transform, const Problem& problem,
                                              const Deadline& deadline) {
  if (problem.has_care_sets()) return std::nullopt;
  // Locks may join latches of different roles, which the wiring would take for partners.
  if (problem.selectors > 0 && !unpaired_latches(transform, problem).empty()) return std::nullopt;
  const LockedWiring wiring(problem, deadline);
  if (!wiring.is_whole() || !wiring.agrees_with(transform)) return std::nullopt;
  return wiring.with_one_more_pair(transform);
}

Objection objection_to_failing_input(int output, const Problem& problem, const Deadline& deadline) {
  if (output < 0 || std::cmp_greater_equal(output, problem.g_outputs())) {
    return "the reason names no output of g";
  }
  const LockedWiring wiring(problem, deadline);
  if (!wiring.is_whole()) {
    // A clock that is also read as data holds its input like a lock.
    if (problem.has_latches() && !problem.clocks) {
      throw LimitReached("an input of f is not locked, and the record names no clocks");
    }
    return "the reason is a failing input, but an input of f is not locked";
  }
  const std::string name = "the reason's output " + std::to_string(output);
  if (!problem.hint.empty()) {
    const auto input = input_of_g(problem.hint, problem);
    if (!input) return "the reason has no value for each input";
    if (!wiring.fails_at(output, *input)) return name + " does not fail on the input that is given";
  }
  if (!wiring.lacks_equal(output)) return name + " has an equal in f";
  return std::nullopt;
}

}  // namespace boolmatch::verifier
