#include "formats/netlist_builder.hpp"

#include <algorithm>
#include <utility>

namespace boolmatch::formats {

NetlistBuilder::NetlistBuilder(const Netlist& netlist, ParsedCircuit& circuit, Watch& watch)
    : netlist_(netlist), circuit_(circuit), watch_(watch), nets_(netlist.size()) {
  nets_[0].state = State::built;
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
  finish(net.node(), source.negated_if(net.negated()));
}

void NetlistBuilder::finish(Node net, Signal value) {
  nets_[net].value = value;
  nets_[net].state = State::built;
  if (!netlist_.is_named(net)) return;
  circuit_.nets.push_back({netlist_.name_of(net), value});
  name_bytes_ += circuit_.nets.back().name.size();
  if (name_bytes_ > max_netlist_bytes) {
    Place{circuit_.file, nets_[net].line}.fail("the names of the nets outgrow the limit of ",
                                               max_netlist_bytes >> 20, " MiB");
  }
}

void NetlistBuilder::enter(Node net, std::size_t used_at) {
  Net& entry = nets_[net];
  if (entry.state == State::built) return;
  const Place place{circuit_.file, used_at};
  if (net < Netlist::first_net) {
    if (quiet_) return;
    if (net == Netlist::floating.node()) place.fail("a tri-state value (z) cannot be modelled");
    if (!std::exchange(warned_, true)) {
      circuit_.warnings.push_back(place.warning("the undefined value x or $undef is read as 0"));
    }
    return;
  }
  if (entry.state == State::undriven) {
    place.fail("signal ", quoted(netlist_.name_of(net)), " is undriven");
  }
  if (entry.state == State::entered) {
    const auto named = std::find_if(std::ranges::find(path_, net, &Step::net), path_.end(),
                                    [&](Step step) { return netlist_.is_named(step.net); });
    if (named == path_.end()) place.fail("a combinational loop");
    place.fail("a combinational loop through signal ", quoted(netlist_.name_of(named->net)));
  }
  entry.state = State::entered;
  path_.push_back({net, 0});
}

Signal NetlistBuilder::build(Signal net, std::size_t line) {
  enter(net.node(), line);
  while (!path_.empty()) {
    const Node top = path_.back().net;
    const Netlist::Gate& gate = netlist_.gates[nets_[top].gate];
    if (path_.back().fanins_done < gate.fanins.count) {
      enter(netlist_[gate.fanins][path_.back().fanins_done++].node(), gate.line);
    } else {
      watch_.tick();
      finish(top, build_gate(gate).negated_if(gate.output.negated()));
      path_.pop_back();
    }
  }
  return value_of(net);
}

void NetlistBuilder::build_rest() {
  for (Node net = Netlist::first_net; net < netlist_.size(); ++net) {
    if (nets_[net].state == State::waiting) build(Signal(net), nets_[net].line);
  }
}

Signal NetlistBuilder::build_gate(const Netlist::Gate& gate) {
  const std::span<const Signal> nets = netlist_[gate.fanins];
  Circuit& graph = circuit_.graph;
  if (gate.operation == Netlist::Operation::all && nets.size() == 2) {
    return graph.both(value_of(nets[0]), value_of(nets[1]));
  }
  std::vector<Signal> fanins(nets.size());
  std::ranges::transform(nets, fanins.begin(), [this](Signal net) { return value_of(net); });
  switch (gate.operation) {
    case Netlist::Operation::all:
      return graph.all_of(std::move(fanins));
    case Netlist::Operation::choice:
      return graph.choose(fanins[0], fanins[1], fanins[2]);
    case Netlist::Operation::cover:
      return build_cover(*gate.data, fanins);
    case Netlist::Operation::table:
      return build_table(std::string_view(*gate.data).substr(0, std::size_t{1} << fanins.size()),
                         fanins, '0');
    case Netlist::Operation::parity:
      break;
  }
  Signal parity;
  for (const Signal fanin : fanins) parity = graph.differ(parity, fanin);
  return parity;
}

Signal NetlistBuilder::build_cover(std::string_view rows, std::span<const Signal> fanins) {
  std::vector<Signal> misses;
  for (; !rows.empty(); rows.remove_prefix(fanins.size() + 1)) {
    std::vector<Signal> literals;
    for (std::size_t i = 0; i < fanins.size(); ++i) {
      if (rows[i] != '-') literals.push_back(fanins[i].negated_if(rows[i] == '0'));
    }
    watch_.tick();
    misses.push_back(!circuit_.graph.all_of(std::move(literals)));
  }
  return !circuit_.graph.all_of(std::move(misses));
}

// A tree of multiplexers. Each part is built with 0 at its first point, so that a cofactor and its
// complement share their gates. `low` is the character that stands for 0.
Signal NetlistBuilder::build_table(std::string_view points, std::span<const Signal> fanins,
                                   char low) {
  if (points.front() != low) return !build_table(points, fanins, points.front());
  if (points.find_first_not_of(low) == std::string_view::npos) return {};
  watch_.tick();
  const std::span<const Signal> rest = fanins.first(fanins.size() - 1);
  const Signal otherwise = build_table(points.substr(0, points.size() / 2), rest, low);
  const Signal then = build_table(points.substr(points.size() / 2), rest, low);
  Circuit& graph = circuit_.graph;
  if (then == !Signal()) return graph.either(fanins.back(), otherwise);
  return graph.choose(fanins.back(), then, otherwise);
}

}  // namespace boolmatch::formats
