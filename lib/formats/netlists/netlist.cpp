#include "formats/netlists/netlist.hpp"

#include <algorithm>
#include <array>

namespace boolmatch::formats {

void fail_too_large(const Place& place) {
  place.fail("the design is larger than the limit of ", max_nets, " nets or ", 2 * max_nets,
             " connections");
}

Signal Netlist::add_net() {
  if (size() == max_nets) fail_too_large(place);
  labels_.emplace_back();
  return Signal(size() - 1);
}

Signal Netlist::add_net(std::string_view net_name) {
  const Signal added = add_net();
  set_name(added.node(), net_name, 0);
  return added;
}

Signal Netlist::add_bus(std::string_view bus_name, ModulePort::Range range) {
  const Signal first(size());
  names_.push_back({bus_name, 0, true});
  for (std::size_t bit = 0; bit < range.width(); ++bit) {
    const Node node = add_net().node();
    labels_[node] = {static_cast<std::uint32_t>(names_.size() - 1), range.index(bit)};
  }
  return first;
}

Signal Netlist::net(std::string_view net_name) {
  const auto [found, added] = net_named_.try_emplace(net_name);
  if (added) found->second = add_net(net_name);
  return found->second;
}

std::optional<Signal> Netlist::find(std::string_view net_name) const {
  const auto found = net_named_.find(net_name);
  return found == net_named_.end() ? std::nullopt : std::optional(found->second);
}

std::string Netlist::name_of(Node node) const {
  const Label& label = labels_[node];
  return names_[label.name].is_bus ? concat(path_of(label.name), '[', label.index, ']')
                                   : path_of(label.name);
}

std::string Netlist::path_of(std::uint32_t scope) const {
  std::string text(names_[scope].text);
  while ((scope = names_[scope].scope) != 0) text = concat(names_[scope].text, '.', text);
  return text;
}

std::string Netlist::escaped_name_of(Node node) const {
  const Label& label = labels_[node];
  return escaped_path_of(label.name) +
         (names_[label.name].is_bus ? concat('[', label.index, ']') : "");
}

std::string Netlist::escaped_path_of(std::uint32_t scope) const {
  std::string text = concat('\\', names_[scope].text, ' ');
  while ((scope = names_[scope].scope) != 0) text = concat('\\', names_[scope].text, " .", text);
  return text;
}

void Netlist::set_name(Node node, std::string_view net_name, std::uint32_t scope) {
  labels_[node].name = add_scope(net_name, scope);
}

std::uint32_t Netlist::add_scope(std::string_view instance_name, std::uint32_t parent) {
  names_.push_back({instance_name, parent});
  return static_cast<std::uint32_t>(names_.size() - 1);
}

Signal Netlist::add_net_like(const Netlist& module, Node node, std::uint32_t scope) {
  const Signal added = add_net();
  if (!module.is_named(node)) return added;
  const Name& model = module.names_[module.labels_[node].name];
  if (names_.back().text.data() != model.text.data() || names_.back().scope != scope) {
    names_.push_back({model.text, scope, model.is_bus});
  }
  labels_.back() = {static_cast<std::uint32_t>(names_.size() - 1), module.labels_[node].index};
  return added;
}

Netlist::Run Netlist::add_run(std::span<const Signal> run) {
  if (signals_.size() + run.size() > 2 * max_nets) fail_too_large(place);
  const auto first = static_cast<std::uint32_t>(signals_.size());
  signals_.insert(signals_.end(), run.begin(), run.end());
  return {first, static_cast<std::uint32_t>(run.size())};
}

void Netlist::add_gate(Signal output, Operation operation, std::span<const Signal> fanins,
                       const std::string* data) {
  if (output.node() < first_net) place.fail("a constant is driven by a gate");
  gates.push_back(
      {output, add_run(fanins), static_cast<std::uint32_t>(place.line), operation, false, data});
}

void Netlist::assign(Signal output, Signal value, bool is_wire) {
  add_gate(output, Operation::all, {&value, 1});
  gates.back().is_wire = is_wire;
}

std::vector<std::uint32_t> Netlist::gate_of_each_net() const {
  std::vector<std::uint32_t> gate_of(size(), no_gate);
  for (std::uint32_t at = 0; at < gates.size(); ++at) gate_of[gates[at].output.node()] = at;
  return gate_of;
}

void Netlist::add_port(std::string_view port_name, Direction direction, Signal bit) {
  ports.push_back({port_name, direction, add_run({&bit, 1}), place.line});
}

bool Netlist::add_named_gate(std::string_view kind, Signal output, std::vector<Signal> fanins) {
  const bool is_or = kind == "or" || kind == "nor";
  const bool is_parity = kind == "xor" || kind == "xnor";
  const bool negated = kind == "nand" || kind == "or" || kind == "xnor" || kind == "not";
  if (!is_or && !is_parity && !negated && kind != "and" && kind != "buf") return false;
  for (Signal& fanin : fanins) fanin = fanin.negated_if(is_or);
  add_gate(output.negated_if(negated), is_parity ? Operation::parity : Operation::all, fanins);
  return true;
}

Signal Netlist::all_of(std::vector<Signal> fanins) {
  if (std::ranges::find(fanins, Signal()) != fanins.end()) return {};
  std::erase(fanins, !Signal());
  if (fanins.size() < 2) return fanins.empty() ? !Signal() : fanins.front();
  const Signal output = add_net();
  add_gate(output, Operation::all, fanins);
  return output;
}

Signal Netlist::differ(Signal a, Signal b) {
  if (a.node() == 0) return b.negated_if(a.negated());
  if (b.node() == 0) return a.negated_if(b.negated());
  const Signal output = add_net();
  add_gate(output, Operation::parity, std::array{a, b});
  return output;
}

Signal Netlist::choose(Signal condition, Signal then, Signal otherwise) {
  if (then == otherwise) return then;
  if (condition.node() == 0) return condition.negated() ? then : otherwise;
  const Signal output = add_net();
  add_gate(output, Operation::choice, std::array{condition, then, otherwise});
  return output;
}

}  // namespace boolmatch::formats
