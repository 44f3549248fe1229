#include "circuits/check/explain.hpp"

#include <map>
#include <set>

namespace boolmatch::checking {
namespace {

/// More than fit on a screen or two.
constexpr std::size_t most_buses_with_suspects = 12;

class Explainer {
 public:
  explicit Explainer(const Trial& trial)
      : trial_(trial),
        product_(trial.product),
        output_names_(product_.chip(golden).circuit.sink_names()),
        justifier_(trial.graph),
        partner_(trial.registers.size()) {
    for (std::size_t at = product_.end(golden); at-- > 0;) {
      const Signal image = trial.relation[at].value_or(Signal());
      if (const auto other = product_.register_at(image.node())) partner_[*other] = at;
    }
  }

  CheckPoint named(const Point& point) const {
    using enum Point::Role;
    if (point.role == output) return {output_names_[point.index], "output"};
    const Register& own = trial_.registers[point.index];
    return {product_.register_name(point.index), own.kind == Kind::box_pin ? "box pin"
                                                 : own.kind == Kind::loop  ? "loop"
                                                 : point.role == data      ? "data"
                                                 : point.role == clock     ? "clock"
                                                 : point.role == initial   ? "initial value"
                                                 : own.has_edge()          ? "reset"
                                                                           : "gate"};
  }

  /// `nodes` holds the values in the row of its counterexample.
  FailingPoint explained(const Point& point, const Row& nodes) {
    const auto high = [&](Signal s) {
      return (value_of(nodes, s) >> point.counterexample.lane & 1) != 0;
    };
    FailingPoint result{named(point), high(point.own) ? '1' : '0', high(point.image) ? '1' : '0'};
    if (point.role == Point::Role::output) {
      if (high(trial_.outputs[point.index].golden.floating)) result.golden = 'z';
      if (high(trial_.outputs[point.index].revised.value().floating)) result.revised = 'z';
    } else {
      const Signal image = trial_.relation[point.index].value();
      const Register& own = trial_.registers[point.index];
      const std::optional<std::size_t> at = product_.register_at(image.node());
      const Register other =
          at ? trial_.registers[*at] : Register{.initial = Circuit::Initial::zero};
      if (point.role == Point::Role::initial) {
        result.golden = "01x"[static_cast<int>(own.initial)];
        result.revised = (image.negated() ? "10x" : "01x")[static_cast<int>(other.initial)];
      }
      if (result.pin == "reset" &&
          high(high(own.force) ? own.next : other.next.negated_if(image.negated()))) {
        result.pin = "set";
      }
    }
    for (const Node node : justifier_(point, nodes)) {
      const bool value = high(Signal(node));
      const std::optional<std::size_t> at = product_.register_at(node);
      if (!at) {
        if (Signal(node) != product_.z)
          result.inputs.push_back({product_.input_names[node - 1], value});
      } else if (const std::optional<std::size_t> ours = partner_[*at]) {
        result.registers.push_back(
            {product_.register_name(*ours), value != trial_.relation[*ours].value().negated()});
      } else {
        (product_.is_golden(*at) ? result.registers : result.revised_registers)
            .push_back({product_.register_name(*at), value});
      }
    }
    return result;
  }

 private:
  const Trial& trial_;
  const Product& product_;
  std::vector<std::string> output_names_;
  Justifier justifier_;
  /// For a register of REVISED, the first of GOLDEN's whose image it is.
  std::vector<std::optional<std::size_t>> partner_;
};

}  // namespace

// A gate that is 1 needs both its fanins, and one that is 0 needs one: one that is needed already,
// or else the shallower.
std::vector<Node> Justifier::operator()(const Point& point, const Row& nodes) {
  const auto high = [&](Signal s) {
    return (value_of(nodes, s) >> point.counterexample.lane & 1) != 0;
  };
  ++visits_;
  std::vector<Node> inputs;
  for (std::vector<Signal> open = {point.care, point.own, point.image}; !open.empty();) {
    const Node node = open.back().node();
    open.pop_back();
    if (node == 0 || std::exchange(visit_[node], visits_) == visits_) continue;
    if (!graph_.is_gate(node)) {
      inputs.push_back(node);
      continue;
    }
    const auto [left, right] = graph_.gate(node);
    if (high(Signal(node))) {
      open.insert(open.end(), {left, right});
    } else {
      open.push_back(high(left) || (!high(right) && visit_[right.node()] == visits_) ? right
                                                                                     : left);
    }
  }
  std::ranges::sort(inputs);
  return inputs;
}

void list_points(const Trial& trial, const Patterns& patterns,
                 const std::vector<std::size_t>& always_x, CheckResult& result) {
  Explainer explainer(trial);
  std::vector<Point> failing;
  std::map<std::size_t, std::vector<std::size_t>> in_row;
  for (const Point& point : trial.points) {
    if (point.role == Point::Role::output && std::ranges::binary_search(always_x, point.index))
      continue;
    if (point.status == Status::refuted) {
      in_row[point.counterexample.row].push_back(failing.size());
      failing.push_back(point);
    } else {
      (point.status == Status::proved ? result.proved : result.unproved)
          .push_back(explainer.named(point));
    }
  }
  // What was found is told in full, even past a limit.
  Budget unlimited;
  result.failing.resize(failing.size());
  for (const auto& [row, points] : in_row) {
    const Row nodes = simulated(trial.graph, patterns.rows[row], unlimited);
    for (const std::size_t at : points)
      result.failing[at] = explainer.explained(failing[at], nodes);
  }
  std::set<std::pair<std::string, std::string_view>> buses;
  std::vector<Point> chosen;
  std::vector<std::size_t> places;
  for (std::size_t at = 0; at < failing.size() && buses.size() < most_buses_with_suspects; ++at) {
    const auto& [name, pin] = static_cast<const CheckPoint&>(result.failing[at]);
    if (!buses.emplace(name.substr(0, name.rfind('[')), pin).second) continue;
    chosen.push_back(failing[at]);
    places.push_back(at);
  }
  if (chosen.empty()) return;
  std::vector<std::vector<Suspect>> suspects = find_suspects(trial, chosen, patterns);
  for (std::size_t at = 0; at < places.size(); ++at)
    result.failing[places[at]].suspects = std::move(suspects[at]);
}

}  // namespace boolmatch::checking
