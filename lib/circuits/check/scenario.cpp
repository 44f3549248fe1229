#include "circuits/check/scenario.hpp"

#include <map>
#include <set>

namespace boolmatch::checking {
namespace {

/// The pins of the boxes whose pairing is fixed by their names, or is the only one.
std::vector<std::pair<std::size_t, std::size_t>> sure_pins(const Product& product) {
  std::vector<std::pair<std::size_t, std::size_t>> pins;
  std::map<std::string_view, std::array<std::vector<const Circuit::Box*>, 2>> of_type;
  std::map<std::string_view, const Circuit::Box*> named;
  for (const std::size_t side : {golden, revised}) {
    for (const Circuit::Box& box : product.chip(side).circuit.boxes()) {
      of_type[box.type][side].push_back(&box);
      if (side == revised) named.emplace(box.name, &box);
    }
  }
  for (const Circuit::Box& box : product.chip(golden).circuit.boxes()) {
    const auto& [ours, theirs] = of_type[box.type];
    const Circuit::Box* other =
        ours.size() == 1 && theirs.size() == 1 ? theirs.front() : named[box.name];
    for (std::size_t pin = 0; other != nullptr && other->fits(box) && pin < box.pins.size();
         ++pin) {
      pins.emplace_back(box.first + pin, product.first(revised) + other->first + pin);
    }
  }
  return pins;
}

}  // namespace

Scenario::Scenario(const Product& of)
    : product(of),
      graph(with_inputs(of.graph.inputs().size())),
      sources(graph.sources()),
      registers(of.unfolded) {
  for (std::size_t j = 0; j < product.outputs.size(); ++j) {
    const OutputPair& pair = product.outputs[j];
    const Output theirs = pair.revised.value();
    probes.push_back({true,
                      j,
                      0,
                      {pair.golden.value, theirs.value},
                      {pair.golden.floating, theirs.floating},
                      pair.unknown});
  }
  std::vector<bool> is_driven(sources.size() + 1);
  for (Node node = 1; node <= sources.size(); ++node) is_driven[node] = product.is_port(node);
  for (const auto& [at, partner] : sure_pins(product)) {
    const Register& pin = registers[at];
    sources[pin.state.node() - 1] = registers[partner].state;
    is_driven[registers[partner].state.node()] = true;
    probes.push_back({false,
                      at,
                      partner - product.first(revised),
                      {pin.next, registers[partner].next},
                      {},
                      pin.unknown.next});
  }
  std::vector<Signal> clocks;
  for (const Register& one : registers) {
    if (one.kind != Kind::storage) continue;
    clocks.push_back(one.has_edge() ? one.clock : one.force);
  }
  std::vector<bool> is_clock = product.graph.cone(clocks);
  is_driven[product.implicit_clock.node()] = is_clock[product.implicit_clock.node()];
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (is_clock[i + 1]) is_clock[sources[i].node()] = true;
  }
  for (Node node = 1; node <= sources.size(); ++node) {
    if (!is_driven[node]) continue;
    Driver& driver = drivers.emplace_back(Driver{node, is_clock[node]});
    const auto reset = std::ranges::find(product.resets, node, &Signal::node);
    if (reset != product.resets.end()) driver.reset = !reset->negated();
  }
  add_logic();
}

void Scenario::add_logic() {
  std::vector<Signal*> signals;
  for (Probe& probe : probes) {
    for (const std::size_t side : {golden, revised})
      signals.insert(signals.end(), {&probe.value[side], &probe.floating[side]});
    signals.push_back(&probe.unknown);
  }
  std::vector<Signal> roots(signals.size());
  std::ranges::transform(signals, roots.begin(), [](const Signal* signal) { return *signal; });
  std::set<Signal> clocks;
  for (const Node node : sequential_cone(product.graph, registers, std::move(roots))) {
    const std::optional<std::size_t> at = product.register_at(node);
    if (!at || registers[*at].kind != Kind::storage) continue;
    running.push_back(*at);
    std::ranges::copy(registers[*at].signals(), std::back_inserter(signals));
    clocks.insert(registers[*at].clock);
  }
  std::vector<bool> is_running(registers.size());
  for (const std::size_t at : running) is_running[at] = true;
  for (std::size_t at = 0; at < registers.size(); ++at) {
    for (Signal* signal : registers[at].signals()) *signal = is_running[at] ? *signal : Signal();
  }
  is_simple = clocks.size() <= 1 && std::ranges::all_of(clocks, [&](Signal clock) {
                return clock == product.implicit_clock || product.is_port(clock.node());
              });
  clocks.erase(Signal());
  has_guessed_clock = clocks.size() > 1 && clocks.contains(product.implicit_clock);
  redirect(signals, [&](auto given) { return graph.add_instance(product.graph, sources, given); });
  for (auto& [at_output, index, partner, value, floating, unknown, wrong] : probes) {
    for (const std::size_t side : {golden, revised})
      value[side] = graph.both(value[side], !floating[side]);
    const Signal values_differ = graph.differ(value[golden], value[revised]);
    const Signal floats_differ = graph.differ(floating[golden], floating[revised]);
    wrong = graph.both(!unknown, graph.either(values_differ, floats_differ));
  }
}

}  // namespace boolmatch::checking
