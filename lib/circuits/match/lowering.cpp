#include "circuits/match/lowering.hpp"

#include <algorithm>

namespace boolmatch::wide {

Circuit lowered(const Circuit& circuit, bool own_clocks) {
  Circuit result;
  const Signal by_clock = result.add_input("(the clock)");
  const Signal by_force = result.add_input("(set or reset)");
  const Signal by_box = result.add_input("(the box)");
  const Signal z = result.add_input("(z)");
  const Signal implicit_clock = result.add_input("(the implicit clock)");
  std::vector<Signal> sources;
  for (const Circuit::Pin& input : circuit.inputs())
    sources.push_back(result.add_input(input.name));
  for (const Circuit::Latch& latch : circuit.latches()) {
    sources.push_back(result.add_latch(latch.name, latch.initial));
  }
  std::vector<Signal> roots = circuit.roots();
  roots.push_back(circuit.clock.value_or(Signal()));
  roots = result.add_instance(circuit, sources, roots);
  if (circuit.clock && !own_clocks) result.clock = roots.back();

  const std::size_t outputs = circuit.outputs().size();
  const auto controls = std::span(roots).subspan(2 * outputs + circuit.latches().size());
  for (std::size_t j = 0; j < outputs; ++j) {
    const Signal floating = roots[outputs + circuit.latches().size() + j];
    result.add_output(result.choose(floating, z, roots[j]), circuit.outputs()[j].name);
  }
  const auto mix = [&](std::size_t latch, Signal next, Signal selector, Signal part) {
    result.set_next_state(latch, result.differ(next, result.both(selector, part)));
    return result.latches()[latch].next;
  };
  for (std::size_t l = 0; l < circuit.latches().size(); ++l) {
    const Circuit::Latch& latch = circuit.latches()[l];
    const Signal force = controls[2 * l + 1];
    Signal next = roots[outputs + l];
    if (!latch.has_edge() && latch.kind != Circuit::Control::Kind::box_pin) {
      next = result.choose(force, next, result.latches()[l].state);
    }
    const Signal shared_clock = circuit.clock ? roots.back() : implicit_clock;
    if (own_clocks) next = mix(l, next, by_clock, latch.clock ? controls[2 * l] : shared_clock);
    mix(l, next, by_force, force);
    if (latch.kind == Circuit::Control::Kind::loop) result.set_control(l, latch);
  }
  // Pins that pair have first pins that pair, and so a box stays together.
  for (const Circuit::Box& box : circuit.boxes()) {
    for (std::size_t l = box.first; l < box.first + box.pins.size(); ++l) {
      mix(l, result.latches()[l].next, by_box, result.latches()[box.first].state);
    }
    result.add_box(box);
  }
  return result;
}

CircuitMatchOptions lowered(CircuitMatchOptions options) {
  for (Lock& lock : options.locked_inputs) {
    lock.f_pin += selectors;
    lock.g_pin += selectors;
  }
  for (unsigned pin = 0; pin < selectors; ++pin) options.locked_inputs.push_back({pin, pin});
  return options;
}

CircuitMatchResult raised(CircuitMatchResult result) {
  for (std::optional<Wiring>* wiring : {&result.wiring, &result.candidate, &result.another}) {
    if (!*wiring) continue;
    std::vector<Connection>& in = (*wiring)->in;
    in.erase(in.begin(), in.begin() + selectors);
    for (Connection& driver : in) driver.pin -= driver.is_pin() ? selectors : 0;
  }
  const auto raise = [](std::vector<std::size_t>& pins) {
    std::erase_if(pins, [](std::size_t pin) { return pin < selectors; });
    for (std::size_t& pin : pins) pin -= selectors;
  };
  raise(result.free_inputs);
  std::ranges::for_each(result.interchangeable_inputs, raise);
  std::erase_if(result.interchangeable_inputs, [](const auto& set) { return set.size() < 2; });
  // Without the selectors' values, these would not show the difference.
  for (Leftover& leftover : result.leftovers) leftover.input.clear();
  if (result.reason && !result.reason->input.empty()) {
    result.reason = Reason{"search", result.reason->text};
  }
  return result;
}

}  // namespace boolmatch::wide
