#include "formats/hierarchy/hierarchy.hpp"

#include <algorithm>
#include <unordered_set>

#include "formats/hierarchy/binding.hpp"
#include "formats/netlists/netlist_builder.hpp"
#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

/// The modules that no other instantiates, without stubs and test benches.
std::vector<Netlist*> roots_of(std::deque<Netlist>& modules) {
  if (modules.size() == 1) return {&modules.front()};
  std::unordered_set<std::string_view> used;
  for (const Netlist& module : modules) {
    if (module.ports.empty() && module.refusal) continue;
    for (const Netlist::Instance& instance : module.instances) {
      if (instance.type != module.name) used.insert({instance.type, instance.module()});
    }
  }
  std::vector<Netlist*> roots;
  for (Netlist& module : modules) {
    if (!used.contains(module.name) && !module.black_box && !module.closed && !module.is_udp &&
        !module.ports.empty()) {
      roots.push_back(&module);
    }
  }
  // Whatever is wrong with the first one is then reported.
  if (roots.empty()) roots.push_back(&modules.front());
  return roots;
}

Netlist& top_of(std::deque<Netlist>& modules, const Input& input) {
  const std::optional<std::string>& wanted = input.request.top;
  for (Netlist& module : modules) {
    if (wanted && module.name == *wanted) return module;
  }
  const std::vector<Netlist*> roots = roots_of(modules);
  std::vector<std::string> names;
  names.reserve(roots.size());
  for (Netlist* root : roots) names.emplace_back(root->name);
  const Place place{input.file, roots.back()->line};
  if (wanted && (modules.size() > 1 || !input.request.top_is_optional)) {
    place.fail("no module is named ", quoted(*wanted), "; at the top, the file has ",
               some_of(names));
  }
  // The rest of its text was passed over, so the other roots may be its parts.
  for (Netlist* root : roots) {
    if (root->refusal) return *root;
  }
  if (roots.size() > 1) {
    place.fail("each of ", some_of(names), " could be the top module: pick one with ",
               OptionName{"top"});
  }
  return *roots.front();
}

/// Copies the instances of a hierarchy into its top module.
class Flattener {
 public:
  Flattener(Netlist& flat, Deadline& deadline) : flat_(flat), deadline_(deadline) {}

  /// `nets` holds the flat signal of each of the module's nets.
  void add_instances(const BoundModule& module, std::span<const Signal> nets, std::uint32_t scope) {
    for (Contact contact : module.contacts) {
      contact.net = mapped(contact.net, nets);
      contacts.push_back(contact);
    }
    for (std::size_t at = 0; at < module.instances.size(); ++at) {
      deadline_.tick();
      const BoundModule::Instance& instance = module.instances[at];
      const std::size_t end = at + 1 < module.instances.size()
                                  ? module.instances[at + 1].first_joint
                                  : module.joints.size();
      add_instance(
          instance,
          std::span(module.joints).subspan(instance.first_joint, end - instance.first_joint), nets,
          scope);
    }
  }

  /// For the registers and boxes of one instance, or of the top module.
  void add_handles(const Netlist& type, bool is_cell, std::span<const Signal> nets,
                   std::uint32_t scope) {
    using enum Chip::Handle::Kind;
    if (type.flops.empty() || !flat_.declares_ports) return;
    const std::string path = scope == 0 ? "" : flat_.escaped_path_of(scope) + '.';
    if (!is_cell && type.boxes.empty()) {
      for (const Netlist::Flop& flop : type.flops) {
        const Signal state(flop.output.node());
        if (!type.is_named(state.node())) continue;
        flat_.handles.push_back({path + type.escaped_name_of(state.node()), mapped(state, nets)});
      }
      return;
    }
    for (const Netlist::Port& port : type.ports) {
      const bool is_output = port.direction == Netlist::Direction::output;
      for (std::size_t bit = 0; bit < port.bits.count && (is_output || !type.boxes.empty());
           ++bit) {
        Signal net = type[port.bits][bit];
        const std::string pin =
            concat(path, '\\', port.name, ' ', port.pin_name(bit).substr(port.name.size()));
        if (type.boxes.empty()) {
          // A simulator deposits only on a whole net.
          if (!port.range) flat_.handles.push_back({pin, mapped(net, nets), cell_output});
          continue;
        }
        const std::vector<std::string>& pins = type.boxes.front().pins;
        net = type.flops[std::ranges::lower_bound(pins, port.pin_name(bit)) - pins.begin()].output;
        flat_.handles.push_back({pin, mapped(net, nets), is_output ? box_output : box_input});
      }
    }
  }

  std::vector<Contact> contacts;

 private:
  static Signal mapped(Signal signal, std::span<const Signal> nets) {
    return nets[signal.node()].negated_if(signal.negated());
  }

  void add_instance(const BoundModule::Instance& instance,
                    std::span<const BoundModule::Joint> joints, std::span<const Signal> outer_nets,
                    std::uint32_t outer_scope) {
    const Netlist& type = *instance.type->netlist;
    const bool is_cell = instance.type->cell != nullptr;
    flat_.place.line = instance.line;
    flat_.has_strengths |= type.has_strengths;
    const std::uint32_t scope = flat_.add_scope(instance.name, outer_scope);

    // A net at a port is the net outside. Only where that cannot be is a buffer put between.
    constexpr Signal unmapped = !Netlist::floating;
    std::vector<Signal> nets(type.size(), unmapped);
    for (Node net = 0; net < Netlist::first_net; ++net) nets[net] = Signal(net);
    for (const auto& [inner, outer, is_output] : joints) {
      if (!is_output) nets[inner.node()] = mapped(outer, outer_nets);
    }
    std::vector<BoundModule::Joint> buffered;
    for (const BoundModule::Joint& joint : joints) {
      if (!joint.is_output) continue;
      if (is_cell) flat_.set_instance(mapped(joint.outer, outer_nets).node(), scope);
      if (nets[joint.inner.node()] != unmapped || (joint.inner.negated() && !type.flops.empty())) {
        buffered.push_back(joint);
      } else {
        nets[joint.inner.node()] =
            mapped(joint.outer, outer_nets).negated_if(joint.inner.negated());
      }
    }
    for (Node net = Netlist::first_net; net < type.size(); ++net) {
      if (nets[net] != unmapped) continue;
      nets[net] = is_cell ? flat_.add_net() : flat_.add_net_like(type, net, scope);
    }
    for (const BoundModule::Joint& joint : buffered) {
      flat_.assign(mapped(joint.outer, outer_nets), mapped(joint.inner, nets), !is_cell);
    }

    for (const Netlist::Gate& gate : type.gates) {
      if (!is_cell) flat_.place.line = gate.line;
      fanins_.clear();
      for (const Signal fanin : type[gate.fanins]) fanins_.push_back(mapped(fanin, nets));
      flat_.add_gate(mapped(gate.output, nets), gate.operation, fanins_,
                     gate.data != nullptr ? gate.data : instance.table);
      flat_.gates.back().is_wire = gate.is_wire;
    }
    for (Circuit::Box box : type.boxes) {
      box.name = flat_.path_of(scope);
      box.first += flat_.flops.size();
      flat_.boxes.push_back(std::move(box));
    }
    for (const Netlist::Flop& flop : type.flops) add_flop(flop, instance, nets, outer_scope);
    for (const auto& [net, line] : type.initially_true) {
      flat_.initially_true.push_back({mapped(net, nets), line});
    }
    add_handles(type, is_cell, nets, scope);
    add_instances(*instance.type, nets, scope);
  }

  void add_flop(Netlist::Flop flop, const BoundModule::Instance& instance,
                std::span<const Signal> nets, std::uint32_t scope) {
    const Netlist& type = *instance.type->netlist;
    const Node state = flop.output.node();
    for (Signal* signal : {&flop.output, &flop.next, &flop.force, &flop.forced}) {
      *signal = mapped(*signal, nets);
    }
    if (flop.clock) flop.clock = mapped(*flop.clock, nets);
    if (instance.type->cell != nullptr || !type.boxes.empty()) flop.line = instance.line;
    if (flop.output.node() < Netlist::first_net) flat_.place.fail("a constant is driven by a flop");
    if (!flat_.is_named(flop.output.node()) && type.boxes.empty()) {
      const std::string_view name =
          type.flops.size() == 1 ? instance.name
                                 : flat_.keep(concat(instance.name, '.', type.name_of(state)));
      flat_.set_name(flop.output.node(), name, scope);
    }
    flat_.flops.push_back(flop);
  }

  Netlist& flat_;
  Deadline& deadline_;
  std::vector<Signal> fanins_;
};

}  // namespace

ParsedCircuit elaborate(std::deque<Netlist> modules, const Input& input) {
  Netlist& top = top_of(modules, input);
  if (top.refusal) throw UnreadVerilog(*top.refusal);
  Binder binder(modules, input);
  const BoundModule& bound = binder.bind(top);
  std::vector<Signal> nets(top.size());
  for (Node net = 0; net < top.size(); ++net) nets[net] = Signal(net);
  Flattener flattener(top, input.deadline);
  flattener.add_handles(top, false, nets, 0);
  flattener.add_instances(bound, nets, 0);
  if (const Contact* live = find_live_contact(top, flattener.contacts)) binder.refuse(*live);
  return build_circuit(std::move(top), input.deadline);
}

}  // namespace boolmatch::formats
