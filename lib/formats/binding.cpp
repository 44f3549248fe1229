#include "formats/binding.hpp"

#include <algorithm>
#include <utility>

#include "formats/hierarchy.hpp"
#include "formats/library_readers.hpp"
#include "formats/primitives.hpp"

namespace boolmatch::formats {
namespace {

using Direction = Netlist::Direction;

BoundModule unbound(Netlist& netlist, const CellText* cell) {
  BoundModule module{&netlist, cell};
  for (std::size_t at = 0; at < netlist.ports.size(); ++at) {
    const auto [found, added] = module.port_named.emplace(netlist.ports[at].name, at);
    // In BLIF an input may be an output too.
    if (!added && netlist.ports[at].direction == Direction::input) found->second = at;
  }
  return module;
}

/// Joins the connections of one instance to the ports of its type.
class Connector {
 public:
  Connector(BoundModule& parent, const Netlist::Instance& instance, const BoundModule& type)
      : parent_(parent),
        outer_(*parent.netlist),
        instance_(instance),
        type_(type),
        ports_(type.netlist->ports),
        connected_(ports_.size()) {}

  void connect() {
    for (std::size_t at = 0; at < instance_.connections.size(); ++at) {
      const Netlist::Connection& connection = instance_.connections[at];
      if (connection.port.empty()) {
        connect_by_position(at, connection);
      } else if (const auto found = type_.port_named.find(connection.port);
                 found != type_.port_named.end()) {
        connect_port(found->second, connection);
      } else {
        connect_bit_ports(connection);
      }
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
    connect_port(at, connection);
  }

  // A cell's bus is a port for each bit.
  void connect_bit_ports(const Netlist::Connection& connection) {
    std::vector<std::size_t> found;
    while (type_.port_named.contains(concat(connection.port, '[', found.size(), ']'))) {
      found.push_back(type_.port_named.at(concat(connection.port, '[', found.size(), ']')));
    }
    if (found.empty()) {
      outer_.place.fail(quoted(instance_.type), " has no port ", quoted(connection.port));
    }
    if (connection.bits.count == 0) return;
    check_width(connection.port, found.size(), connection);
    for (std::uint32_t bit = 0; bit < found.size(); ++bit) {
      connect_port(found[bit], {connection.port, {connection.bits.first + bit, 1}});
    }
  }

  void check_width(std::string_view port, std::size_t width,
                   const Netlist::Connection& connection) const {
    if (connection.bits.count == width || (connection.unsized && connection.bits.count > width)) {
      return;
    }
    fail_port(port, " has ", counted(width, "bit"), ", but is connected to ",
              connection.bits.count);
  }

  void connect_port(std::size_t at, const Netlist::Connection& connection) {
    const Netlist::Port& port = ports_[at];
    if (connection.bits.count == 0) return;
    if (connected_[at]) fail_port(port.name, " is connected twice");
    connected_[at] = true;
    check_width(port.name, port.bits.count, connection);
    const bool is_output = port.direction == Direction::output;
    for (std::size_t bit = 0; bit < port.bits.count; ++bit) {
      const Signal outer = outer_[connection.bits][bit];
      // Yosys fills the unused bits of an output with x.
      if (is_output && (outer == Netlist::undefined || outer == Netlist::floating)) continue;
      if (is_output && (outer.negated() || outer.node() == 0)) {
        fail_port(port.name, " is an output, but is not connected to a net");
      }
      parent_.joints.push_back({(*type_.netlist)[port.bits][bit], outer, is_output});
    }
  }

  // A net that nothing drives names the port, in the error that follows if it is used.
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
};

}  // namespace

Binder::Binder(std::deque<Netlist>& modules, const Input& input) : input_(input) {
  for (Netlist& module : modules) {
    const auto [found, added] = modules_.try_emplace(module.name);
    if (added) {
      found->second = unbound(module, nullptr);
    } else if (!module.name.empty()) {
      Place{input.file, module.line}.fail(quoted(module.name), " is already defined at line ",
                                          found->second.netlist->line);
    }
  }
}

const BoundModule& Binder::bind(Netlist& top) {
  BoundModule& module = modules_.at(top.name);
  bind(module, 0);
  return module;
}

void Binder::bind(BoundModule& module, unsigned depth) {
  Netlist& netlist = *module.netlist;
  module.entered = true;
  for (Netlist::Instance& instance : netlist.instances) {
    input_.watch.tick();
    netlist.place.line = instance.line;
    const Place place = netlist.place;
    BoundModule* type = type_of(instance, place);
    if (type == nullptr) continue;
    if (type->entered && !type->finished) place.fail(quoted(instance.type), " instantiates itself");
    if (type->cell == nullptr) {
      if (depth + type->height >= max_nesting) {
        place.fail("the hierarchy is deeper than the limit of ", max_nesting);
      }
    }
    if (!type->finished) bind(*type, depth + 1);
    if (type->cell == nullptr) module.height = std::max(module.height, type->height + 1);
    if (instance.name.empty()) {
      instance.name = netlist.keep(concat(instance.type, '@', instance.line));
    }
    module.instances.push_back(
        {type, instance.name, instance.line, module.joints.size(),
         type->cell != nullptr ? constant_of(instance, *type->cell, netlist) : nullptr});
    Connector(module, instance, *type).connect();
    // The nets at its ports are this module's own.
    const std::size_t joints = module.joints.size() - module.instances.back().first_joint;
    module.nets += std::max(type->nets, joints + 1) - joints;
    module.connections += type->connections;
    if (module.nets > max_nets || module.connections > 2 * max_nets ||
        module.joints.size() > 2 * max_nets) {
      fail_too_large(place);
    }
    instance = {};
  }
  netlist.instances = std::vector<Netlist::Instance>();
  module.nets += netlist.size() - Netlist::first_net + netlist.flops.size();
  module.connections += netlist.connections();
  module.finished = true;
}

BoundModule* Binder::type_of(const Netlist::Instance& instance, const Place& place) {
  const auto defined = modules_.find(instance.type);
  const Netlist* own = defined == modules_.end() ? nullptr : defined->second.netlist;
  if (own != nullptr && !own->black_box && !own->refusal) return &defined->second;

  BoundModule* cell = cell_named(std::string(instance.type));
  if (cell == nullptr || cell->cell->is_primitive) cell = cell_named(primitive_variant(instance));
  if (cell != nullptr) {
    if (cell->netlist == nullptr) {
      place.fail("cell ", quoted(instance.type), " cannot be modelled: ", cell->cell->obstacle);
    }
    return cell;
  }
  if (own != nullptr && own->refusal) throw InputError(*own->refusal);
  // Fillers and taps have no pins, and libraries often leave them out.
  if (instance.connections.empty()) return nullptr;
  if (instance.type.starts_with('$')) {
    place.fail("unknown cell ", quoted(instance.type), ": of Yosys's own cells only the gates are ",
               "read, which its command `synth` makes");
  }
  place.fail("unknown cell ", quoted(instance.type),
             own != nullptr ? ", of which the file has only the ports" : "",
             input_.request.libraries.empty()
                 ? ": give its Liberty or genlib file with option \"library\""
                 : ": it is in none of the libraries");
}

BoundModule* Binder::cell_named(const std::string& name) {
  if (const auto known = cells_.find(name); known != cells_.end()) {
    return known->second.cell != nullptr ? &known->second : nullptr;
  }
  if (!library_) load_libraries();
  BoundModule& bound = cells_[name];
  if (const auto found = library_->find(name); found != library_->end()) {
    bound.cell = &found->second;
  } else if (std::optional<CellText> text = primitive(name)) {
    bound.cell = &primitives_.emplace_back(std::move(*text));
  } else {
    return nullptr;
  }
  if (!bound.cell->obstacle.empty()) return &bound;
  CellModel model = model_of(*bound.cell, warnings_);
  if (!model.stray_name.empty()) {
    Place{bound.cell->file, bound.cell->line}.fail("a function of cell ", quoted(name), " names ",
                                                   quoted(model.stray_name), ", which is no pin");
  }
  bound = unbound(cell_models_.emplace_back(std::move(model.netlist)), bound.cell);
  return &bound;
}

void Binder::load_libraries() {
  library_.emplace();
  for (const std::string& path : input_.request.libraries) {
    for (CellText& cell : read_cell_texts(Source::open(path), input_.watch)) {
      std::string name = cell.name;
      library_->try_emplace(std::move(name), std::move(cell));
    }
  }
}

const std::string* Binder::constant_of(const Netlist::Instance& instance, const CellText& cell,
                                       Netlist& parent) {
  const std::string* given = nullptr;
  for (const Netlist::Parameter& parameter : instance.parameters) {
    if (lower_case(parameter.name) == lower_case(cell.parameter)) given = &parameter.bits;
    if (parameter.name.ends_with("_INVERTED") && parameter.bits.find('1') != std::string::npos) {
      parent.place.fail("parameter ", quoted(parameter.name), " of ", quoted(instance.type),
                        " is not modelled");
    }
  }
  if (cell.parameter.empty()) return nullptr;
  if (cell.state) return given != nullptr && !given->empty() ? &parent.keep(*given) : nullptr;
  if (given == nullptr || given->empty()) {
    parent.place.fail(quoted(instance.type), " needs its table as a number in parameter ",
                      cell.parameter, "; Yosys writes it to BLIF only with `write_blif -param`");
  }
  std::string& points = parent.keep(*given);
  const std::size_t size = std::size_t{1} << cell.inputs.size();
  if (points.find('1', size) != std::string::npos) {
    parent.place.fail("the ", cell.parameter, " of ", quoted(instance.type), " does not fit ",
                      counted(size, "bit"));
  }
  points.resize(size, '0');
  if (points.find('x') != std::string::npos && !std::exchange(warned_of_x_, true)) {
    warnings_.push_back(parent.place.warning("an x in a LUT's table is read as 0"));
  }
  std::ranges::replace_if(
      points, [](char c) { return c != '1'; }, '0');
  return &points;
}

}  // namespace boolmatch::formats
