// The pins, latches and don't-cares of a flat netlist.
#include <algorithm>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "formats/netlists/netlist_builder.hpp"
#include "formats/netlists/topology.hpp"

namespace boolmatch::formats {
namespace {

using Direction = Netlist::Direction;

// BLIF may name clocks that are no inputs. One edge of one is the implicit clock. Any more need
// pins.
void place_outside_clocks(Netlist& netlist) {
  std::unordered_set<Node> outside;
  for (const Netlist::Flop& flop : netlist.flops) {
    if (flop.clock && flop.clock_may_be_undriven) outside.insert(flop.clock->node());
  }
  for (const Netlist::Port& port : netlist.ports) {
    if (port.is_clock) outside.insert(netlist[port.bits].front().node());
  }
  std::erase_if(netlist.ports, [](const Netlist::Port& port) { return port.is_clock; });
  if (outside.empty()) return;
  for (const Netlist::Port& port : netlist.ports) {
    if (port.direction != Direction::output) outside.erase(netlist[port.bits].front().node());
  }
  for (const Netlist::Gate& gate : netlist.gates) outside.erase(gate.output.node());
  for (const Netlist::Flop& flop : netlist.flops) outside.erase(flop.output.node());
  const bool is_implicit = std::ranges::all_of(netlist.flops, [&](const Netlist::Flop& flop) {
    return !flop.level && flop.clock == netlist.flops.front().clock;
  });
  std::set<Node> placed;
  for (Netlist::Flop& flop : netlist.flops) {
    if (!flop.clock || !outside.contains(flop.clock->node())) continue;
    if (is_implicit) flop.clock.reset();
    if (is_implicit || !placed.insert(flop.clock->node()).second) continue;
    netlist.place.line = flop.line;
    const std::string& name = netlist.keep(netlist.name_of(flop.clock->node()));
    if (name == "NIL" || name.ends_with(".NIL")) {
      netlist.place.fail(
          "the falling edge of the clock NIL cannot be modelled beside other clocks");
    }
    netlist.add_port(name, Direction::input, Signal(flop.clock->node()));
  }
}

// Afterwards a flop is as `Circuit::Control` has it.
void merge_forces(Netlist& netlist) {
  for (Netlist::Flop& flop : netlist.flops) {
    netlist.place.line = flop.line;
    flop.next = netlist.choose(flop.force, flop.forced, flop.next);
    if (flop.level) flop.force = netlist.either(flop.force, flop.clock.value());
    if (flop.level) flop.clock = Signal();
  }
}

Netlist prepared(Netlist netlist, Deadline& deadline) {
  place_outside_clocks(netlist);
  merge_forces(netlist);
  tie_unassigned(netlist);
  join_drivers(netlist);
  split_bidirectional_ports(netlist);
  cut_loops(netlist, deadline);
  return netlist;
}

ParsedCircuit named_like(const Netlist& netlist) {
  ParsedCircuit circuit;
  circuit.file = netlist.place.file;
  circuit.model = netlist.name;
  return circuit;
}

class CircuitBuilder {
 public:
  CircuitBuilder(Netlist netlist, Deadline& deadline)
      : netlist_(prepared(std::move(netlist), deadline)),
        deadline_(deadline),
        circuit_(named_like(netlist_)),
        builder_(netlist_, circuit_, deadline) {}

  ParsedCircuit build() {
    for (const Netlist::Flop& flop : netlist_.flops) add_latch(flop);
    for (const Circuit::Box& box : netlist_.boxes) {
      for (std::size_t pin = 0; pin < box.pins.size(); ++pin) {
        circuit_.latches[box.first + pin].name = concat(box.name, '.', box.pins[pin]);
      }
    }
    circuit_.boxes = netlist_.boxes;
    for (const Netlist::Port& port : netlist_.ports) {
      if (port.direction != Direction::output) add_inputs(port);
    }
    for (const Netlist::Port& port : netlist_.ports) {
      if (port.direction == Direction::output) add_outputs(port, port.bits);
      if (netlist_.declares_ports) {
        circuit_.ports.push_back({std::string(port.name), port.direction, port.range});
      }
    }
    for (const Netlist::Port& port : netlist_.ports) add_outputs(port, port.driven);
    for (const Netlist::Flop& flop : netlist_.flops) connect_latch(flop);
    if (netlist_.dont_cares) add_dont_cares(*netlist_.dont_cares);
    set_initial_values();
    try {
      builder_.build_rest();
    } catch (const InputError& error) {
      // Synthesis tools leave such remains, and they change no output.
      circuit_.warnings.push_back(concat(error.what(), ", in logic that no output uses"));
    }
    for (Chip::Handle& handle : netlist_.handles) {
      if (const std::optional<Signal> signal = builder_.built(handle.signal)) {
        circuit_.handles.push_back({std::move(handle.path), *signal, handle.kind});
      }
    }
    return std::move(circuit_);
  }

 private:
  void add_inputs(const Netlist::Port& port) {
    for (std::size_t bit = 0; bit < port.bits.count; ++bit) {
      circuit_.inputs.push_back({port.pin_name(bit), circuit_.graph.add_input(), port.line});
      builder_.drive(netlist_[port.bits][bit], circuit_.inputs.back().signal, port.line);
    }
  }

  void add_outputs(const Netlist::Port& port, Netlist::Run bits) {
    for (std::size_t bit = 0; bit < bits.count; ++bit) {
      const Signal net = netlist_[bits][bit];
      ParsedCircuit::Pin open;
      const Signal value = builder_.build(net, port.line, open);
      const Signal floating = builder_.floating(before_cut(net, port.line));
      open.signal = circuit_.graph.both(open.signal, !floating);
      circuit_.dont_cares.push_back(open);
      circuit_.outputs.push_back(
          {.name = port.pin_name(bit), .signal = value, .line = port.line, .floating = floating});
    }
  }

  // A cut holds a value and no z, so a port on a loop floats as the cut's driver does.
  Signal before_cut(Signal port, std::size_t line) {
    if (cuts_.empty()) return port;
    if (gate_of_.empty()) gate_of_ = netlist_.gate_of_each_net();
    Signal net = port;
    while (!net.negated() && gate_of_[net.node()] != Netlist::no_gate) {
      const Netlist::Gate& gate = netlist_.gates[gate_of_[net.node()]];
      if (!gate.is_wire || gate.output.negated()) break;
      net = netlist_[gate.fanins].front();
    }
    const auto cut = cuts_.find(net.code());
    if (cut == cuts_.end()) return port;
    builder_.value_under_x(cut->second, line);
    return cut->second;
  }

  void add_latch(const Netlist::Flop& flop) {
    circuit_.latches.push_back({netlist_.name_of(flop.output.node()), circuit_.graph.add_input(),
                                flop.line, flop.initial});
    builder_.drive(flop.output, circuit_.latches.back().signal, flop.line);
    if (flop.kind == LatchKind::loop) cuts_.emplace(flop.output.code(), flop.next);
  }

  void connect_latch(const Netlist::Flop& flop) {
    circuit_.next_states.push_back(
        builder_.build(flop.next, flop.line, circuit_.dont_cares.emplace_back()));
    ParsedCircuit::Control& control = circuit_.controls.emplace_back();
    control.kind = flop.kind;
    ParsedCircuit::Pin open;
    control.force = builder_.build(flop.force, flop.line, open);
    control.unknown_force = open.signal;
    if (!flop.clock) return;
    const Signal clock = builder_.build(*flop.clock, flop.line, open);
    control.clock = clock.node() == 0 ? Signal() : clock;
    control.unknown_clock = open.signal;
  }

  // A file may give the value for any net that repeats a flop's output.
  void set_initial_values() {
    if (netlist_.initially_true.empty()) return;
    // For a node: the latch that it shows, and whether it shows the complement.
    using Latches = std::unordered_map<Node, std::pair<std::size_t, bool>>;
    Latches by_net;
    Latches by_value;
    for (std::size_t l = 0; l < netlist_.flops.size(); ++l) {
      const Netlist::Flop& flop = netlist_.flops[l];
      if (flop.kind != LatchKind::storage) continue;
      const Signal value = builder_.value_under_x(flop.output, flop.line);
      by_net.try_emplace(flop.output.node(), l, flop.output.negated());
      if (value.node() != 0) by_value.try_emplace(value.node(), l, value.negated());
    }
    for (const auto& [net, line] : netlist_.initially_true) {
      const bool is_own = by_net.contains(net.node());
      const Latches& latches = is_own ? by_net : by_value;
      const Signal high = is_own ? net : builder_.value_under_x(net, line);
      const auto found = latches.find(high.node());
      if (found == latches.end()) continue;
      const auto [l, inverted] = found->second;
      const auto given =
          high.negated() == inverted ? Circuit::Initial::one : Circuit::Initial::zero;
      ParsedCircuit::Pin& latch = circuit_.latches[l];
      if (latch.initial != Circuit::Initial::unknown && latch.initial != given) {
        Place{circuit_.file, line}.fail("flop ", quoted(latch.name), " has two initial values");
      }
      latch.initial = given;
    }
  }

  void add_dont_cares(const Netlist& network) {
    std::vector<std::optional<Signal>> open;
    open.reserve(circuit_.outputs.size());
    for (const ParsedCircuit::Pin& output : circuit_.outputs) {
      open.push_back(network.find(output.name));
    }
    const std::size_t nets_before = circuit_.nets.size();
    NetlistBuilder builder(network, circuit_, deadline_);
    for (std::optional<Signal>& net : open) {
      if (net && !builder.is_driven(*net)) net.reset();
    }
    for (const auto* sources : {&circuit_.inputs, &circuit_.latches}) {
      for (const ParsedCircuit::Pin& source : *sources) {
        if (const auto net = network.find(source.name)) {
          builder.drive(*net, source.signal, source.line);
        }
      }
    }
    for (std::size_t j = 0; j < open.size(); ++j) {
      if (open[j]) circuit_.leave_open(j, builder.build(*open[j], network.line), network.line);
    }
    circuit_.nets.resize(nets_before);
  }

  Netlist netlist_;
  Deadline& deadline_;
  ParsedCircuit circuit_;
  NetlistBuilder builder_;
  /// For each net at which a loop is cut, the net of its driver.
  std::unordered_map<std::uint32_t, Signal> cuts_;
  std::vector<std::uint32_t> gate_of_;
};

}  // namespace

ParsedCircuit build_circuit(Netlist netlist, Deadline& deadline) {
  return CircuitBuilder(std::move(netlist), deadline).build();
}

}  // namespace boolmatch::formats
