// Counterexample-guided search. The solver proposes a wiring of the inputs, and the tables judge
// it. Each failure adds a constraint that the proposal breaks and every true transform obeys, so
// an unsatisfiable formula means that there is no transform.
#include "proposals.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <vector>

namespace boolmatch::verifier {
namespace {

// One proposal can be as hard as the whole problem, so the solver's effort is limited along with
// their number.
constexpr int conflicts_a_proposal_allowed = 20;
constexpr std::size_t most_limited_proposals = 1'000'000;

class Proposals {
 public:
  Proposals(const Case& f, const Case& g, bool pure, const Deadline& deadline, Formula& formula)
      : inputs_(f.side->inputs()),
        pure_(pure),
        deadline_(deadline),
        formula_(formula),
        f_(*f.side),
        g_(*g.side),
        f_colours_(f.colours),
        g_colours_(g.colours) {
    encode_wiring();
    encode_input_pairs();
    for (std::size_t m = 0; m < f.marked.size(); ++m)
      formula_.add({wire_[f.marked[m]][g.marked[m]]});
    for (const OutputGroup& group : g_.groups) g_groups_[{group.lock, group.table}] = &group;
  }

  Attempt run(std::size_t proposals) {
    const int conflicts = proposals < most_limited_proposals
                              ? conflicts_a_proposal_allowed * static_cast<int>(proposals)
                              : Solver::no_limit;
    for (Answer answer; (answer = formula_.solve(conflicts)) != Answer::unsatisfiable;) {
      if (answer == Answer::unknown) return {};
      Transform proposal = proposed_wiring();
      std::size_t k = 0;
      while (k < f_.groups.size() && place_outputs(f_.groups[k], proposal)) ++k;
      if (k == f_.groups.size()) return {true, proposal};
      if (--proposals == 0) return {};
      exclude(proposal, k);
    }
    return {true, std::nullopt};
  }

 private:
  // Where a group of f goes. Distinct groups stay distinct under any wiring, so no clause needs
  // to keep two of them from the same place.
  struct Placement {
    std::vector<Literal> onto;  // for each group of g
    Literal negated = constant(false);
  };

  void encode_wiring() {
    wire_.assign(inputs_, std::vector<Literal>(inputs_));
    std::vector<std::vector<Literal>> columns = wire_;
    for (int i = 0; i < inputs_; ++i) {
      for (int j = 0; j < inputs_; ++j) {
        wire_[i][j] = columns[j][i] =
            formula_.variable_if(f_.input_locks[i] == g_.input_locks[j] &&
                                 f_colours_.of_input(i) == g_colours_.of_input(j));
      }
      negated_.push_back(formula_.variable_if((f_.never_negated & bit(i)) == 0));
    }
    for (int i = 0; i < inputs_; ++i) {
      formula_.exactly_one(wire_[i]);
      formula_.exactly_one(columns[i]);
    }
  }

  void encode_input_pairs() {
    for (int i = 0; i < inputs_; ++i) {
      for (int j = 0; j < inputs_; ++j) {
        for (int a = 0; a < i; ++a) {
          for (int b = 0; b < inputs_; ++b) {
            if (b != j && f_colours_.input_pairs[i][a] != g_colours_.input_pairs[j][b]) {
              formula_.add({-wire_[i][j], -wire_[a][b]});
            }
          }
        }
      }
    }
  }

  // The place of the first literal that the last model makes true, or the count if there is none.
  std::size_t chosen(const std::vector<Literal>& literals) const {
    return std::ranges::find_if(literals, [&](Literal l) { return formula_.value(l); }) -
           literals.begin();
  }

  Transform proposed_wiring() const {
    Transform transform;
    for (int i = 0; i < inputs_; ++i) {
      transform.in.push_back(static_cast<int>(chosen(wire_[i])));
      transform.in_neg.push_back(formula_.value(negated_[i]) ? 1 : 0);
    }
    transform.out.resize(g_.outputs);
    transform.out_neg.resize(g_.outputs);
    return transform;
  }

  // Fills in the outputs that `group` drives, if the wiring turns it into a group of g.
  bool place_outputs(const OutputGroup& group, Transform& transform) const {
    deadline_.poll();
    const Table wired = group.table.wired(transform);
    const bool negated = group.negatable && wired[0];
    const auto found = g_groups_.find({group.lock, wired.negated_if(negated)});
    if (found == g_groups_.end() || !group.fits(*found->second)) return false;
    for (std::size_t member = 0; member < group.outputs.size(); ++member) {
      const int k = group.outputs[member];
      const int j = found->second->outputs[member];
      transform.out[j] = k;
      transform.out_neg[j] =
          (group.negated[member] != found->second->negated[member]) != negated ? 1 : 0;
    }
    return true;
  }

  // `proposal` turns group k of f into no group of g.
  void exclude(const Transform& proposal, std::size_t k) {
    const OutputGroup& group = f_.groups[k];
    const auto [entry, is_new] = placements_.try_emplace(k);
    Placement& placement = entry->second;
    if (is_new) {
      for (std::size_t j = 0; j < g_.groups.size(); ++j) {
        placement.onto.push_back(formula_.variable_if(
            group.fits(g_.groups[j]) && f_colours_.groups[k] == g_colours_.groups[j]));
      }
      placement.negated = formula_.variable_if(group.negatable);
      formula_.add(placement.onto);
      return;
    }
    const std::size_t j = chosen(placement.onto);
    const Table& g = g_.groups[j].table;
    const Literal agrees = pure_ ? agrees_on_point(group.table, g, proposal, placement.negated)
                                 : agrees_on_set(group.table, g, proposal, placement.negated);
    formula_.add({-placement.onto[j], agrees});
  }

  // Carries a value on each input of f along the wires, to the inputs of g.
  std::vector<Literal> through_wires(const std::vector<Literal>& values) {
    std::vector<Literal> image(inputs_);
    for (int j = 0; j < inputs_; ++j) {
      image[j] = formula_.variable();
      for (int i = 0; i < inputs_; ++i) {
        formula_.add({-wire_[i][j], -values[i], image[j]});
        formula_.add({-wire_[i][j], values[i], -image[j]});
      }
    }
    return image;
  }

  // The definition of a transform, at one y where the proposal breaks it.
  Literal agrees_on_point(const Table& f, const Table& g, const Transform& proposal,
                          Literal output_negated) {
    const Table wired = f.wired(proposal).negated_if(formula_.value(output_negated));
    const Point y = wired_point(proposal, wired.first_difference(g));
    std::vector<Literal> values(inputs_);
    for (int i = 0; i < inputs_; ++i) values[i] = negate_if((y & bit(i)) != 0, negated_[i]);
    const Literal g_value = formula_.circuit(g, through_wires(values));
    return -formula_.exclusive_or(g_value, negate_if(f[y], output_negated));
  }

  // The identity of counting.hpp, at one set S where the proposal breaks it. A small S whose
  // coefficient is not 0 has few places to go. There is one, because the squares of the
  // coefficients have the same sum for all functions.
  Literal agrees_on_set(const Table& f, const Table& g, const Transform& proposal,
                        Literal output_negated) {
    const std::vector<Number> wired =
        walsh_spectrum(f.wired(proposal).negated_if(formula_.value(output_negated)), deadline_);
    const std::vector<Number> spectrum = walsh_spectrum(g, deadline_);
    Point broken = 0;  // as the proposal wires it
    int size = inputs_ + 1;
    for (Point t = 0; t < g.size(); ++t) {
      if (wired[t] != 0 && wired[t] != spectrum[t] && std::popcount(t) < size) {
        broken = t;
        size = std::popcount(t);
      }
    }
    // `flipped` says that the sign is not the one that the proposal gives the coefficient.
    const auto changed = [&](Literal l) { return negate_if(formula_.value(l), l); };
    Literal flipped = changed(output_negated);
    std::vector<Literal> members(inputs_);
    for (int i = 0; i < inputs_; ++i) {
      const bool member = (broken & bit(proposal.in[i])) != 0;
      members[i] = constant(member);
      if (member) flipped = formula_.exclusive_or(changed(negated_[i]), flipped);
    }
    const std::vector<Literal> image = through_wires(members);
    const auto image_has = [&](Number coefficient) {
      Table sets(inputs_);
      for (Point t = 0; t < g.size(); ++t) {
        sets.set_if(spectrum[t] == coefficient && std::popcount(t) == size, t);
      }
      return formula_.circuit(sets, image);
    };
    const Literal same = image_has(wired[broken]);
    return formula_.mux(flipped, image_has(-wired[broken]), same);
  }

  const int inputs_;
  const bool pure_;
  const Deadline& deadline_;
  Formula& formula_;
  const Side &f_, &g_;
  const Colours &f_colours_, &g_colours_;
  std::map<std::pair<int, Table>, const OutputGroup*> g_groups_;  // by lock and table
  std::vector<std::vector<Literal>> wire_;                        // [i][j] says in[i] == j
  std::vector<Literal> negated_;                                  // in_neg
  std::map<std::size_t, Placement> placements_;                   // of the groups that have failed
};

}  // namespace

Attempt propose_wirings(const Case& f, const Case& g, std::size_t proposals, bool pure,
                        const Deadline& deadline, Formula& formula) {
  return Proposals(f, g, pure, deadline, formula).run(proposals);
}

}  // namespace boolmatch::verifier
