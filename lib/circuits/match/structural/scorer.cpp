#include "circuits/match/structural/scorer.hpp"

namespace boolmatch::wide {

Scorer::Scorer(const Problem& problem, const Layout& of_f, const Landmarks& landmarks,
               Worker& worker)
    : of_f_(of_f),
      landmarks_(landmarks),
      worker_(worker),
      g_nodes_(problem.g().circuit().size()),
      values_(problem.f().circuit().size()),
      seen_at_(kinds * std::size_t{g_nodes_}) {}

bool Scorer::claim(const Found& found, Kind kind, Node g_node) {
  const std::uint32_t item = kind * g_nodes_ + g_node;
  if (found.has(item) || std::exchange(seen_at_[item], trial_) == trial_) return false;
  fresh_.push_back(item);
  return true;
}

int Scorer::credit_values(const Found& found, Node node) {
  const Trace& trace = values_[node].trace;
  const Landmarks::Mark& mark = landmarks_.by_values(trace);
  if (mark.node == 0) return 0;
  const std::uint8_t uses = of_f_.uses(node, trace.first());
  const bool output =
      (uses & mark.uses & read_outside) != 0 && claim(found, output_values, mark.node);
  const int points = output ? 2 * gate_points : 0;
  if (!claim(found, values, mark.node)) return points;
  if ((mark.uses & lasting) == 0) return points + gate_points / 6 * mark.weight / 8;
  // Inside a wide AND, only this tells the phases.
  const bool read_alike = ((uses ^ mark.uses) & (read_plain | read_negated)) == 0;
  return points + gate_points * (mark.weight + (read_alike ? 1 : 0)) / 8;
}

int Scorer::credit_reach(const Found& found, Node node) {
  const Landmarks::Mark& mark = landmarks_.by_reach(values_[node].reach);
  if (mark.node == 0) return 0;
  const bool output =
      (of_f_.uses(node) & mark.uses & read_outside) != 0 && claim(found, output_reach, mark.node);
  return (output ? gate_points : 0) +
         (claim(found, reach, mark.node) ? gate_points / 2 * mark.weight / 8 : 0);
}

int Scorer::simulate(const Found& found, std::span<const RowGate> gates) {
  worker_.spend(30 + 16 * gates.size());
  int points = 0;
  for (const RowGate& gate : gates) {
    const Value& left = values_[gate.left / 2];
    const Value& right = values_[gate.right / 2];
    const Trace a = left.trace.negated_if(gate.left % 2 != 0);
    const Trace b = right.trace.negated_if(gate.right % 2 != 0);
    const bool tied_low = (!a.first() && !left.reach.any()) || (!b.first() && !right.reach.any());
    values_[gate.row] = {a & b, tied_low ? Trace{} : left.reach | right.reach};
    points += credit_values(found, gate.row);
    if (of_f_.lasts(gate.row)) points += credit_reach(found, gate.row);
  }
  return points;
}

int Scorer::place(const Found& found, Pin input, Signal driver, std::span<const RowGate> gates) {
  ++trial_;
  fresh_.clear();
  values_[input + 1] = {landmarks_.trace(driver), reach_of(driver.node())};
  const int points = credit_values(found, input + 1);
  return points + simulate(found, gates);
}

void Scorer::commit(Found& found) const {
  for (const std::uint32_t item : fresh_) found.bits[item / 64] |= Word{1} << item % 64;
}

int Scorer::place_all(Found& found, const Drivers& drivers, std::span<const RowGate> gates) {
  ++trial_;
  fresh_.clear();
  worker_.spend(30 * drivers.size());
  int points = 0;
  for (Pin i = 0; i < drivers.size(); ++i) {
    if (drivers[i].is_open()) continue;
    const Signal driver = signal_of(drivers[i]);
    values_[i + 1] = {landmarks_.trace(driver), reach_of(driver.node())};
    const int own = credit_values(found, i + 1);
    // Otherwise a wiring that finds little would do as well with many ties.
    points += own + (own > 0 ? 2 * gate_points / 3 : 0);
  }
  points += simulate(found, gates);
  commit(found);
  return points;
}

}  // namespace boolmatch::wide
