// Building a circuit: pins, structurally hashed gates and names.
#include "boolmatch/circuit.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "base/core/contract.hpp"
#include "base/core/text.hpp"

namespace boolmatch {

Signal Circuit::add_source() {
  if (gates_.size() >= std::numeric_limits<Node>::max() / 2) {
    throw std::length_error("a circuit holds at most 2^31 nodes");
  }
  gates_.emplace_back();
  return Signal(size() - 1);
}

Signal Circuit::add_input(std::string pin_name) {
  return inputs_.emplace_back(Pin{std::move(pin_name), add_source()}).signal;
}

void Circuit::add_output(Signal signal, std::string pin_name, Signal floating) {
  require(std::max(signal, floating).node() < size(), "Circuit::add_output",
          "a signal of this circuit");
  outputs_.push_back({std::move(pin_name), signal, floating});
}

Signal Circuit::add_latch(std::string latch_name, Initial initial) {
  const Signal state = add_source();
  latches_.push_back({{}, std::move(latch_name), state, state, initial});
  return state;
}

void Circuit::set_next_state(std::size_t latch, Signal next) {
  require(latch < latches_.size() && next.node() < size(), "Circuit::set_next_state",
          "a latch and a signal of this circuit");
  latches_[latch].next = next;
}

void Circuit::set_control(std::size_t latch, const Control& control) {
  require(latch < latches_.size() && latches_[latch].kind != Control::Kind::box_pin &&
              std::max(control.clock.value_or(Signal()), control.force).node() < size(),
          "Circuit::set_control", "a latch that is no box's, and signals of this circuit");
  require(control.kind == Control::Kind::storage ||
              control == Control{Signal(), !Signal(), Control::Kind::loop},
          "Circuit::set_control", "storage, or a loop with the clock 0 and the force 1");
  static_cast<Control&>(latches_[latch]) = control;
}

void Circuit::drop_initial_values() {
  for (Latch& latch : latches_) latch.initial = Initial::unknown;
}

void Circuit::add_box(Box box) {
  require(!box.pins.empty() && box.first < latches_.size() &&
              box.pins.size() <= latches_.size() - box.first,
          "Circuit::add_box", "a latch for each pin");
  for (Latch& pin : std::span(latches_).subspan(box.first, box.pins.size())) {
    require(pin.kind != Control::Kind::box_pin, "Circuit::add_box", "latches of no other box");
    static_cast<Control&>(pin) = {Signal(), Signal(), Control::Kind::box_pin};
    pin.initial = Initial::unknown;
  }
  boxes_.push_back(std::move(box));
}

bool Circuit::is_plain() const {
  return std::ranges::all_of(latches_, [](const Control& own) { return own == Control{}; }) &&
         std::ranges::all_of(outputs_, [](const Pin& pin) { return pin.floating == Signal(); });
}

bool Circuit::has_own_clocks() const {
  return std::ranges::any_of(latches_, [](const Control& own) { return own.clock.has_value(); });
}

Node& Circuit::slot_of(Gate gate) {
  const std::uint64_t key = std::uint64_t{gate.left.code()} << 32 | gate.right.code();
  const std::uint64_t hash = (key ^ key >> 29) * 0x9e3779b97f4a7c15;
  for (std::size_t at = hash >> 32;; ++at) {
    Node& slot = slots_[at & (slots_.size() - 1)];
    if (slot == 0 || (gates_[slot].left == gate.left && gates_[slot].right == gate.right)) {
      return slot;
    }
  }
}

Signal Circuit::both(Signal a, Signal b) {
  if (a > b) std::swap(a, b);
  require(b.node() < size(), "Circuit::both", "signals of this circuit");
  if (a == Signal::constant(false) || a == !b) return Signal::constant(false);
  if (a == Signal::constant(true) || a == b) return b;
  if (2 * gates() >= slots_.size()) {
    slots_.assign(std::max<std::size_t>(64, 2 * slots_.size()), 0);
    for (Node node = 0; node < size(); ++node) {
      if (is_gate(node)) slot_of(gates_[node]) = node;
    }
  }
  Node& slot = slot_of({a, b});
  if (slot == 0) {
    slot = add_source().node();
    gates_.back() = {a, b};
  }
  return Signal(slot);
}

Signal Circuit::choose(Signal condition, Signal then, Signal otherwise) {
  if (then == otherwise) return then;
  const Signal taken = both(condition, then);
  return either(taken, both(!condition, otherwise));
}

std::optional<std::size_t> Circuit::clock_input() const {
  for (std::size_t i = 0; clock && !latches_.empty() && i < inputs_.size(); ++i) {
    if (inputs_[i].signal.node() == clock->node()) return i;
  }
  return std::nullopt;
}

Signal Circuit::all_of(std::vector<Signal> signals) {
  if (signals.empty()) return Signal::constant(true);
  for (std::size_t at = 0; at + 1 < signals.size(); at += 2) {
    signals.push_back(both(signals[at], signals[at + 1]));
  }
  return signals.back();
}

std::vector<Signal> Circuit::add_instance(const Circuit& other, std::span<const Signal> drivers) {
  return add_instance(other, drivers, other.sinks());
}

std::vector<Signal> Circuit::add_instance(const Circuit& other, std::span<const Signal> drivers,
                                          std::vector<Signal> roots) {
  const std::vector<Signal> driven = other.sources();
  require(&other != this && drivers.size() == driven.size(), "Circuit::add_instance",
          "another circuit, and a driver for each of its sources");
  std::vector<Signal> copies(other.size());
  const auto copy_of = [&](Signal s) { return copies[s.node()].negated_if(s.negated()); };
  for (std::size_t i = 0; i < driven.size(); ++i) copies[driven[i].node()] = drivers[i];
  const std::vector<bool> live = other.cone(roots);
  for (Node node = 0; node < other.size(); ++node) {
    if (!live[node] || !other.is_gate(node)) continue;
    copies[node] = both(copy_of(other.gate(node).left), copy_of(other.gate(node).right));
  }
  std::ranges::transform(roots, roots.begin(), copy_of);
  return roots;
}

std::vector<Signal> Circuit::sources() const {
  std::vector<Signal> signals;
  signals.reserve(inputs_.size() + latches_.size());
  for (const Pin& input : inputs_) signals.push_back(input.signal);
  for (const Latch& latch : latches_) signals.push_back(latch.state);
  return signals;
}

std::vector<Signal> Circuit::sinks() const {
  std::vector<Signal> signals;
  signals.reserve(outputs_.size() + latches_.size());
  for (const Pin& output : outputs_) signals.push_back(output.signal);
  for (const Latch& latch : latches_) signals.push_back(latch.next);
  return signals;
}

std::vector<Signal> Circuit::roots() const {
  std::vector<Signal> signals = sinks();
  for (const Pin& output : outputs_) signals.push_back(output.floating);
  for (const Latch& latch : latches_) {
    signals.insert(signals.end(), {latch.clock.value_or(Signal()), latch.force});
  }
  return signals;
}

namespace {

template <class Pins>
void append_names(std::vector<std::string>& names, const Pins& pins, char letter) {
  for (std::size_t at = 0; at < pins.size(); ++at) {
    names.push_back(pins[at].name.empty() ? concat(letter, at) : pins[at].name);
  }
}

}  // namespace

std::vector<std::string> Circuit::source_names() const {
  std::vector<std::string> names;
  append_names(names, inputs_, 'x');
  append_names(names, latches_, 'l');
  return names;
}

std::vector<std::string> Circuit::sink_names() const {
  std::vector<std::string> names;
  append_names(names, outputs_, 'f');
  if (outputs_.size() == 1 && outputs_.front().name.empty()) names.front().resize(1);
  append_names(names, latches_, 'l');
  return names;
}

std::vector<bool> Circuit::cone(std::span<const Signal> roots) const {
  std::vector<bool> inside(size());
  for (const Signal root : roots) {
    require(root.node() < size(), "Circuit::cone", "signals of this circuit");
    inside[root.node()] = true;
  }
  for (Node node = size(); node-- > 0;) {
    if (!inside[node] || !is_gate(node)) continue;
    inside[gates_[node].left.node()] = true;
    inside[gates_[node].right.node()] = true;
  }
  return inside;
}

void Circuit::name_net(Signal signal, std::string net_name) {
  require(signal.node() < size(), "Circuit::name_net", "a signal of this circuit");
  net_of_.resize(std::max<std::size_t>(net_of_.size(), 2 * std::size_t{signal.node()} + 2));
  if (net_of_[signal.code()] != 0) return;
  nets_.push_back({std::move(net_name), signal});
  net_of_[signal.code()] = static_cast<std::uint32_t>(nets_.size());
}

const Circuit::Pin* Circuit::net(Node node) const {
  const std::size_t plain = 2 * std::size_t{node};
  if (plain >= net_of_.size()) return nullptr;
  // An absent net wraps around to the highest number.
  const std::uint32_t first = std::min(net_of_[plain] - 1, net_of_[plain + 1] - 1);
  return first < nets_.size() ? &nets_[first] : nullptr;
}

}  // namespace boolmatch
