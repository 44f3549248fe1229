#include "formats/netlists/netlist_builder.hpp"

#include <algorithm>
#include <utility>

namespace boolmatch::formats {

NetlistBuilder::NetlistBuilder(const Netlist& netlist, ParsedCircuit& circuit, Deadline& deadline)
    : netlist_(netlist),
      circuit_(circuit),
      deadline_(deadline),
      logic_(circuit, deadline),
      nets_(netlist.size()) {
  for (Node net = 0; net < netlist.size(); ++net) nets_[net].culprit = net;
  nets_[0] = {.value = {}, .state = State::built};
  nets_[Netlist::floating.node()] = {.floating = !Signal(), .culprit = Netlist::undefined.node()};
  for (std::uint32_t at = 0; at < netlist.gates.size(); ++at) {
    claim(netlist.gates[at].output.node(), netlist.gates[at].line).gate = at;
  }
}

NetlistBuilder::Net& NetlistBuilder::claim(Node net, std::size_t line) {
  Net& entry = nets_[net];
  if (entry.state != State::undriven) {
    const Place later{circuit_.file, std::max<std::size_t>(line, entry.line)};
    if (!netlist_.is_named(net)) later.fail("an output is connected to an expression");
    later.fail("signal ", quoted(netlist_.name_of(net)), " is already driven at line ",
               std::min<std::size_t>(line, entry.line));
  }
  entry.line = static_cast<std::uint32_t>(line);
  entry.state = State::waiting;
  return entry;
}

void NetlistBuilder::drive(Signal net, Signal source, std::size_t line) {
  claim(net.node(), line);
  finish(net.node(), {source.negated_if(net.negated())});
}

void NetlistBuilder::finish(Node net, Ternary value) {
  nets_[net].value = value;
  nets_[net].state = State::built;
  if (!netlist_.is_named(net)) return;
  circuit_.nets.push_back({netlist_.name_of(net), value.value, netlist_.instance_of(net),
                           nets_[net].line, !value.is_known()});
  name_bytes_ += circuit_.nets.back().name.size() + circuit_.nets.back().instance.size();
  if (name_bytes_ > max_netlist_bytes) {
    Place{circuit_.file, nets_[net].line}.fail("the names of the nets outgrow the limit of ",
                                               max_netlist_bytes >> 20, " MiB");
  }
}

void NetlistBuilder::enter(Node net, std::size_t used_at) {
  Net& entry = nets_[net];
  if (entry.state == State::built || entry.state == State::undriven) return;
  const Place place{circuit_.file, used_at};
  if (entry.state == State::entered) {
    const auto named = std::find_if(std::ranges::find(path_, net, &Step::net), path_.end(),
                                    [&](Step step) { return netlist_.is_named(step.net); });
    if (named == path_.end()) place.fail("a combinational loop");
    place.fail("a combinational loop through signal ", quoted(netlist_.name_of(named->net)));
  }
  entry.state = State::entered;
  path_.push_back({net, 0});
}

const NetlistBuilder::Net& NetlistBuilder::visit(Node net, std::size_t line) {
  enter(net, line);
  while (!path_.empty()) {
    const Node top = path_.back().net;
    const Netlist::Gate& gate = netlist_.gates[nets_[top].gate];
    if (path_.back().fanins_done < gate.fanins.count) {
      enter(netlist_[gate.fanins][path_.back().fanins_done++].node(), gate.line);
    } else {
      deadline_.tick();
      logic_.line = gate.line;
      finish(top, build_gate(gate).negated_if(gate.output.negated()));
      if (!gate.output.negated()) nets_[top].floating = floating_of(gate);
      if (!nets_[top].value.is_known()) blame(gate);
      path_.pop_back();
    }
  }
  logic_.line = line;
  return nets_[net];
}

// Each x or z that the file spells out is one of its own.
Ternary NetlistBuilder::value_of(Signal net) {
  Net& entry = nets_[net.node()];
  if (entry.state == State::undriven &&
      (net.node() < Netlist::first_net || entry.value.value == Signal())) {
    entry.value = logic_.x();
  }
  return entry.value.negated_if(net.negated());
}

// An x can be filled and a missing driver cannot, so that is the cause to keep.
void NetlistBuilder::blame(const Netlist::Gate& gate) {
  Net& output = nets_[gate.output.node()];
  output.culprit = Netlist::undefined.node();
  output.culprit_line = gate.line;
  for (const Signal fanin : netlist_[gate.fanins]) {
    const Net& input = nets_[fanin.node()];
    if (input.value.is_known() || output.culprit != Netlist::undefined.node()) continue;
    output.culprit = input.culprit;
    output.culprit_line = input.culprit_line != 0 ? input.culprit_line : gate.line;
  }
}

Signal NetlistBuilder::build(Signal net, std::size_t line, ParsedCircuit::Pin& open) {
  const Net& built = visit(net.node(), line);
  open = {{}, built.value.unknown, built.culprit_line != 0 ? built.culprit_line : line};
  if (!built.value.is_known() && built.culprit != Netlist::undefined.node() && !circuit_.flaw) {
    circuit_.flaw = {open.line,
                     concat("signal ", quoted(netlist_.name_of(built.culprit)), " is undriven")};
  }
  return value_of(net).value;
}

Signal NetlistBuilder::build(Signal net, std::size_t line) {
  ParsedCircuit::Pin open;
  const Signal value = build(net, line, open);
  if (open.signal == Signal()) return value;
  if (circuit_.flaw) Place{circuit_.file, circuit_.flaw->line}.fail(circuit_.flaw->cause);
  Place{circuit_.file, open.line}.fail(
      "this x reaches the don't-cares, where it cannot be modelled");
}

Signal NetlistBuilder::value_under_x(Signal net, std::size_t line) {
  visit(net.node(), line);
  return value_of(net).value;
}

void NetlistBuilder::build_rest() {
  for (Node net = Netlist::first_net; net < netlist_.size(); ++net) {
    if (nets_[net].state == State::waiting) visit(net, nets_[net].line);
  }
}

Ternary NetlistBuilder::build_gate(const Netlist::Gate& gate) {
  const std::span<const Signal> nets = netlist_[gate.fanins];
  if (gate.operation == Netlist::Operation::all && nets.size() == 2) {
    const Ternary first = value_of(nets[0]);
    return logic_.both(first, value_of(nets[1]));
  }
  std::vector<Ternary> fanins(nets.size());
  std::ranges::transform(nets, fanins.begin(), [this](Signal net) { return value_of(net); });
  switch (gate.operation) {
    case Netlist::Operation::all:
      return logic_.all_of(std::move(fanins));
    case Netlist::Operation::choice:
      return logic_.choose(fanins[0], fanins[1], fanins[2]);
    case Netlist::Operation::cover:
      return logic_.cover(*gate.data, fanins);
    case Netlist::Operation::table:
      return logic_.table(*gate.data, fanins);
    case Netlist::Operation::formula:
      if (fanins.front().is_known()) return fanins.front();
      return logic_.table(*gate.data, std::span(fanins).subspan(1));
    case Netlist::Operation::resolve:
      return resolve(gate, fanins);
    case Netlist::Operation::pad:
      return logic_.choose({floating(nets[0])}, fanins[1], fanins[0]);
    case Netlist::Operation::parity:
      break;
  }
  Ternary parity;
  for (const Ternary fanin : fanins) parity = logic_.differ(parity, fanin);
  return parity;
}

// Drivers that agree give their value, and those that conflict give x.
Ternary NetlistBuilder::resolve(const Netlist::Gate& gate, std::span<const Ternary> drivers) {
  const std::span<const Signal> nets = netlist_[gate.fanins];
  Ternary value = drivers.front();
  Signal floats = floating(nets.front());
  for (std::size_t at = 1; at < nets.size(); ++at) {
    const Signal own = floating(nets[at]);
    if (floats == Signal() && own == Signal() && value.value != drivers[at].value &&
        !circuit_.flaw) {
      circuit_.flaw = {nets_[nets[at].node()].line,
                       concat("signal ", quoted(netlist_.name_of(gate.output.node())),
                              " is already driven at line ", nets_[nets.front().node()].line)};
    }
    const Ternary fought = logic_.choose(logic_.x(), value, drivers[at]);
    value = logic_.choose({floats}, drivers[at], logic_.choose({own}, value, fought));
    floats = circuit_.graph.both(floats, own);
  }
  return value;
}

Signal NetlistBuilder::floating_of(const Netlist::Gate& gate) {
  const std::span<const Signal> nets = netlist_[gate.fanins];
  Signal floats = Signal::constant(gate.is_wire || gate.operation == Netlist::Operation::resolve);
  if (floats != Signal()) {
    for (const Signal net : nets) floats = circuit_.graph.both(floats, floating(net));
  } else if (gate.operation == Netlist::Operation::choice &&
             std::max(floating(nets[1]), floating(nets[2])) != Signal()) {
    const Ternary chosen =
        logic_.choose(value_of(nets[0]), {floating(nets[1])}, {floating(nets[2])});
    floats = circuit_.graph.both(chosen.value, !chosen.unknown);
  }
  return floats;
}

}  // namespace boolmatch::formats
