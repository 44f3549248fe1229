// Without names or a reset there is no state to start from. Then the registers that are left become
// the latches of two circuits, whose other pins are locked.
#include "boolmatch/circuit_match.hpp"
#include "circuits/check/pairing.hpp"
#include "circuits/match/lowering.hpp"
#include "circuits/match/structural/isomorphism.hpp"

namespace boolmatch::checking {
namespace {

class Residue {
 public:
  Residue(const Product& product, const Relation& relation)
      : product_(product), relation_(relation) {
    const std::vector<bool> claimed = claimed_in(product, relation);
    for (std::size_t at = 0; at < relation.size(); ++at) {
      const Register& one = product.registers[at];
      if (relation[at] || claimed[at] || (!one.live && one.kind != Kind::box_pin)) continue;
      left[product.is_golden(at) ? golden : revised].push_back(at);
    }
  }

  bool is_even() const {
    return !left[golden].empty() && left[golden].size() == left[revised].size();
  }

  /// The points that a register which is left may change, and the inputs that anything reads. Each
  /// x is taken as 0.
  CircuitMatchOptions choose_pins(Budget& budget) {
    budget.spend(100 * Work{product_.graph.size()});
    graph_ = with_inputs(product_.graph.inputs().size());
    std::vector<Signal> drivers = graph_.sources();
    for (Signal& source : drivers) {
      const std::optional<std::size_t> at = product_.register_at(source.node());
      source = at                             ? relation_[*at].value_or(source)
               : product_.is_x(source.node()) ? Signal()
                                              : source;
    }
    registers_ = product_.registers;
    std::vector<OutputPair> outputs = product_.outputs;
    std::vector<Signal*> signals;
    for (Register& one : registers_)
      signals.insert(signals.end(), {&one.next, &one.clock, &one.force, &one.open});
    for (auto& [ours, unknown, theirs, partner] : outputs) {
      if (!theirs) continue;
      for (Output* port : {&ours, &*theirs})
        signals.insert(signals.end(), {&port->value, &port->floating, &port->open});
    }
    redirect(signals,
             [&](auto roots) { return graph_.add_instance(product_.graph, drivers, roots); });
    std::vector<std::array<Signal, 2>> points;
    const auto shown = [&](Output port) {
      return graph_.both(port.value, !graph_.either(port.floating, port.open));
    };
    for (const auto& [ours, unknown, theirs, partner] : outputs) {
      if (theirs)
        points.insert(points.end(),
                      {{shown(ours), shown(*theirs)}, {ours.floating, theirs->floating}});
    }
    for (std::size_t at = 0; at < product_.end(golden); ++at) {
      const Signal image = relation_[at].value_or(Signal());
      const std::optional<std::size_t> partner = product_.register_at(image.node());
      if (!partner) continue;
      const Register& own = registers_[at];
      const Register& other = registers_[*partner];
      points.insert(points.end(), {{taken(own, false), taken(other, image.negated())},
                                   {own.clock, other.clock},
                                   {own.force, other.force}});
    }
    keep_touched(points);
    CircuitMatchOptions options{.seeks_others = false};
    for (unsigned pin = 0; pin < shared_.size(); ++pin) options.locked_inputs.push_back({pin, pin});
    for (unsigned pin = 0; pin < sinks_[golden].size(); ++pin)
      options.locked_outputs.push_back({pin, pin});
    return options;
  }

  Relation wired(const Wiring& wiring) const {
    Relation relation = relation_;
    for (std::size_t l = 0; l < left[golden].size(); ++l) {
      const Connection driver = wiring.in[shared_.size() + l];
      if (!driver.is_pin() || driver.pin < shared_.size()) continue;
      relation[left[golden][l]] =
          registers_[left[revised][driver.pin - shared_.size()]].state.negated_if(driver.negated);
    }
    return relation;
  }

  Circuit circuit(std::size_t side) const {
    const auto known = [&](std::size_t of) {
      return std::ranges::count_if(left[of], [&](std::size_t at) {
        return registers_[at].initial != Circuit::Initial::unknown;
      });
    };
    const bool keeps_initial = known(golden) == known(revised);
    const bool one_clock = std::ranges::all_of(left, [&](const std::vector<std::size_t>& some) {
      return std::ranges::all_of(some, [&](std::size_t at) {
        return registers_[at].has_edge() &&
               registers_[at].clock == registers_[left[golden].front()].clock;
      });
    });
    Circuit result;
    std::vector<Signal> drivers(graph_.inputs().size());
    for (const Node node : shared_) drivers[node - 1] = result.add_input();
    std::vector<Signal> roots = sinks_[side];
    for (const std::size_t at : left[side]) {
      const Register& one = registers_[at];
      drivers[one.state.node() - 1] =
          result.add_latch({}, keeps_initial ? one.initial : Circuit::Initial::unknown);
      roots.insert(roots.end(), {one.next, one.clock, one.force});
    }
    roots = result.add_instance(graph_, drivers, roots);
    auto root = roots.begin();
    while (result.outputs().size() < sinks_[side].size()) result.add_output(*root++);
    for (std::size_t l = 0; l < left[side].size(); ++l, root += 3) {
      result.set_next_state(l, root[0]);
      const Kind kind = registers_[left[side][l]].kind;
      if (kind != Kind::box_pin)
        result.set_control(l, {one_clock ? std::nullopt : std::optional(root[1]), root[2], kind});
    }
    for (Circuit::Box box : product_.chip(side).circuit.boxes()) {
      const auto pins = std::ranges::equal_range(left[side], product_.first(side) + box.first);
      box.first = pins.begin() - left[side].begin();
      if (!pins.empty()) result.add_box(std::move(box));
    }
    return result;
  }

  std::array<std::vector<std::size_t>, 2> left;

 private:
  Signal taken(const Register& one, bool negated) {
    const Signal next = graph_.both(one.next.negated_if(negated), !one.open);
    return one.has_edge() || one.kind == Kind::box_pin ? next : graph_.both(next, one.force);
  }

  void keep_touched(const std::vector<std::array<Signal, 2>>& points) {
    std::vector<Signal> roots;
    std::vector<bool> touched(graph_.size());
    for (const std::vector<std::size_t>& side : left) {
      for (const std::size_t at : side) {
        Register& one = registers_[at];
        touched[one.state.node()] = true;
        one.next = graph_.both(one.next, !one.open);
        roots.insert(roots.end(), {one.next, one.clock, one.force});
      }
    }
    touched.resize(graph_.size());
    for (auto node = static_cast<Node>(graph_.inputs().size() + 1); node < graph_.size(); ++node) {
      touched[node] =
          touched[graph_.gate(node).left.node()] || touched[graph_.gate(node).right.node()];
    }
    for (const auto [ours, theirs] : points) {
      if (!touched[ours.node()] && !touched[theirs.node()]) continue;
      sinks_[golden].push_back(ours);
      sinks_[revised].push_back(theirs);
      roots.insert(roots.end(), {ours, theirs});
    }
    const std::vector<bool> read = graph_.cone(roots);
    for (Node node = 1; node <= graph_.inputs().size(); ++node) {
      if (read[node] && !touched[node]) shared_.push_back(node);
    }
  }

  const Product& product_;
  const Relation& relation_;
  Circuit graph_;
  std::vector<Register> registers_;
  std::vector<Node> shared_;
  std::array<std::vector<Signal>, 2> sinks_;
};

}  // namespace

Relation pair_by_structure(const Product& product, const Relation& relation, Budget& budget,
                           Work work) {
  Residue residue(product, relation);
  if (!residue.is_even()) return relation;
  const CircuitMatchOptions options = residue.choose_pins(budget);
  const Circuit f = wide::lowered(residue.circuit(golden), true);
  const Circuit g = wide::lowered(residue.circuit(revised), true);
  const wide::Problem problem(f, g, wide::lowered(options));
  if (problem.obstacle) return relation;
  const auto wiring =
      wide::raised({.wiring = wide::isomorphic_wiring(problem, budget, work)}).wiring;
  return wiring ? residue.wired(*wiring) : relation;
}

Relation pair_by_matching(const Product& product, const Relation& relation, Budget& budget,
                          Work work) {
  Residue residue(product, relation);
  if (!residue.is_even()) return relation;
  CircuitMatchOptions options = residue.choose_pins(budget);
  options.limits = budget.deadline().left();
  options.most_work = work;
  const CircuitMatchResult found =
      match(residue.circuit(golden), residue.circuit(revised), options);
  budget.spend(found.work);
  const std::optional<Wiring>& wiring = found.wiring ? found.wiring : found.candidate;
  return wiring ? residue.wired(*wiring) : relation;
}

}  // namespace boolmatch::checking
