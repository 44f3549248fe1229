// The pins, latches and don't-cares of a flat netlist.
#include <unordered_map>
#include <unordered_set>

#include "formats/netlists/netlist_builder.hpp"

namespace boolmatch::formats {
namespace {

using Direction = Netlist::Direction;

// An asynchronous set or reset becomes logic on both sides of a plain flop, as with Yosys's
// async2sync. Returns the net that holds each flop's state.
std::vector<Signal> make_synchronous(Netlist& netlist) {
  std::vector<Signal> states;
  for (Netlist::Flop& flop : netlist.flops) {
    netlist.place.line = flop.line;
    states.push_back(flop.force == Signal() ? flop.output : netlist.add_net());
    if (flop.force == Signal()) continue;
    netlist.assign(flop.output, netlist.choose(flop.force, flop.forced, states.back()));
    flop.next = netlist.choose(flop.force, flop.forced, flop.next);
  }
  return states;
}

class CircuitBuilder {
 public:
  CircuitBuilder(Netlist netlist, Deadline& deadline)
      : netlist_(std::move(netlist)),
        states_(make_synchronous(netlist_)),
        deadline_(deadline),
        circuit_{.file = std::string(netlist_.place.file), .model = std::string(netlist_.name)},
        builder_(netlist_, circuit_, deadline) {}

  ParsedCircuit build() {
    for (std::size_t l = 0; l < states_.size(); ++l) add_latch(netlist_.flops[l], states_[l]);
    for (const Netlist::Port& port : netlist_.ports) {
      if (port.is_clock) clock_terminals_.insert(netlist_[port.bits].front().node());
      if (port.direction != Direction::output && !port.is_clock) add_inputs(port);
    }
    for (const Netlist::Port& port : netlist_.ports) {
      if (port.direction == Direction::output) add_outputs(port);
      if (netlist_.declares_ports) {
        circuit_.ports.push_back({std::string(port.name), port.direction, port.range});
      }
    }
    for (std::size_t l = 0; l < states_.size(); ++l) connect_latch(l);
    if (netlist_.dont_cares) add_dont_cares(*netlist_.dont_cares);
    set_initial_values();
    try {
      builder_.build_rest();
    } catch (const InputError& error) {
      // Synthesis tools leave such remains, and they change no output.
      circuit_.warnings.push_back(concat(error.what(), ", in logic that no output uses"));
    }
    return std::move(circuit_);
  }

 private:
  static std::string name_of(const Netlist::Port& port, std::size_t bit) {
    return port.range ? concat(port.name, '[', port.range->index(bit), ']') : concat(port.name);
  }

  void add_inputs(const Netlist::Port& port) {
    for (std::size_t bit = 0; bit < port.bits.count; ++bit) {
      const Signal net = netlist_[port.bits][bit];
      if (port.direction == Direction::inout && builder_.is_driven(net)) {
        Place{circuit_.file, port.line}.fail("the bidirectional port ", quoted(port.name),
                                             " is driven, which cannot be modelled");
      }
      circuit_.inputs.push_back({name_of(port, bit), circuit_.graph.add_input(), port.line});
      builder_.drive(net, circuit_.inputs.back().signal, port.line);
    }
  }

  Signal build_sink(Signal net, std::size_t line) {
    return builder_.build(net, line, circuit_.dont_cares.emplace_back());
  }

  void add_outputs(const Netlist::Port& port) {
    for (std::size_t bit = 0; bit < port.bits.count; ++bit) {
      circuit_.outputs.push_back(
          {name_of(port, bit), build_sink(netlist_[port.bits][bit], port.line), port.line});
    }
  }

  void add_latch(const Netlist::Flop& flop, Signal state) {
    circuit_.latches.push_back({netlist_.name_of(flop.output.node()), circuit_.graph.add_input(),
                                flop.line, flop.initial});
    builder_.drive(state, circuit_.latches.back().signal, flop.line);
  }

  void connect_latch(std::size_t l) {
    const Netlist::Flop& flop = netlist_.flops[l];
    circuit_.next_states.push_back(build_sink(flop.next, flop.line));
    ParsedCircuit::Clock& clock = circuit_.clocks.emplace_back();
    clock.level = flop.level;
    if (!flop.clock) return;
    if ((flop.clock_may_be_undriven || clock_terminals_.contains(flop.clock->node())) &&
        !builder_.is_driven(*flop.clock)) {
      // It is a source that is no pin, and the builder must not take it for data.
      const auto [found, added] = outside_clocks_.try_emplace(flop.clock->node());
      if (added) found->second = circuit_.graph.add_input();
      clock.edge = found->second.negated_if(flop.clock->negated());
    } else {
      clock.edge = builder_.build(*flop.clock, flop.line);
    }
  }

  // A file may give the value for any net that repeats a flop's output.
  void set_initial_values() {
    if (netlist_.initially_true.empty()) return;
    // For a node: the latch that it shows, and whether it shows the complement.
    using Latches = std::unordered_map<Node, std::pair<std::size_t, bool>>;
    Latches by_net;
    Latches by_value;
    for (std::size_t l = 0; l < states_.size(); ++l) {
      const Netlist::Flop& flop = netlist_.flops[l];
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
      if (!open[j]) continue;
      ParsedCircuit::Pin& points = circuit_.dont_cares[j];
      points = {{},
                circuit_.graph.either(points.signal, builder.build(*open[j], network.line)),
                network.line};
    }
    circuit_.nets.resize(nets_before);
  }

  Netlist netlist_;
  std::vector<Signal> states_;
  Deadline& deadline_;
  ParsedCircuit circuit_;
  NetlistBuilder builder_;
  std::unordered_set<Node> clock_terminals_;
  std::unordered_map<Node, Signal> outside_clocks_;
};

}  // namespace

ParsedCircuit build_circuit(Netlist netlist, Deadline& deadline) {
  return CircuitBuilder(std::move(netlist), deadline).build();
}

}  // namespace boolmatch::formats
