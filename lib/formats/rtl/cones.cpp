#include "formats/rtl/cones.hpp"

#include <algorithm>

namespace boolmatch::formats::rtl {

Circuit::Initial initial_of(Signal value) {
  if (value.node() != 0) return Circuit::Initial::unknown;
  return value.negated() ? Circuit::Initial::one : Circuit::Initial::zero;
}

Cones::Cones(Netlist& netlist, Deadline& deadline)
    : netlist_(netlist), deadline_(deadline), gates_(netlist.gate_of_each_net()) {}

const Netlist::Gate* Cones::gate_of(Node net) const {
  const bool has_gate = net < gates_.size() && gates_[net] != Netlist::no_gate;
  return has_gate ? &netlist_.gates[gates_[net]] : nullptr;
}

Signal Cones::source_of(Signal net) const {
  // The assignments may form a ring.
  for (unsigned step = 0; step < max_nesting; ++step) {
    const Netlist::Gate* gate = gate_of(net.node());
    if (gate == nullptr || !gate->is_wire) break;
    net = netlist_[gate->fanins].front().negated_if(net.negated());
  }
  return net;
}

// Gives each net a value after its inputs. Until then, as in a loop, it has that of a leaf.
template <class Value, class Inputs, class Combine>
Value Cones::fold(Node root, std::unordered_map<Node, Value>& values, const Inputs& inputs_of,
                  const Combine& combine) {
  std::vector<std::pair<Node, bool>> stack = {{root, false}};
  while (!stack.empty()) {
    deadline_.tick();
    const auto [net, is_ready] = stack.back();
    stack.pop_back();
    const Netlist::Gate* gate = gate_of(net);
    if (is_ready) {
      const std::span<const Signal> fanins = netlist_[gate->fanins];
      values[net] = combine(Netlist::Gate(*gate), Bits(fanins.begin(), fanins.end()));
      continue;
    }
    if (!values.try_emplace(net, Value{Signal(net)}).second || gate == nullptr) continue;
    const std::optional<std::span<const Signal>> inputs = inputs_of(*gate);
    if (!inputs) continue;
    stack.emplace_back(net, true);
    for (const Signal input : *inputs) stack.emplace_back(input.node(), false);
  }
  return values.at(root);
}

Signal Cones::constant(Signal net) {
  const auto combine = [&](const Netlist::Gate& gate, Bits fanins) {
    for (Signal& fanin : fanins) fanin = constants_.at(fanin.node()).negated_if(fanin.negated());
    const Signal value = gate.operation == Netlist::Operation::choice
                             ? netlist_.choose(fanins[0], fanins[1], fanins[2])
                         : gate.operation == Netlist::Operation::parity
                             ? netlist_.differ(fanins[0], fanins[1])
                             : netlist_.all_of(fanins);
    return value.negated_if(gate.output.negated());
  };
  const auto inputs_of = [&](const Netlist::Gate& gate) { return netlist_[gate.fanins]; };
  return fold(net.node(), constants_, inputs_of, combine).negated_if(net.negated());
}

Cones::Storage Cones::storage(Signal variable, Signal value) {
  constexpr Signal always = !Signal();
  std::unordered_map<Node, Storage> values = {{variable.node(), {Signal(), always}}};
  const auto inputs_of = [&](const Netlist::Gate& gate) -> std::optional<std::span<const Signal>> {
    const bool chooses = gate.operation == Netlist::Operation::choice;
    if (netlist_.is_named(gate.output.node()) || (!chooses && !gate.is_wire)) return std::nullopt;
    return netlist_[gate.fanins].subspan(chooses ? 1 : 0);
  };
  const auto combine = [&](const Netlist::Gate& gate, const Bits& fanins) -> Storage {
    const auto storage_of = [&](Signal fanin) {
      return fanin.negated() ? Storage{fanin} : values.at(fanin.node());
    };
    const Storage then = storage_of(fanins[gate.is_wire ? 0 : 1]);
    const Storage otherwise = storage_of(fanins.back());
    if (then.holds == Signal() && otherwise.holds == Signal()) return {gate.output};
    return {then.holds == always        ? otherwise.data
            : otherwise.holds == always ? then.data
                                        : netlist_.choose(fanins[0], then.data, otherwise.data),
            netlist_.choose(fanins[0], then.holds, otherwise.holds)};
  };
  return value.negated() ? Storage{value} : fold(value.node(), values, inputs_of, combine);
}

std::vector<bool> remove_unused(Netlist& netlist, Deadline& deadline) {
  // Each net with each net that it reads.
  std::vector<std::pair<Node, Node>> reads;
  for (const Netlist::Gate& gate : netlist.gates) {
    for (const Signal in : netlist[gate.fanins]) reads.emplace_back(gate.output.node(), in.node());
  }
  for (const Netlist::Flop& flop : netlist.flops) {
    for (const Signal in : {flop.next, flop.clock.value_or(Signal()), flop.force, flop.forced}) {
      reads.emplace_back(flop.output.node(), in.node());
    }
  }
  std::ranges::sort(reads);

  std::vector<bool> used(netlist.size());
  std::vector<Node> stack;
  const auto use = [&](Netlist::Run run) {
    for (const Signal net : netlist[run]) stack.push_back(net.node());
  };
  for (const Netlist::Port& port : netlist.ports) use(port.bits);
  for (const Netlist::Instance& instance : netlist.instances) {
    for (const Netlist::Connection& connection : instance.connections) use(connection.bits);
  }
  while (!stack.empty()) {
    deadline.tick();
    const Node net = stack.back();
    stack.pop_back();
    if (used[net]) continue;
    used[net] = true;
    for (auto read = std::ranges::lower_bound(reads, std::pair(net, Node()));
         read != reads.end() && read->first == net; ++read) {
      stack.push_back(read->second);
    }
  }

  std::vector<std::pair<Signal, Signal>> aliases;
  const Cones cones(netlist, deadline);
  for (Node net = Netlist::first_net; net < netlist.size(); ++net) {
    if (used[net] || !netlist.is_named(net)) continue;
    const Signal source = cones.source_of(Signal(net));
    if (source.node() >= Netlist::first_net && used[source.node()]) {
      aliases.emplace_back(Signal(net), source);
    }
  }
  const auto is_unused = [&](const auto& driver) { return !used[driver.output.node()]; };
  std::erase_if(netlist.gates, is_unused);
  std::erase_if(netlist.flops, is_unused);
  for (const auto& [alias, source] : aliases) netlist.assign(alias, source);
  return used;
}

}  // namespace boolmatch::formats::rtl
