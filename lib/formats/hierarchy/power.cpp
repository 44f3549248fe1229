#include "formats/hierarchy/power.hpp"

#include <algorithm>

namespace boolmatch::formats {
namespace {

using Kind = Contact::Kind;

class PowerNets {
 public:
  explicit PowerNets(const Netlist& flat) : flat_(flat), nets_(flat.size()) {
    for (Node net = 0; net < flat.size(); ++net) nets_[net].source = Signal(net);
    for (const Netlist::Gate& gate : flat.gates) {
      const std::span<const Signal> fanins = flat[gate.fanins];
      for (const Signal fanin : fanins) nets_[fanin.node()].is_read = true;
      Net& net = nets_[gate.output.node()];
      net.is_computed = gate.operation != Netlist::Operation::all || fanins.size() != 1;
      if (!net.is_computed) net.source = fanins.front().negated_if(gate.output.negated());
    }
    for (const Netlist::Flop& flop : flat.flops) {
      nets_[flop.output.node()].is_computed = true;
      for (const Signal input : {flop.next, flop.force, flop.clock.value_or(Signal())}) {
        nets_[input.node()].is_read = true;
      }
    }
  }

  void add_supply(Signal net) { nets_[source_of(net).node()].is_supply = true; }

  bool is_harmless(const Contact& contact) {
    const Signal source = source_of(contact.net);
    if (source.node() == 0) return contact.kind != (source.negated() ? Kind::ground : Kind::power);
    const Net& net = nets_[source.node()];
    if (net.is_computed || source.negated()) return false;
    // A name is no proof, so it counts only where no logic could feel a mistake.
    return net.is_supply || source.node() < Netlist::first_net ||
           (!net.is_read && has_power_name(flat_.name_of(source.node())));
  }

 private:
  struct Net {
    /// What it repeats, or itself.
    Signal source{};
    bool is_computed = false;
    bool is_read = false;
    bool is_supply = false;
  };

  // Follows buffers and inverters, and halves the path for the next time. That shrinks a loop of
  // them to one net.
  Signal source_of(Signal signal) {
    const auto step = [this](Signal from) {
      return nets_[from.node()].source.negated_if(from.negated());
    };
    while (step(signal).node() != signal.node()) {
      Signal& source = nets_[signal.node()].source;
      source = step(source);
      signal = step(signal);
    }
    return signal;
  }

  const Netlist& flat_;
  std::vector<Net> nets_;
};

}  // namespace

std::optional<bool> supply_level(std::string_view name) {
  const std::string own = lower_case(name.substr(name.find_last_of("./") + 1));
  const auto starts_with_one_of = [&](std::string_view starts) {
    return std::ranges::any_of(split_words(starts),
                               [&](std::string_view start) { return own.starts_with(start); });
  };
  if (starts_with_one_of("vdd vcc vpp vpwr vpb vnw vapwr vdpwr avdd dvdd")) return true;
  if (starts_with_one_of("vss vee vbb gnd vgnd vnb vpw avss agnd dvss dgnd")) return false;
  return std::nullopt;
}

const Contact* find_live_contact(const Netlist& flat, std::span<const Contact> contacts) {
  if (contacts.empty()) return nullptr;
  PowerNets nets(flat);
  for (const Contact& contact : contacts) {
    if (contact.kind <= Kind::bias) nets.add_supply(contact.net);
  }
  const auto live =
      std::ranges::find_if(contacts, [&](const Contact& one) { return !nets.is_harmless(one); });
  return live == contacts.end() ? nullptr : &*live;
}

}  // namespace boolmatch::formats
