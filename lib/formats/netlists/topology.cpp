#include "formats/netlists/topology.hpp"

#include <array>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <map>

namespace boolmatch::formats {
namespace {

/// Lets the gate drive a new net in place of its own, and returns that.
Signal detach(Netlist& netlist, std::size_t gate) {
  const Signal net = netlist.add_net();
  Signal& output = netlist.gates[gate].output;
  output = net.negated_if(output.negated());
  return net;
}

/// The gates that lie on a loop, and that an output or a flop depends on.
std::vector<std::uint32_t> gates_on_loops(const Netlist& netlist) {
  const std::vector<std::uint32_t> gate_of = netlist.gate_of_each_net();
  std::vector<Signal> open;
  for (const Netlist::Port& port : netlist.ports) {
    const bool is_output = port.direction == Netlist::Direction::output;
    std::ranges::copy(netlist[is_output ? port.bits : port.driven], std::back_inserter(open));
  }
  for (const Netlist::Flop& flop : netlist.flops) {
    open.insert(open.end(), {flop.next, flop.force, flop.clock.value_or(Signal())});
  }
  std::vector<bool> seen(netlist.size());
  std::vector<std::pair<Node, Node>> edges;
  while (!open.empty()) {
    const Node net = open.back().node();
    open.pop_back();
    if (seen[net] || gate_of[net] == Netlist::no_gate) continue;
    seen[net] = true;
    for (const Signal fanin : netlist[netlist.gates[gate_of[net]].fanins]) {
      edges.emplace_back(net, fanin.node());
      open.push_back(fanin);
    }
  }
  const boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                           boost::no_property, Node, Node>
      graph(boost::edges_are_unsorted_multi_pass, edges.begin(), edges.end(), netlist.size());
  std::vector<Node> component(netlist.size());
  boost::strong_components(
      graph, boost::make_iterator_property_map(component.begin(), boost::identity_property_map()));
  std::vector<std::uint32_t> gates;
  for (const auto& [net, fanin] : edges) {
    if (component[net] == component[fanin] && (gates.empty() || gates.back() != gate_of[net])) {
      gates.push_back(gate_of[net]);
    }
  }
  return gates;
}

}  // namespace

void tie_unassigned(Netlist& netlist) {
  if (netlist.initially_true.empty()) return;
  std::vector<bool> driven(netlist.size());
  for (const Netlist::Gate& gate : netlist.gates) driven[gate.output.node()] = true;
  for (const Netlist::Flop& flop : netlist.flops) driven[flop.output.node()] = true;
  for (const Netlist::Port& port : netlist.ports) {
    if (port.direction == Netlist::Direction::output) continue;
    for (const Signal net : netlist[port.bits]) driven[net.node()] = true;
  }
  for (const auto& [net, line] : netlist.initially_true) {
    if (net.node() < Netlist::first_net || driven[net.node()]) continue;
    netlist.place.line = line;
    netlist.assign(Signal(net.node()), Signal::constant(!net.negated()));
  }
}

void join_drivers(Netlist& netlist) {
  const std::vector<std::uint32_t> last_gate = netlist.gate_of_each_net();
  std::map<Node, std::vector<std::uint32_t>> rivals;
  for (std::uint32_t gate = 0; gate < netlist.gates.size(); ++gate) {
    const Node net = netlist.gates[gate].output.node();
    if (netlist.is_named(net) && (last_gate[net] != gate || rivals.contains(net))) {
      rivals[net].push_back(gate);
    }
  }
  for (const auto& [net, gates] : rivals) {
    std::vector<Signal> drivers;
    for (const std::uint32_t gate : gates) drivers.push_back(detach(netlist, gate));
    netlist.place.line = netlist.gates[gates.back()].line;
    if (netlist.has_strengths) {
      netlist.place.fail("signal ", quoted(netlist.name_of(net)),
                         " has several drivers, which cannot be modelled beside drive strengths");
    }
    netlist.add_gate(Signal(net), Netlist::Operation::resolve, drivers);
  }
}

void split_bidirectional_ports(Netlist& netlist) {
  const std::vector<std::uint32_t> gate_of = netlist.gate_of_each_net();
  const auto is_driven = [&](Signal net) { return gate_of[net.node()] != Netlist::no_gate; };
  for (Netlist::Port& port : netlist.ports) {
    if (port.direction != Netlist::Direction::inout ||
        std::ranges::none_of(netlist[port.bits], is_driven)) {
      continue;
    }
    std::vector<Signal> inputs(netlist[port.bits].begin(), netlist[port.bits].end());
    std::vector<Signal> outputs;
    netlist.place.line = port.line;
    for (Signal& net : inputs) {
      outputs.push_back(is_driven(net) ? detach(netlist, gate_of[net.node()]) : Netlist::floating);
      if (!is_driven(net)) continue;
      const Signal inside = std::exchange(net, netlist.add_net());
      netlist.add_gate(inside, Netlist::Operation::pad, std::array{outputs.back(), net});
    }
    port.bits = netlist.add_run(inputs);
    port.driven = netlist.add_run(outputs);
  }
}

void cut_loops(Netlist& netlist, Deadline& deadline) {
  // Named nets can pair with another design's, and buffers come and go in synthesis.
  enum Choice { named_logic, named_gates, named, any };
  for (const Choice choice : {named_logic, named_gates, named, any}) {
    deadline.check();
    const std::vector<std::uint32_t> gates = gates_on_loops(netlist);
    if (gates.empty()) return;
    for (const std::uint32_t at : gates) {
      const Netlist::Gate gate = netlist.gates[at];
      if (choice != any && !netlist.is_named(gate.output.node())) continue;
      if (choice == named_logic && gate.fanins.count == 1) continue;
      if (choice == named_gates && gate.is_wire) {
        const Signal source = netlist[gate.fanins].front();
        if (!source.negated() && netlist.is_named(source.node())) continue;
      }
      netlist.flops.push_back({.output = Signal(gate.output.node()),
                               .next = detach(netlist, at),
                               .clock = Signal(),
                               .force = !Signal(),
                               .kind = Circuit::Control::Kind::loop,
                               .line = gate.line});
    }
  }
}

}  // namespace boolmatch::formats
