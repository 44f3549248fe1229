#include "circuits/check/product.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/core/text.hpp"

namespace boolmatch::checking {
namespace {

/// Clock gates behind more than so many others stay as they are. The verifier has the same limit.
constexpr unsigned deepest_gate = 8;

/// For each of these ports of GOLDEN, its partner among those of REVISED.
std::vector<std::optional<std::size_t>> partners(std::span<const std::string> ours,
                                                 std::span<const std::string> theirs,
                                                 const CheckEvidence& question) {
  std::unordered_map<std::string_view, std::size_t> named;
  for (std::size_t at = 0; at < theirs.size(); ++at) named.emplace(theirs[at], at);
  std::unordered_map<std::string_view, std::string_view> locked;
  std::unordered_set<std::string_view> taken;
  for (const auto& [of_golden, of_revised] : question.locks) {
    locked.emplace(of_golden, of_revised);
    taken.insert(of_revised);
  }
  std::vector<std::optional<std::size_t>> result;
  for (const std::string& name : ours) {
    const auto lock = locked.find(name);
    const auto found = lock != locked.end()   ? named.find(lock->second)
                       : taken.contains(name) ? named.end()
                                              : named.find(name);
    result.push_back(found == named.end() ? std::nullopt : std::optional(found->second));
  }
  return result;
}

/// A clock as an input and an enable.
struct Gated {
  Signal clock;
  Signal enable;
};

// A latch that is open just while `a` is 0 cannot change while it is 1. So `a AND latch` rises when
// `a` does, if the latch's data was 1 just before.
std::optional<Gated> as_gated(Product& product, Signal clock, unsigned depth) {
  const Node node = clock.node();
  if (!product.graph.is_gate(node)) {
    return product.is_port(node) ? std::optional(Gated{clock, !Signal()}) : std::nullopt;
  }
  if (clock.negated() || depth == deepest_gate) return std::nullopt;
  const auto [left, right] = product.graph.gate(node);
  for (const auto& [a, held] : {std::pair{left, right}, std::pair{right, left}}) {
    const std::optional<std::size_t> at = product.register_at(held.node());
    if (!at) continue;
    const Register& latch = product.registers[*at];
    if (latch.kind != Kind::storage || latch.has_edge() || latch.force != !a ||
        std::max({latch.unknown.next, latch.unknown.clock, latch.unknown.force}) != Signal()) {
      continue;
    }
    if (std::optional<Gated> gated = as_gated(product, a, depth + 1)) {
      gated->enable = product.graph.both(gated->enable, latch.next.negated_if(held.negated()));
      return gated;
    }
  }
  return std::nullopt;
}

}  // namespace

Product::Product(const CheckEvidence& asked) : question(asked) {
  z = add_input({});
  implicit_clock = add_input("(the clock)");
  join_inputs();
  for (const std::size_t side : {golden, revised}) {
    const std::vector<std::string> names = chip(side).circuit.source_names();
    for (const Circuit::Latch& latch : chip(side).circuit.latches()) {
      register_names_.push_back(names[sources[side].size()]);
      sources[side].push_back(graph.add_input());
      registers.push_back(
          {.state = sources[side].back(), .initial = latch.initial, .kind = latch.kind});
    }
  }
  const std::vector<Output> of_golden = add_logic(golden);
  join_outputs(of_golden, add_logic(revised));
  if (question.ignore_initial_values) drop_initial_values();
  refuse_held_clocks();
  find_resets();
  unfolded = registers;
  fold_clock_gates();
  place_implicit_clock();
  mark_live();
}

std::optional<std::size_t> Product::register_at(Node node) const {
  const std::size_t at = node - 1 - input_names.size();
  return at < registers.size() ? std::optional(at) : std::nullopt;
}

bool Product::starts_as(std::size_t at, Signal image) const {
  using enum Circuit::Initial;
  if (registers[at].initial == unknown) return is_golden(at);
  const std::optional<std::size_t> other = register_at(image.node());
  const Circuit::Initial start = other ? registers[*other].initial : zero;
  return start != unknown && (start == registers[at].initial) != image.negated();
}

Signal Product::add_input(std::string name) {
  input_names.push_back(std::move(name));
  return graph.add_input();
}

void Product::join_inputs() {
  std::array<std::vector<std::string>, 2> names;
  for (const std::size_t side : {golden, revised}) {
    names[side] = chip(side).circuit.source_names();
    names[side].resize(chip(side).input_ports());
  }
  std::unordered_map<std::string_view, bool> held;
  for (const NamedValue& hold : question.holds) held.emplace(hold.name, hold.value);
  // A name that both designs have is GOLDEN's.
  auto held_in_revised = held;
  for (const std::string& name : names[golden]) held_in_revised.erase(name);
  const auto hold = [](const auto& values, const std::string& name) {
    const auto found = values.find(name);
    return found == values.end() ? std::nullopt : std::optional(Signal::constant(found->second));
  };
  std::vector<std::optional<Signal>> known;
  for (const std::string& name : names[revised]) known.push_back(hold(held_in_revised, name));
  for (const auto partner : partners(names[golden], names[revised], question)) {
    const std::string& name = names[golden][sources[golden].size()];
    const std::optional<Signal> value =
        partner && known[*partner] ? known[*partner] : hold(held, name);
    sources[golden].push_back(value ? *value : add_input(name));
    if (partner) known[*partner] = sources[golden].back();
  }
  for (const std::optional<Signal>& value : known) {
    sources[revised].push_back(value ? *value : add_input(names[revised][sources[revised].size()]));
  }
  sources[golden].resize(chip(golden).circuit.inputs().size());
  for (const std::size_t line : chip(revised).x_lines) {
    const Origin origin = chip(revised).origin(line);
    sources[revised].push_back(add_input(concat("(the x at ", origin.file, ':', origin.line, ')')));
  }
}

std::vector<Output> Product::add_logic(std::size_t side) {
  const Circuit& circuit = chip(side).circuit;
  std::vector<Output> ports;
  std::vector<Signal*> signals;
  for (const Circuit::Pin& pin : circuit.outputs()) {
    ports.push_back({pin.signal, pin.floating, chip(side).unknown_outputs[ports.size()]});
  }
  for (Output& port : ports)
    signals.insert(signals.end(), {&port.value, &port.floating, &port.open});
  if (side == golden) {
    for (const Signal unknown : chip(side).unknown_outputs) outputs.push_back({.unknown = unknown});
    for (OutputPair& pair : outputs) signals.push_back(&pair.unknown);
  }
  for (std::size_t l = 0; l < circuit.latches().size(); ++l) {
    const Circuit::Latch& latch = circuit.latches()[l];
    Register& own = registers[first(side) + l];
    own.next = latch.next;
    own.force = latch.force;
    own.clock = latch.clock.value_or(circuit.clock.value_or(Signal()));
    if (side == golden) own.unknown = chip(side).unknown_latches[l];
    own.open = chip(side).unknown_latches[l].next;
    signals.push_back(&own.open);
    std::ranges::copy(own.signals(), std::back_inserter(signals));
  }
  redirect(signals, [&](auto roots) { return graph.add_instance(circuit, sources[side], roots); });
  for (std::size_t l = 0; l < circuit.latches().size(); ++l) {
    Register& own = registers[first(side) + l];
    own.has_implicit_clock = !circuit.latches()[l].clock && !circuit.clock;
    if (own.has_implicit_clock) own.clock = implicit_clock;
  }
  return ports;
}

void Product::join_outputs(const std::vector<Output>& of_golden,
                           const std::vector<Output>& of_revised) {
  const auto ports = [&](std::size_t side, bool are_inputs) {
    const Circuit& circuit = chip(side).circuit;
    std::vector<std::string> names = are_inputs ? circuit.source_names() : circuit.sink_names();
    names.resize(are_inputs ? chip(side).input_ports() : circuit.outputs().size());
    return names;
  };
  const std::vector<std::string> names = ports(golden, false);
  const auto partner = partners(names, ports(revised, false), question);
  const auto own_input = partners(names, ports(golden, true), {});
  const auto other_input = partners(names, ports(revised, true), question);
  std::vector<bool> compared(of_revised.size());
  for (std::size_t j = 0; j < outputs.size(); ++j) {
    outputs[j].golden = of_golden[j];
    if (const std::optional<std::size_t> other = partner[j]) {
      outputs[j].revised = of_revised[*other];
      outputs[j].partner = other;
      compared[*other] = true;
    } else if (own_input[j] && other_input[j]) {
      // A bidirectional port that REVISED never drives.
      outputs[j].revised = Output{Signal(), !Signal()};
    }
  }
  const std::vector<std::string> others = ports(revised, false);
  for (std::size_t k = 0; k < others.size(); ++k) {
    if (!compared[k]) extra_outputs.push_back(others[k]);
  }
}

void Product::find_resets() {
  if (question.resets.empty()) return;
  // A name that both designs have is GOLDEN's.
  std::unordered_map<std::string, Signal> inputs;
  for (const std::size_t side : {golden, revised}) {
    const std::vector<std::string> names = chip(side).circuit.source_names();
    for (std::size_t i = 0; i < chip(side).input_ports(); ++i)
      inputs.emplace(names[i], sources[side][i]);
  }
  for (const auto& [name, value] : question.resets) {
    const Signal active = inputs.at(name).negated_if(!value);
    if (active.node() == 0) {
      throw InputError(
          message_of(OptionName{"hold"}, " is on ", quoted(name), ", which is a reset"));
    }
    const auto is_clocked = [&](const Register& flop) {
      return flop.clock.node() == active.node();
    };
    if (std::ranges::any_of(registers, is_clocked)) {
      throw InputError(
          message_of(OptionName{"reset"}, " is on ", quoted(name), ", which is a clock"));
    }
    resets.push_back(active);
  }
}

void Product::drop_initial_values() {
  std::unordered_set<std::string_view> kept;
  for (std::size_t at = first(revised); at < end(revised); ++at) {
    if (registers[at].initial != Circuit::Initial::unknown) kept.insert(register_name(at));
  }
  for (std::size_t at = 0; at < end(golden); ++at) {
    if (registers[at].initial == Circuit::Initial::unknown || kept.contains(register_name(at)))
      continue;
    registers[at].initial = Circuit::Initial::unknown;
    ++dropped_initial_values;
  }
}

// A hold may pick a clock or shut a gate. One that stops a clock input, or all flops, would let the
// proof say nothing.
void Product::refuse_held_clocks() const {
  if (question.holds.empty()) return;
  for (const std::size_t side : {golden, revised}) {
    const Circuit& circuit = chip(side).circuit;
    std::optional<std::size_t> stopped;
    bool some_runs = false;
    for (std::size_t at = first(side); at < end(side); ++at) {
      const Circuit::Latch& latch = circuit.latches()[at - first(side)];
      some_runs |= registers[at].has_edge();
      if (!latch.has_edge() || registers[at].has_edge()) continue;
      stopped = at;
      if (circuit.is_gate(latch.clock.value_or(Signal()).node())) continue;
      some_runs = false;
      break;
    }
    if (!stopped || some_runs) continue;
    throw InputError(
        message_of(OptionName{"hold"}, " stops the clock of ", quoted(register_name(*stopped))));
  }
}

void Product::fold_clock_gates() {
  std::unordered_map<std::uint32_t, std::optional<Gated>> known;
  // Only flops change, and a gate's latch is none.
  for (Register& flop : registers) {
    if (!graph.is_gate(flop.clock.node()) || flop.unknown.clock != Signal()) continue;
    const auto [entry, is_new] = known.try_emplace(flop.clock.code());
    if (is_new) entry->second = as_gated(*this, flop.clock, 0);
    const std::optional<Gated> gated = entry->second;
    if (!gated) continue;
    const Signal takes = graph.either(flop.force, gated->enable);
    flop.clock = gated->clock;
    flop.next = graph.choose(takes, flop.next, flop.state);
    flop.unknown.next = graph.both(flop.unknown.next, graph.either(takes, flop.unknown.force));
  }
}

// Beside a design with one clock, it is that.
void Product::place_implicit_clock() {
  std::optional<Signal> only;
  for (const Register& flop : registers) {
    if (!flop.has_edge() || flop.clock == implicit_clock) continue;
    if (only.value_or(flop.clock) != flop.clock) return;
    only = flop.clock;
  }
  if (!only || !is_port(only->node())) return;
  for (std::size_t at = 0; at < registers.size(); ++at) {
    if (registers[at].has_implicit_clock) registers[at].clock = unfolded[at].clock = *only;
  }
}

void Product::mark_live() {
  std::vector<Signal> open;
  for (const auto& [ours, unknown, theirs, partner] : outputs) {
    open.insert(open.end(), {ours.value, ours.floating, unknown});
    if (theirs) open.insert(open.end(), {theirs->value, theirs->floating});
  }
  for (const Register& pin : registers) {
    if (pin.kind == Kind::box_pin) open.insert(open.end(), {pin.next, pin.unknown.next});
  }
  for (const Node node : sequential_cone(graph, registers, std::move(open))) {
    if (const std::optional<std::size_t> at = register_at(node)) registers[*at].live = true;
  }
}

std::vector<Node> sequential_cone(const Circuit& graph, std::span<const Register> registers,
                                  std::vector<Signal> roots) {
  const Node first = registers.empty() ? 0 : registers.front().state.node();
  std::vector<bool> seen(graph.size());
  std::vector<Node> nodes;
  while (!roots.empty()) {
    for (std::vector<Signal> open = std::exchange(roots, {}); !open.empty();) {
      const Node node = open.back().node();
      open.pop_back();
      if (seen[node]) continue;
      seen[node] = true;
      nodes.push_back(node);
      if (graph.is_gate(node)) {
        open.insert(open.end(), {graph.gate(node).left, graph.gate(node).right});
      } else if (node - first < registers.size()) {
        std::ranges::copy(registers[node - first].fanins(), std::back_inserter(roots));
      }
    }
  }
  return nodes;
}

}  // namespace boolmatch::checking
