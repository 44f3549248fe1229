// The search on circuits. Proved facts come first. Then the solver proposes wirings of pins whose
// colours agree, sweeping judges them, and each failure adds the definition of a transform at the
// input on which it failed.
#include <algorithm>
#include <concepts>

#include "formula.hpp"
#include "miter.hpp"
#include "pin_colours.hpp"
#include "search.hpp"

namespace boolmatch::verifier {
namespace {

// Below this width, tables are quicker than the facts.
constexpr int widest_tabulated_first = 16;
// The bounds on the effort.
constexpr std::size_t most_literals_searched = std::size_t{1} << 23;
struct Bounds {
  int proposals, conflicts_a_proposal;
  std::size_t literals;
};
constexpr Bounds for_a_verdict{2000, 200'000, most_literals_searched};
constexpr Bounds for_a_further_claim{500, 4000, most_literals_searched / 8};
constexpr std::size_t passes_a_proposal = 3;

[[noreturn]] void give_up() {
  throw LimitReached("no proved fact decides, and the search reached its limit");
}

class CircuitProposals {
 public:
  // Up to `open` outputs of g may be left open. If any may, the colours must hold no facts.
  CircuitProposals(const Problem& problem, const PinColours& colours, const Deadline& deadline,
                   std::size_t open = 0)
      : problem_(problem),
        f_(*problem.f_circuit),
        g_(*problem.g_circuit),
        colours_(colours),
        deadline_(deadline),
        open_(open),
        formula_(deadline) {
    encode_sources();
    encode_sinks();
    encode_latches();
    if (open_ > 0) limit_open_outputs();
  }

  void exclude(const Transform& known) {
    std::vector<Literal> changes;
    const auto may_change = [&](const Choice& choice, int pin, int negated, bool has_value) {
      changes.push_back(-choice.is(pin));
      if (has_value) changes.push_back(negate_if(negated != 0, choice.negated));
    };
    for (std::size_t i = 0; i < f_.sources(); ++i) {
      may_change(in_[i], known.in[i], known.in_neg[i], true);
    }
    for (std::size_t j = 0; j < out_.size(); ++j) {
      may_change(out_[j], known.out[j], known.out_neg[j], known.out[j] >= 0);
    }
    formula_.add(changes);
  }

  std::optional<Transform> run(Bounds bounds) {
    for (int proposals = 0;; ++proposals) {
      const Answer answer = formula_.solve(bounds.conflicts_a_proposal);
      if (answer == Answer::unsatisfiable) return std::nullopt;
      if (answer == Answer::unknown || proposals == bounds.proposals ||
          formula_.size() > bounds.literals)
        give_up();
      Transform proposal;
      read(in_, proposal.in, proposal.in_neg);
      read(out_, proposal.out, proposal.out_neg);
      if (exclude_by_moves(proposal)) continue;
      if (const auto difference = judge(proposal, {})) {
        require_agreement(*difference);
        continue;
      }
      // The formula does not say that latches without a partner must not matter.
      const std::vector<int> free = unpaired_latches(proposal, problem_);
      if (!free.empty() && judge(proposal, free)) give_up();
      return proposal;
    }
  }

  const Formula& formula() const { return formula_; }

 private:
  // What drives a source of f, or a sink of g.
  struct Choice {
    std::map<int, Literal> from;
    Literal negated = constant(false);

    Literal is(std::integral auto pin) const {
      const auto found = from.find(static_cast<int>(pin));
      return found == from.end() ? constant(false) : found->second;
    }
  };
  using Locks = std::map<int, int>;

  // Gives each pin a choice among the `count` pins of the other side, and -1 for none of them.
  template <class Fits>
  void encode(std::vector<Choice>& choices, int count, const Locks& locks, const Fits& fits) {
    std::vector<std::vector<Literal>> users(count);
    for (int pin = 0; pin < std::ssize(choices); ++pin) {
      deadline_.poll();
      if (formula_.size() > most_literals_searched) give_up();
      const auto lock = locks.find(pin);
      const bool locked = lock != locks.end();
      std::vector<Literal> literals;
      for (int other = locked ? lock->second : -1; other < (locked ? lock->second + 1 : count);
           ++other) {
        if (!fits(pin, other)) continue;
        literals.push_back(choices[pin].from[other] =
                               locked ? constant(true) : formula_.variable());
        if (other >= 0) users[other].push_back(literals.back());
      }
      formula_.exactly_one(literals);
      choices[pin].negated = formula_.variable_if(!locked);
    }
    for (const std::vector<Literal>& literals : users) {
      if (!problem_.tie) formula_.at_most_one(literals);
      if (!problem_.spares_pins() && open_ == 0) formula_.add(literals);
    }
  }

  void encode_sources() {
    in_.resize(problem_.tie ? f_.sources() : problem_.inputs);
    const Locks locks(problem_.locked_inputs.begin(), problem_.locked_inputs.end());
    // Otherwise a pin in a latch's place is locked there, or a constant would do as well.
    const bool any_kind = !problem_.tie && f_.latches.size() != g_.latches.size();
    encode(in_, problem_.inputs, locks, [&](int i, int j) {
      if (j < 0) return problem_.tie && !(open_ > 0 && f_.is_state(i));
      if (j < problem_.selectors && i != j) return false;
      return colours_.f().sources[i] == colours_.g().sources[j] &&
             (f_.is_state(i) == g_.is_state(j) || any_kind || (problem_.tie && locks.contains(i)));
    });
    if (const auto& clocks = problem_.clocks) {
      formula_.add({in_[clocks->f].is(clocks->g)});
      formula_.add({negate_if(!needs_inverter(*clocks), in_[clocks->f].negated)});
    }
    if (problem_.equivalence != Equivalence::p) return;
    for (const Choice& choice : in_) formula_.add({-choice.negated, choice.is(-1)});
  }

  void encode_sinks() {
    out_.resize(g_.sinks.size());
    Locks locks;
    for (const auto& [k, j] : problem_.locked_outputs) locks[j] = k;
    const Locks owners(problem_.locked_outputs.begin(), problem_.locked_outputs.end());
    // A locked output that may stay open still has a choice.
    encode(out_, static_cast<int>(f_.sinks.size()), open_ > 0 ? Locks{} : locks, [&](int j, int k) {
      if (k < 0) return open_ > 0;
      if (locks.contains(j) ? locks.at(j) != k : !problem_.tie && owners.contains(k)) return false;
      return colours_.f().sinks[k] == colours_.g().sinks[j] &&
             f_.is_next_state(k) == g_.is_next_state(j);
    });
    for (const auto& [j, k] : locks) formula_.add({out_[j].is(-1), -out_[j].negated});
    if (problem_.equivalence == Equivalence::npn) return;
    for (std::size_t j = 0; j < g_.first_next_state(); ++j) formula_.add({-out_[j].negated});
  }

  void encode_latches() {
    for (std::size_t i = f_.first_state(); i < f_.sources(); ++i) {
      deadline_.poll();
      for (std::size_t j = g_.first_state(); j < g_.sources(); ++j) {
        const Choice& next = out_[g_.next_state_of(j)];
        const Literal paired = in_[i].is(j);
        formula_.add({-paired, next.is(f_.next_state_of(i)), next.is(-1)});
        formula_.add({paired, -next.is(f_.next_state_of(i))});
        for (const bool negated : {false, true}) {
          const Literal otherwise = negate_if(negated, in_[i].negated);
          formula_.add({-paired, otherwise, negate_if(!negated, next.negated)});
          if (!starts_agree(f_.start_of(i), g_.start_of(j), negated)) {
            formula_.add({-paired, otherwise});
          }
        }
      }
    }
  }

  void limit_open_outputs() {
    std::vector<Literal> more_than(open_ + 1, constant(false));  // of the outputs so far
    for (const Choice& choice : out_) {
      deadline_.poll();
      if (formula_.size() > most_literals_searched) give_up();
      for (std::size_t n = open_ + 1; n-- > 0;) {
        const Literal reached = n == 0 ? constant(true) : more_than[n - 1];
        more_than[n] = -formula_.conjoin(-more_than[n], -formula_.conjoin(reached, choice.is(-1)));
      }
    }
    formula_.add({-more_than.back()});
    // Ties could share a state whose next state is open.
    for (std::size_t j = g_.first_state(); j < g_.sources(); ++j) {
      std::vector<Literal> partners;
      for (std::size_t i = f_.first_state(); i < f_.sources(); ++i)
        partners.push_back(in_[i].is(j));
      formula_.at_most_one(partners);
    }
  }

  void read(const std::vector<Choice>& choices, std::vector<int>& pins,
            std::vector<int>& negations) const {
    for (const Choice& choice : choices) {
      const auto is_true = [&](const auto& entry) { return formula_.value(entry.second); };
      pins.push_back(std::ranges::find_if(choice.from, is_true)->first);
      negations.push_back(formula_.value(choice.negated) ? 1 : 0);
    }
  }

  // A sink that only rises with a source does so in g too, unless just one of the two is negated.
  // Adds that for the wires that break it, and tells whether there were any.
  bool exclude_by_moves(const Transform& proposal) {
    bool excluded = false;
    for (std::size_t j = 0; colours_.knows_unateness() && j < out_.size(); ++j) {
      const auto& of_g = colours_.g().moves[j];
      for (const auto& [i, moves] : colours_.f().moves[proposal.out[j]]) {
        const auto found = of_g.find(proposal.in[i]);
        const int other = found == of_g.end() ? 0 : found->second;
        const bool turned = moves != rises_and_falls && proposal.in_neg[i] != proposal.out_neg[j];
        if (other == (turned ? rises_and_falls - moves : moves)) continue;
        excluded = true;
        const bool both_unate = other != 0 && other != rises_and_falls && moves != rises_and_falls;
        const Literal turns = formula_.exclusive_or(in_[i].negated, out_[j].negated);
        formula_.add({-out_[j].is(proposal.out[j]), -in_[i].is(proposal.in[i]),
                      both_unate ? negate_if(other == moves, turns) : constant(false)});
      }
    }
    return excluded;
  }

  std::optional<Difference> judge(const Transform& proposal, const std::vector<int>& free) const {
    return sweep_circuits(problem_, proposal, free, {}, deadline_, "", passes_a_proposal);
  }

  // For the output that failed, and for the others whose logic comes with it.
  void require_agreement(const Difference& where) {
    std::vector<Literal> y;
    for (const Choice& choice : in_) {
      Literal is_zero = constant(true);
      for (const auto& [j, wire] : choice.from) {
        if (j >= 0 && where.input[j]) is_zero = formula_.conjoin(is_zero, -wire);
      }
      y.push_back(formula_.exclusive_or(-is_zero, choice.negated));
    }
    std::vector<Edge> roots;
    for (const auto& [k, wire] : out_[where.output].from) {
      if (k >= 0) roots.push_back(f_.sinks[k]);
    }
    const std::vector<Literal> of_f = formula_.circuit(f_.gates, y, f_.gates.cone(roots));
    const std::vector<Word> x(where.input.begin(), where.input.end());
    const std::vector<Word> of_g = g_.gates.simulate(x);
    for (std::size_t j = 0; j < out_.size(); ++j) {
      const Literal wanted = negate_if((value_of(g_.sinks[j], of_g) & 1) != 0, out_[j].negated);
      for (const auto& [k, wire] : out_[j].from) {
        const Literal value = k < 0 ? 0 : literal_of(f_.sinks[k], of_f);
        if (value == 0) continue;
        formula_.add({-wire, -value, wanted});
        formula_.add({-wire, value, -wanted});
      }
    }
  }

  const Problem& problem_;
  const Circuit &f_, &g_;
  const PinColours& colours_;
  const Deadline& deadline_;
  const std::size_t open_;
  Formula formula_;
  std::vector<Choice> in_, out_;
};

}  // namespace

SearchResult search_circuits(const Problem& problem, const Options& options,
                             const Deadline& deadline, const std::string& name) {
  PinColours colours(problem, deadline);
  if (!colours.by_pin_counts()) return {std::nullopt, "the numbers and kinds of pins"};
  if (!colours.by_locked_inputs()) return {std::nullopt, "simulation on the locked inputs"};
  const bool tabulated = suits_tables(problem);
  if (!options.pure && !(tabulated && problem.inputs <= widest_tabulated_first)) {
    if (!colours.by_supports()) return {std::nullopt, "the outputs' supports"};
    if (!colours.by_small_cones()) return {std::nullopt, "counting on small cones"};
    if (!colours.by_unateness()) return {std::nullopt, "unateness"};
  }
  if (tabulated) return search(with_tables(problem, deadline), options, deadline, name);
  CircuitProposals proposals(problem, colours, deadline);
  SearchResult result{proposals.run(for_a_verdict), "SAT"};
  proposals.formula().save(options, name);
  return result;
}

std::optional<Transform> search_partly(const Problem& problem, std::size_t outputs,
                                       const Deadline& deadline) {
  const Problem circuits = problem.has_circuits() ? problem : with_circuits(problem, deadline);
  const PinColours no_facts(circuits, deadline);
  return CircuitProposals(circuits, no_facts, deadline, problem.g_outputs() - outputs)
      .run(for_a_further_claim);
}

std::optional<Transform> search_another(const Problem& problem, const Transform& known, bool pure,
                                        const Deadline& deadline) {
  const Problem circuits = problem.has_circuits() ? problem : with_circuits(problem, deadline);
  const std::size_t open = problem.g_outputs() - paired_outputs(known);
  PinColours colours(circuits, deadline);
  if (open == 0 && !pure &&
      !(colours.by_pin_counts() && colours.by_supports() && colours.by_small_cones() &&
        colours.by_unateness())) {
    throw std::logic_error("a fact rules out a transform that holds");
  }
  CircuitProposals proposals(circuits, colours, deadline, open);
  proposals.exclude(known);
  return proposals.run(for_a_further_claim);
}

}  // namespace boolmatch::verifier
