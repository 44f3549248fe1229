// The pins, latches and don't-cares of a flat netlist.
#include <unordered_map>

#include "formats/netlist_builder.hpp"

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
  CircuitBuilder(Netlist netlist, Watch& watch)
      : netlist_(std::move(netlist)),
        states_(make_synchronous(netlist_)),
        watch_(watch),
        circuit_{.file = std::string(netlist_.place.file), .model = std::string(netlist_.name)},
        builder_(netlist_, circuit_, watch) {}

  ParsedCircuit build() {
    for (std::size_t l = 0; l < states_.size(); ++l) add_latch(netlist_.flops[l], states_[l]);
    for (const Netlist::Port& port : netlist_.ports) {
      if (port.direction != Direction::output) add_inputs(port);
    }
    for (const Netlist::Port& port : netlist_.ports) {
      if (port.direction == Direction::output) add_outputs(port);
    }
    for (std::size_t l = 0; l < states_.size(); ++l) connect_latch(l);
    if (netlist_.dont_cares) add_dont_cares(*netlist_.dont_cares);
    builder_.ignore_undefined();
    try {
      set_initial_values();
      builder_.build_rest();
    } catch (const InputError& error) {
      // Synthesis tools leave such remains, and they change no output.
      circuit_.warnings.push_back(concat(error.what(), ", in logic that no output uses"));
    }
    return std::move(circuit_);
  }

 private:
  std::string name_of(const Netlist::Port& port, Signal bit) const {
    return port.is_bus ? netlist_.name_of(bit.node()) : std::string(port.name);
  }

  void add_inputs(const Netlist::Port& port) {
    for (const Signal bit : netlist_[port.bits]) {
      if (port.direction == Direction::inout && builder_.is_driven(bit)) {
        Place{circuit_.file, port.line}.fail("the bidirectional port ", quoted(port.name),
                                             " is driven, which cannot be modelled");
      }
      circuit_.inputs.push_back({name_of(port, bit), circuit_.graph.add_input(), port.line});
      builder_.drive(bit, circuit_.inputs.back().signal, port.line);
    }
  }

  void add_outputs(const Netlist::Port& port) {
    for (const Signal bit : netlist_[port.bits]) {
      circuit_.outputs.push_back({name_of(port, bit), builder_.build(bit, port.line), port.line});
    }
  }

  void add_latch(const Netlist::Flop& flop, Signal state) {
    circuit_.latches.push_back({netlist_.name_of(flop.output.node()), circuit_.graph.add_input(),
                                flop.line, flop.initial});
    builder_.drive(state, circuit_.latches.back().signal, flop.line);
  }

  void connect_latch(std::size_t l) {
    const Netlist::Flop& flop = netlist_.flops[l];
    circuit_.next_states.push_back(builder_.build(flop.next, flop.line));
    ParsedCircuit::Clock& clock = circuit_.clocks.emplace_back();
    clock.level = flop.level;
    if (!flop.clock) return;
    if (flop.clock_may_be_undriven && !builder_.is_driven(*flop.clock)) {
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
    std::unordered_map<std::uint32_t, std::size_t> latch_of;
    for (std::size_t l = 0; l < states_.size(); ++l) {
      const Netlist::Flop& flop = netlist_.flops[l];
      latch_of.emplace(builder_.build(flop.output, flop.line).code(), l);
    }
    for (const Signal net : netlist_.initially_true) {
      if (!builder_.is_driven(net)) continue;
      const Signal value = builder_.build(net, netlist_.line);
      for (const bool is_one : {false, true}) {
        const auto found = latch_of.find(value.negated_if(!is_one).code());
        if (found == latch_of.end()) continue;
        circuit_.latches[found->second].initial =
            is_one ? Circuit::Initial::one : Circuit::Initial::zero;
      }
    }
  }

  void add_dont_cares(const Netlist& network) {
    std::vector<std::optional<Signal>> open;
    open.reserve(circuit_.outputs.size());
    for (const ParsedCircuit::Pin& output : circuit_.outputs) {
      open.push_back(network.find(output.name));
    }
    const std::size_t nets_before = circuit_.nets.size();
    NetlistBuilder builder(network, circuit_, watch_);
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
    for (const std::optional<Signal>& net : open) {
      circuit_.dont_cares.push_back(
          {{}, net ? builder.build(*net, network.line) : Signal(), network.line});
    }
    circuit_.nets.resize(nets_before);
  }

  Netlist netlist_;
  std::vector<Signal> states_;
  Watch& watch_;
  ParsedCircuit circuit_;
  NetlistBuilder builder_;
  std::unordered_map<Node, Signal> outside_clocks_;
};

}  // namespace

ParsedCircuit build_circuit(Netlist netlist, Watch& watch) {
  return CircuitBuilder(std::move(netlist), watch).build();
}

}  // namespace boolmatch::formats
