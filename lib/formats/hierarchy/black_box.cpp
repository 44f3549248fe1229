#include "formats/hierarchy/black_box.hpp"

#include <algorithm>
#include <map>

namespace boolmatch::formats {

std::string box_type(const Netlist::Instance& instance) {
  std::map<std::string, std::string> values;
  for (const Netlist::Parameter& one : instance.parameters) {
    // The width of a number is as the tool that wrote the file liked it.
    std::string bits = one.bits.substr(0, one.bits.find_last_not_of('0') + 1);
    std::ranges::reverse(bits);
    values[one.name.empty() ? concat(values.size()) : concat(one.name)] =
        one.bits.empty() ? concat(one.text) : concat(one.extends ? "'sb" : "'b0", bits);
  }
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (const auto& [name, value] : values) parts.push_back(concat('.', name, '(', value, ')'));
  return parts.empty() ? concat(instance.type)
                       : concat(instance.type, " #(", join(parts, ", "), ')');
}

std::vector<Contact> make_box(Netlist& model, const BoundModule& open, std::string type) {
  std::vector<Netlist::Port> ports = open.cell == nullptr ? open.netlist->ports : model.ports;
  if (open.cell != nullptr) {
    for (const std::string& name : open.cell->inputs)
      ports.push_back({name, Netlist::Direction::input, {0, 1}});
    for (const auto& pin : open.cell->outputs)
      ports.push_back({pin.name, Netlist::Direction::output, {0, 1}});
  }
  std::vector<Contact> contacts;
  // In the order of their names, which two declarations of one type share.
  std::map<std::string, Netlist::Flop> pins;
  for (Netlist::Port& port : ports) {
    const bool is_idle = port.direction == Netlist::Direction::inout ||
                         (port.direction == Netlist::Direction::input && has_power_name(port.name));
    std::vector<Signal> nets;
    for (std::size_t bit = 0; bit < port.bits.count; ++bit) {
      const Signal net = nets.emplace_back(model.add_net());
      if (is_idle) {
        contacts.push_back(
            {net, Contact::Kind::bidirectional_pin, model.name, port.name, model.line});
        continue;
      }
      const bool drives = port.direction == Netlist::Direction::output;
      pins[port.pin_name(bit)] = {.output = drives ? net : model.add_net(),
                                  .next = drives ? Signal() : net,
                                  .clock = Signal(),
                                  .kind = Circuit::Control::Kind::box_pin};
    }
    if (is_idle)
      port = {port.name, Netlist::Direction::input, {}, port.line, port.range,
              false,     Netlist::floating};
    port.bits = model.add_run(nets);
  }
  model.ports = std::move(ports);
  if (!pins.empty()) model.boxes.push_back({.type = std::move(type)});
  for (const auto& [name, flop] : pins) {
    model.boxes.back().pins.push_back(name);
    model.flops.push_back(flop);
  }
  return contacts;
}

}  // namespace boolmatch::formats
