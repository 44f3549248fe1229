#include "circuits/match/problem.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "base/core/contract.hpp"
#include "base/core/text.hpp"

namespace boolmatch::wide {
namespace {

enum Group : std::uint32_t { starts_known = 1, starts_high, starts_unknown, loop, first_box_pin };

std::size_t width(const Circuit& circuit) {
  return circuit.inputs().size() + circuit.latches().size();
}

Net padded(const Circuit& circuit, const Circuit& other) {
  return {circuit, identity(width(circuit)), std::max(width(circuit), width(other))};
}

std::vector<Connection> by_name(const std::vector<std::string>& wanted,
                                const std::vector<std::string>& offered) {
  std::unordered_map<std::string_view, Connection> pins;
  for (std::size_t at = 0; at < offered.size(); ++at) {
    const auto [place, fresh] = pins.emplace(offered[at], Connection::to(at));
    if (!fresh) place->second = Connection::open();
  }
  std::vector<Connection> result;
  for (const std::string& name : wanted) {
    const auto place = pins.find(name);
    result.push_back(place == pins.end() ? Connection::open()
                                         : std::exchange(place->second, Connection::open()));
  }
  return result;
}

void check_locks(const std::vector<Lock>& locks, Both<std::size_t> pins) {
  Both<std::vector<bool>> used = {std::vector<bool>(pins[side_f]), std::vector<bool>(pins[side_g])};
  for (const Lock lock : locks) {
    require(lock.f_pin < pins[side_f] && lock.g_pin < pins[side_g], "match",
            "locks on pins that exist");
    require(!used[side_f][lock.f_pin] && !used[side_g][lock.g_pin], "match",
            "each pin in at most one lock");
    used[side_f][lock.f_pin] = used[side_g][lock.g_pin] = true;
  }
}

}  // namespace

Problem::Problem(const Circuit& f, const Circuit& g, const CircuitMatchOptions& options,
                 std::size_t reserved)
    : circuits{&f, &g},
      nets{padded(f, g), padded(g, f)},
      equivalence(options.equivalence),
      partial(options.partial),
      tie(options.tie),
      reserved_(reserved),
      groups_(first_box_pin) {
  check_locks(options.locked_inputs, {inputs(), inputs()});
  check_locks(options.locked_outputs,
              {nets[side_f].outputs().size(), nets[side_g].outputs().size()});
  assign_roles();
  count_registers();
  if (!obstacle) apply_locks(options);
}

std::size_t Problem::sources(std::size_t side) const { return width(*circuits[side]); }

bool Problem::locked(Pin f_input) const {
  return input_roles[side_f][f_input].group >= first_lock_;
}

std::optional<Pin> Problem::next_state(std::size_t side, Pin input) const {
  const Circuit& circuit = *circuits[side];
  if (input < circuit.inputs().size() || input >= width(circuit)) return std::nullopt;
  return static_cast<Pin>(input - circuit.inputs().size() + circuit.outputs().size());
}

std::optional<Pin> Problem::state(std::size_t side, Pin output) const {
  const Circuit& circuit = *circuits[side];
  if (output < circuit.outputs().size()) return std::nullopt;
  return static_cast<Pin>(output - circuit.outputs().size() + circuit.inputs().size());
}

void Problem::assign_roles() {
  const bool fixed_inputs = equivalence == Equivalence::p;
  std::map<std::pair<std::string, std::vector<std::string>>, std::uint32_t> first_group;
  for (const std::size_t side : both_sides) {
    const Circuit& circuit = *circuits[side];
    input_roles[side].assign(inputs(), {plain, fixed_inputs});
    output_roles[side].assign(circuit.outputs().size(), {plain, equivalence != Equivalence::npn});
    std::size_t input = circuit.inputs().size();
    for (const Circuit::Latch& latch : circuit.latches()) {
      const bool high = latch.initial == Circuit::Initial::one;
      Role role = {high && fixed_inputs ? starts_high : starts_known, true, high};
      if (latch.initial == Circuit::Initial::unknown) role = {starts_unknown, fixed_inputs};
      if (latch.kind == Circuit::Control::Kind::loop) role = {loop, fixed_inputs};
      input_roles[side][input++] = role;
      output_roles[side].push_back(role);
    }
    for (const Circuit::Box& box : circuit.boxes()) {
      const auto [first, is_new] = first_group.try_emplace({box.type, box.pins}, groups_);
      groups_ += is_new ? box.pins.size() : 0;
      for (std::uint32_t pin = 0; pin < box.pins.size(); ++pin) {
        input_roles[side][circuit.inputs().size() + box.first + pin] =
            output_roles[side][circuit.outputs().size() + box.first + pin] = {first->second + pin,
                                                                              true};
      }
    }
  }
  first_lock_ = groups_;
}

void Problem::count_registers() {
  const auto compare = [&](std::string_view what, auto counted) {
    const auto of_f = std::ranges::count_if(input_roles[side_f], counted);
    const auto of_g = std::ranges::count_if(input_roles[side_g], counted);
    if (obstacle || of_f == of_g) return;
    obstacle = Reason{"pin-counts", concat("the numbers of ", what, " differ: ", of_f, " in F and ",
                                           of_g, " in G")};
  };
  std::set<std::uint32_t> compared;
  for (const std::size_t side : both_sides) {
    for (const Circuit::Box& box : circuits[side]->boxes()) {
      const std::uint32_t group =
          input_roles[side][circuits[side]->inputs().size() + box.first].group;
      if (!compared.insert(group).second) continue;
      compare(concat("black boxes ", box.type), [&](Role role) { return role.group == group; });
    }
  }
  compare("cuts in loops", [](Role role) { return role.group == loop; });
  compare("flops", [](Role role) { return role.group != plain && role.group < loop; });
  compare("flops without an initial value", [](Role role) { return role.group == starts_unknown; });
  compare("flops that start at 1", [](Role role) { return role.group == starts_high; });
}

void Problem::lock_inputs(Pin f_pin, Pin g_pin, bool negated) {
  if (obstacle) return;
  if (!fits(input_roles[side_f][f_pin], input_roles[side_g][g_pin], negated)) {
    const auto name = [&](std::size_t side, Pin pin) {
      return pin < width(*circuits[side]) ? circuits[side]->source_names()[pin] : "an unused input";
    };
    obstacle =
        Reason{"search", concat(name(side_f, f_pin), " of F must pair with ", name(side_g, g_pin),
                                " of G, which an initial value, a clock edge or a lock forbids")};
    return;
  }
  const Both<Pin> pins = {f_pin, g_pin};
  for (const std::size_t side : both_sides) {
    const Role role = {groups_, true, side == side_f && negated};
    input_roles[side][pins[side]] = role;
    if (const auto next = next_state(side, pins[side])) output_roles[side][*next] = role;
  }
  ++groups_;
}

void Problem::apply_locks(const CircuitMatchOptions& options) {
  constexpr const char* alike = "locks that pair latches with latches only";
  for (const auto [f_pin, g_pin] : options.locked_inputs) {
    require(next_state(side_f, f_pin).has_value() == next_state(side_g, g_pin).has_value(), "match",
            alike);
    lock_inputs(f_pin, g_pin, false);
  }
  for (const auto [f_pin, g_pin] : options.locked_outputs) {
    const std::optional<Pin> f_state = state(side_f, f_pin);
    const std::optional<Pin> g_state = state(side_g, g_pin);
    require(f_state.has_value() == g_state.has_value(), "match", alike);
    if (f_state && g_state) {
      lock_inputs(*f_state, *g_state, false);
    } else {
      output_roles[side_f][f_pin] = output_roles[side_g][g_pin] = {groups_++, true};
    }
  }
  const Circuit& of_f = *circuits[side_f];
  const Circuit& of_g = *circuits[side_g];
  const std::optional<Pin> f_clock = of_f.clock_input();
  const std::optional<Pin> g_clock = of_g.clock_input();
  if (f_clock && g_clock)
    lock_inputs(*f_clock, *g_clock, of_f.clock->negated() != of_g.clock->negated());
}

bool Problem::allows_input(Pin f_input, Connection driver) const {
  if (!driver.is_pin()) return driver.is_constant() && may_tie(f_input);
  if (may_tie(f_input)) {
    return driver.pin >= reserved_ && !next_state(side_g, driver.pin) &&
           (!driver.negated || equivalence != Equivalence::p);
  }
  return fits(input_roles[side_f][f_input], input_roles[side_g][driver.pin], driver.negated);
}

bool Problem::allows_output(Pin g_output, Connection driver) const {
  const Role role = output_roles[side_g][g_output];
  if (tie && role.group == plain)
    return !state(side_f, driver.pin) && !(driver.negated && role.phased);
  return fits(output_roles[side_f][driver.pin], role, driver.negated);
}

bool Problem::allows(const Drivers& drivers) const {
  std::vector<bool> used(inputs());
  for (Pin i = 0; i < inputs(); ++i) {
    if (!allows_input(i, drivers[i])) return false;
    if (may_tie(i)) continue;
    if (used[drivers[i].pin]) return false;
    used[drivers[i].pin] = true;
  }
  return true;
}

Drivers Problem::complete(Drivers wanted) const {
  std::vector<bool> used(inputs());
  for (Pin i = 0; i < inputs(); ++i) {
    Connection& driver = wanted[i];
    if (driver.is_pin() && !allows_input(i, driver)) driver.negated = !driver.negated;
    if (!allows_input(i, driver) || (!may_tie(i) && used[driver.pin])) driver = Connection::open();
    // A tied input may share the driver of a locked one, but does not take it away.
    if (driver.is_pin() && input_roles[side_f][i].group == input_roles[side_g][driver.pin].group) {
      used[driver.pin] = true;
    }
  }
  std::map<std::uint32_t, Pins> spare;
  for (auto pin = static_cast<Pin>(inputs()); pin-- > 0;) {
    if (!used[pin]) spare[input_roles[side_g][pin].group].push_back(pin);
  }
  for (Pin i = 0; i < inputs(); ++i) {
    if (!wanted[i].is_open()) continue;
    const Role role = input_roles[side_f][i];
    Pins& pins = spare[role.group];
    wanted[i] = Connection::to(pins.back(), role.phase != input_roles[side_g][pins.back()].phase);
    pins.pop_back();
  }
  return wanted;
}

Wiring Problem::namesakes() const {
  const Circuit& f = *circuits[side_f];
  const Circuit& g = *circuits[side_g];
  Wiring wiring;
  wiring.in = by_name(f.source_names(), g.source_names());
  wiring.in.resize(inputs());
  wiring.out = by_name(g.sink_names(), f.sink_names());
  return wiring;
}

}  // namespace boolmatch::wide
