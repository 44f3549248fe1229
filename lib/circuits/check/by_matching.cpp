// Without names or a reset there is no state to start from. Then the registers that are left become
// the latches of two circuits, whose other pins are locked.
#include "boolmatch/circuit_match.hpp"
#include "circuits/check/pairing.hpp"
#include "circuits/check/trial.hpp"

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

  /// The points that a register which is left may change, and the inputs that anything reads.
  void choose_pins(Budget& budget) {
    const Trial trial(product_, relation_, budget);
    graph_ = trial.graph;
    registers_ = product_.registers;
    std::vector<bool> touched(graph_.size());
    std::vector<Signal*> signals;
    for (const std::vector<std::size_t>& side : left) {
      for (const std::size_t at : side) {
        touched[registers_[at].state.node()] = true;
        signals.insert(signals.end(),
                       {&registers_[at].next, &registers_[at].clock, &registers_[at].force});
      }
    }
    for (auto node = static_cast<Node>(graph_.inputs().size() + 1); node < graph_.size(); ++node) {
      touched[node] =
          touched[graph_.gate(node).left.node()] || touched[graph_.gate(node).right.node()];
    }
    redirect(signals,
             [&](auto roots) { return graph_.add_instance(product_.graph, trial.drivers, roots); });
    std::vector<Signal> roots;
    for (const Signal* signal : signals) roots.push_back(*signal);
    for (const Point& point : trial.points) {
      const bool is_ours = point.role == Point::Role::output || product_.is_golden(point.index);
      if (!is_ours || (!touched[point.own.node()] && !touched[point.image.node()])) continue;
      sinks_[golden].push_back(point.own);
      sinks_[revised].push_back(point.image);
      roots.insert(roots.end(), {point.own, point.image});
    }
    const std::vector<bool> read = graph_.cone(roots);
    for (Node node = 1; node <= graph_.inputs().size(); ++node) {
      // GOLDEN's x is 0 already.
      if (read[node] && !touched[node] && !product_.is_x(node)) shared_.push_back(node);
    }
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
  const Product& product_;
  const Relation& relation_;
  Circuit graph_;
  std::vector<Register> registers_;
  std::vector<Node> shared_;
  std::array<std::vector<Signal>, 2> sinks_;
};

}  // namespace

Relation pair_by_matching(const Product& product, Relation relation, Budget& budget, Work work) {
  Residue residue(product, relation);
  if (residue.left[golden].empty() || residue.left[golden].size() != residue.left[revised].size()) {
    return relation;
  }
  residue.choose_pins(budget);
  const Circuit f = residue.circuit(golden);
  CircuitMatchOptions options{
      .limits = budget.deadline().left(), .most_work = work, .seeks_others = false};
  for (unsigned pin = 0; pin < f.inputs().size(); ++pin)
    options.locked_inputs.push_back({pin, pin});
  for (unsigned pin = 0; pin < f.outputs().size(); ++pin)
    options.locked_outputs.push_back({pin, pin});
  const CircuitMatchResult found = match(f, residue.circuit(revised), options);
  budget.spend(found.work);
  const std::optional<Wiring>& wiring = found.wiring ? found.wiring : found.candidate;
  for (std::size_t l = 0; wiring && l < f.latches().size(); ++l) {
    const Connection driver = wiring->in[f.inputs().size() + l];
    const std::size_t partner = residue.left[revised][driver.pin - f.inputs().size()];
    relation[residue.left[golden][l]] = product.registers[partner].state.negated_if(driver.negated);
  }
  return relation;
}

}  // namespace boolmatch::checking
