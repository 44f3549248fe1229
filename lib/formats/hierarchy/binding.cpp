#include "formats/hierarchy/binding.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "base/core/patterns.hpp"
#include "formats/hierarchy/black_box.hpp"
#include "formats/hierarchy/connector.hpp"
#include "formats/libraries/library_readers.hpp"
#include "formats/libraries/primitives.hpp"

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

// genlib may list a gate once for each way of factoring it, but not with another function.
bool has_rival_outputs(const CellText& cell) {
  std::set<std::string_view> names;
  for (const CellText::Definition& output : cell.outputs) names.insert(output.name);
  if (names.size() == cell.outputs.size()) return false;
  CellLibrary tables;
  add_cell(tables, cell);
  return tables.cells.empty() || tables.cells.front().output_names.size() != names.size();
}

std::string table_of(const Netlist::Instance& instance, const CellText& lut, Parameters& parameters,
                     const Place& place) {
  const std::size_t inputs = lut.inputs.size();
  std::string points = parameters.bits(lut.table_parameter, std::size_t{1} << inputs);
  if (points.empty()) {
    place.fail(quoted(instance.type), " needs its table as a number in parameter ",
               lut.table_parameter, "; Yosys writes it to BLIF only with `write_blif -param`");
  }
  if (parameters.number("WIDTH", max_lut_inputs + 1, inputs) != inputs) {
    place.fail("the WIDTH of ", quoted(instance.type), " is not the number of its inputs");
  }
  return points;
}

}  // namespace

void BoundModule::add_contacts(const Netlist::Instance& instance,
                               const Netlist::Connection& connection, Contact::Kind kind) {
  for (const Signal net :
       (*netlist)[connection.bits].first(connection.fill ? 1 : connection.bits.count)) {
    if (!contacts_seen.insert(std::uint64_t{net.code()} << 8 | static_cast<unsigned>(kind)).second)
      continue;
    contacts.push_back({net, kind, instance.type, connection.port, instance.line});
  }
}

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
    input_.deadline.tick();
    netlist.place.line = instance.line;
    const Place place = netlist.place;
    const std::string* table = nullptr;
    BoundModule* type = type_of(instance, netlist, table);
    if (type == nullptr) {
      for (const Netlist::Connection& connection : instance.connections) {
        module.add_contacts(instance, connection, Contact::Kind::unknown_cell);
      }
      continue;
    }
    if (type->entered && !type->finished) place.fail(quoted(instance.type), " instantiates itself");
    if (type->cell == nullptr && depth + type->height >= max_nesting) {
      place.fail("the hierarchy is deeper than the limit of ", max_nesting);
    }
    if (!type->finished) bind(*type, depth + 1);
    if (type->cell == nullptr) module.height = std::max(module.height, type->height + 1);
    add_instance(module, instance, *type, table);
    instance = {};
  }
  netlist.instances = std::vector<Netlist::Instance>();
  module.nets += netlist.size() - Netlist::first_net + netlist.flops.size();
  module.connections += netlist.connections() + module.contacts.size();
  module.finished = true;
}

void Binder::add_instance(BoundModule& module, Netlist::Instance& instance, const BoundModule& type,
                          const std::string* table) {
  Netlist& netlist = *module.netlist;
  const std::string_view name = instance.name.empty()
                                    ? netlist.keep(concat(instance.type, '@', instance.line))
                                    : instance.name;
  const std::size_t copies = instance.range ? instance.range->width() : 1;
  for (std::size_t copy = 0; copy < copies; ++copy) {
    input_.deadline.tick();
    instance.name =
        instance.range ? netlist.keep(concat(name, '[', instance.range->index(copy), ']')) : name;
    module.instances.push_back({&type, instance.name, instance.line, module.joints.size(), table});
    connect(module, instance, type, copy, copies);
    // The nets at its ports are this module's own.
    const std::size_t joints = module.joints.size() - module.instances.back().first_joint;
    module.nets += std::max(type.nets, joints + 1) - joints;
    module.connections += type.connections;
    if (module.nets > max_nets || module.connections > 2 * max_nets ||
        module.joints.size() > 2 * max_nets) {
      fail_too_large(netlist.place);
    }
  }
}

BoundModule* Binder::type_of(const Netlist::Instance& instance, Netlist& parent,
                             const std::string*& table) {
  const auto defined = modules_.find(instance.module());
  const bool is_asked = std::ranges::any_of(input_.request.black_boxes, [&](const auto& pattern) {
    return match_pattern(pattern, instance.type).has_value();
  });
  // Tools mark the stubs of library cells too, and those have a better model.
  const auto is_closed = [&](const Netlist& own) {
    Parameters parameters(instance, parent.place);
    return is_asked || (own.closed && library_cell(instance.type) == nullptr &&
                        primitive(instance, parameters) == nullptr);
  };
  if (defined != modules_.end() && is_closed(*defined->second.netlist)) {
    if (const auto& refusal = defined->second.netlist->refusal) throw UnreadVerilog(*refusal);
    return black_box(instance, defined->second);
  }
  if (defined != modules_.end() && !defined->second.netlist->black_box &&
      !defined->second.netlist->closed) {
    const Netlist& own = *defined->second.netlist;
    if (own.refusal) throw UnreadVerilog(*own.refusal);
    if (own.dont_cares) {
      Place{input_.file, own.dont_cares->line}.fail("an .exdc is read only in the top model");
    }
    for (const Netlist::Parameter& parameter : instance.parameters) {
      if (parameter.is_attribute || (own.is_udp && parameter.name.empty())) continue;
      parent.place.fail(quoted(instance.type), " is given a parameter, but has none");
    }
    return &defined->second;
  }
  Parameters parameters(instance, parent.place);
  BoundModule* type = library_cell(instance.type);
  if (type == nullptr) type = primitive(instance, parameters);
  if (type == nullptr) return nullptr;
  const CellText& cell = *type->cell;
  if ((is_asked && !cell.outputs.empty()) || cell.lacks_function) return black_box(instance, *type);
  if (type->netlist == nullptr) {
    parent.place.fail("cell ", quoted(instance.type), " cannot be modelled: ", cell.obstacle);
  }
  if (!cell.table_parameter.empty()) {
    table = &parent.keep(table_of(instance, cell, parameters, parent.place));
  }
  // Any other primitive was made for just these parameters.
  if (!cell.is_primitive || table != nullptr) parameters.require_all_read();
  return type;
}

BoundModule* Binder::black_box(const Netlist::Instance& instance, const BoundModule& open) {
  const auto [found, added] = boxes_.try_emplace(box_type(instance));
  if (!added) return &found->second;
  Netlist& model = cell_models_.emplace_back(Place{input_.file, instance.line});
  model.name = instance.type;
  model.line = instance.line;
  std::vector<Contact> contacts = make_box(model, open, found->first);
  found->second = unbound(model, open.cell);
  found->second.contacts = std::move(contacts);
  return &found->second;
}

BoundModule* Binder::library_cell(std::string_view name) {
  if (const auto known = library_cells_.find(name); known != library_cells_.end()) {
    return known->second.cell != nullptr ? &known->second : nullptr;
  }
  CellTexts& library = input_.request.cells != nullptr ? *input_.request.cells : library_;
  const std::scoped_lock lock(library.mutex);
  if (!library.by_name) {
    std::unordered_map<std::string, CellText> cells;
    for (const std::string& path : input_.request.libraries) {
      for (CellText& cell : read_cell_texts(Source::open(path), input_.deadline)) {
        std::string key = cell.name;
        cells.try_emplace(std::move(key), std::move(cell));
      }
    }
    library.by_name = std::move(cells);
  }
  BoundModule& bound = library_cells_[name];
  const auto found = library.by_name->find(std::string(name));
  if (found == library.by_name->end()) return nullptr;
  CellText& cell = found->second;
  if (cell.obstacle.empty() && has_rival_outputs(cell))
    cell.obstacle = "the library defines it in two ways";
  return &(bound = bound_cell(cell));
}

BoundModule* Binder::primitive(const Netlist::Instance& instance, Parameters& parameters) {
  const std::string variant = primitive_variant(instance);
  const auto plain = primitives_.find(variant);
  if (plain != primitives_.end()) return plain->second.cell != nullptr ? &plain->second : nullptr;
  std::string key = concat(variant, '\n', parameters.rest());
  if (const auto known = primitives_.find(key); known != primitives_.end()) return &known->second;

  std::optional<CellText> text = lut_primitive(variant);
  if (text) key = variant;
  if (!text) text = gate_primitive(variant, parameters);
  if (!text) text = flop_primitive(variant, parameters);
  if (!text) {
    primitives_.try_emplace(variant);
    return nullptr;
  }
  if (text->table_parameter.empty() && text->obstacle.empty()) parameters.require_all_read();
  text->name = instance.type;
  text->is_primitive = true;
  return &(primitives_[key] = bound_cell(primitive_texts_.emplace_back(std::move(*text))));
}

BoundModule Binder::bound_cell(const CellText& cell) {
  if (!cell.obstacle.empty() || cell.lacks_function) return {.cell = &cell};
  CellModel model = model_of(cell);
  if (!model.stray_name.empty()) {
    Place{cell.file, cell.line}.fail("a function of cell ", quoted(cell.name), " names ",
                                     quoted(model.stray_name), ", which is no pin");
  }
  return unbound(cell_models_.emplace_back(std::move(model.netlist)), &cell);
}

void Binder::refuse(const Contact& contact) const {
  const Place place{input_.file, contact.line};
  const std::string cell = quoted(contact.cell);
  if (contact.kind == Contact::Kind::unknown_pin) {
    place.fail(cell, " has no port ", quoted(contact.pin), ", and its net is no power net");
  }
  if (contact.kind == Contact::Kind::bidirectional_pin) {
    place.fail("cell ", cell, " cannot be modelled: its pin ", quoted(contact.pin),
               " is bidirectional or a supply, and its net is no power net");
  }
  if (contact.kind != Contact::Kind::unknown_cell) {
    place.fail("the supply ", quoted(contact.pin), " of ", cell,
               " is switched or at the wrong level, which cannot be modelled");
  }
  if (contact.cell.starts_with('$')) {
    place.fail("unknown cell ", cell, ": of Yosys's own cells only the gates are ",
               "read, which its command `synth` makes");
  }
  place.fail("unknown cell ", cell,
             modules_.contains(contact.cell)
                 ? message_of(", of which the file has only the ports (", OptionName{"black_box"},
                              " leaves it closed)")
                 : "",
             input_.request.libraries.empty()
                 ? message_of(": give its Liberty or genlib file with ", OptionName{"library"})
                 : ": it is in none of the libraries");
}

}  // namespace boolmatch::formats
