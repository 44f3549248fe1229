#include "formats/hierarchy/connector.hpp"

#include <algorithm>

namespace boolmatch::formats {
namespace {

using Direction = Netlist::Direction;

class Connector {
 public:
  Connector(BoundModule& parent, const Netlist::Instance& instance, const BoundModule& type,
            std::size_t copy, std::size_t copies)
      : parent_(parent),
        outer_(*parent.netlist),
        instance_(instance),
        type_(type),
        ports_(type.netlist->ports),
        connected_(ports_.size()),
        copy_(copy),
        copies_(copies) {}

  void connect() {
    for (std::size_t at = 0; at < instance_.connections.size(); ++at) {
      const Netlist::Connection& connection = instance_.connections[at];
      connection.port.empty() ? connect_by_position(at, connection) : connect_by_name(connection);
    }
    for (std::size_t at = 0; at < ports_.size(); ++at) {
      if (!connected_[at] && ports_[at].direction == Direction::input) leave_open(ports_[at]);
    }
  }

 private:
  template <class... Parts>
  [[noreturn]] void fail_port(std::string_view port, const Parts&... cause) const {
    outer_.place.fail("port ", quoted(port), " of ", quoted(instance_.type), cause...);
  }

  void connect_by_position(std::size_t at, const Netlist::Connection& connection) {
    if (type_.cell != nullptr) {
      outer_.place.fail("the pins of cell ", quoted(instance_.type),
                        " have no fixed order: connect them by name, as in .A(net)");
    }
    if (instance_.connections.size() > ports_.size()) {
      outer_.place.fail(quoted(instance_.type), " has ", counted(ports_.size(), "port"), ", not ",
                        instance_.connections.size());
    }
    connect_ports({&at, 1}, ports_[at].name, connection);
  }

  void connect_by_name(const Netlist::Connection& connection) {
    const std::string_view name = connection.port;
    if (const auto found = type_.port_named.find(name); found != type_.port_named.end()) {
      return connect_ports({&found->second, 1}, name, connection);
    }
    if (type_.cell != nullptr) {
      if (const auto idle = type_.cell->idle_pins.find(name); idle != type_.cell->idle_pins.end()) {
        return parent_.add_contacts(instance_, connection, idle->second);
      }
    }
    const std::vector<std::size_t> bits = ports_of_bus(name);
    if (!bits.empty()) return connect_ports(bits, name, connection);
    if (type_.cell != nullptr && has_power_name(name)) {
      return parent_.add_contacts(instance_, connection, Contact::Kind::unknown_pin);
    }
    const bool is_built_in = type_.cell != nullptr && type_.cell->is_primitive;
    outer_.place.fail(is_built_in ? "the built-in cell " : "", quoted(instance_.type),
                      " has no port ", quoted(name),
                      is_built_in ? message_of("; if another is meant, give its module or ",
                                               OptionName{"library"})
                                  : "");
  }

  // A cell's bus is a port for each bit. The lowest comes first.
  std::vector<std::size_t> ports_of_bus(std::string_view bus) const {
    std::vector<std::size_t> found;
    const auto add = [&](const std::string& name) {
      const auto port = type_.port_named.find(name);
      if (port != type_.port_named.end()) found.push_back(port->second);
      return port != type_.port_named.end();
    };
    if (type_.cell != nullptr && type_.cell->vectors.contains(bus)) {
      const std::vector<std::string>& members = type_.cell->vectors.find(bus)->second;
      if (!std::all_of(members.rbegin(), members.rend(), add)) found.clear();
    } else {
      while (add(concat(bus, '[', found.size(), ']'))) {
      }
    }
    return found;
  }

  /// The ports' bits, one after the other, meet the connection's.
  void connect_ports(std::span<const std::size_t> ports, std::string_view name,
                     const Netlist::Connection& connection) {
    std::span<const Signal> nets = outer_[connection.bits];
    if (nets.empty()) return;
    std::size_t width = 0;
    bool are_outputs = true;
    for (const std::size_t at : ports) {
      if (connected_[at]) fail_port(name, " is connected twice");
      connected_[at] = true;
      width += ports_[at].bits.count;
      are_outputs = are_outputs && ports_[at].direction == Direction::output;
    }
    if (!connection.fill && nets.size() == width * copies_)
      nets = nets.subspan(copy_ * width, width);
    // Vivado leaves out the high bits of an output that nothing reads.
    const bool is_short = are_outputs && copies_ == 1 && nets.size() < width;
    if (nets.size() != width && !connection.fill && !is_short) {
      fail_port(name, " has ", counted(width, "bit"), ", but is connected to ", nets.size());
    }
    std::size_t bit = 0;
    for (const std::size_t at : ports) {
      for (const Signal inner : (*type_.netlist)[ports_[at].bits]) {
        join(ports_[at], inner,
             bit < nets.size() ? nets[bit] : connection.fill.value_or(Netlist::floating));
        ++bit;
      }
    }
  }

  void join(const Netlist::Port& port, Signal inner, Signal outer) {
    const bool is_output = port.direction == Direction::output;
    // Yosys fills the unused bits of an output with x.
    if (is_output && (outer == Netlist::undefined || outer == Netlist::floating)) return;
    if (is_output && (outer.negated() || outer.node() == 0)) {
      fail_port(port.name, " is an output, but is not connected to a net");
    }
    parent_.joints.push_back({inner, outer, is_output});
  }

  // A net that nothing drives names the port, in the error that follows if it matters.
  void leave_open(const Netlist::Port& port) {
    if (port.name.empty()) return;
    const Signal outer = port.when_open
                             ? *port.when_open
                             : outer_.add_net(outer_.keep(concat(instance_.name, '.', port.name)));
    for (const Signal inner : (*type_.netlist)[port.bits]) parent_.joints.push_back({inner, outer});
  }

  BoundModule& parent_;
  Netlist& outer_;
  const Netlist::Instance& instance_;
  const BoundModule& type_;
  const std::vector<Netlist::Port>& ports_;
  std::vector<bool> connected_;
  std::size_t copy_;
  std::size_t copies_;
};

}  // namespace

void connect(BoundModule& parent, const Netlist::Instance& instance, const BoundModule& type,
             std::size_t copy, std::size_t copies) {
  Connector(parent, instance, type, copy, copies).connect();
}

}  // namespace boolmatch::formats
