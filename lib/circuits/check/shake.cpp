#include "circuits/check/shake.hpp"

#include <map>
#include <set>

namespace boolmatch::checking {
namespace {

constexpr unsigned shakes = 64;
constexpr unsigned rounds_after_shake = 2;
/// In every second shake, nearly all bits are 0 or nearly all 1. That lets counters run out.
constexpr unsigned shaking_rarity = 3;

/// For each register that is to be shaken, the first that must have the same value.
std::map<Node, Signal> loose_registers(const Machine& machine, const Equalities& equalities) {
  const Product& product = machine.product;
  // A register that was seen to change is known by its class, and any other by its partner.
  std::map<Node, Signal> heads;
  std::set<Node> unpaired;
  for (const std::size_t at : machine.registers) {
    const Signal own = product.registers[at].state;
    const Signal leader = equalities.leader(own);
    const std::optional<Signal> image = machine.partners[at];
    if (image && equalities.leader(*image) == leader) {
      if (image->node() == 0) continue;
      const Signal head = leader.node() == 0 ? own : leader;
      heads.emplace(own.node(), head);
      heads.emplace(image->node(), head.negated_if(image->negated()));
    } else if (!product.is_golden(at) && heads.contains(leader.node())) {
      heads.emplace(own.node(), leader);
    } else if (!heads.contains(own.node())) {
      unpaired.insert(own.node());
    }
  }
  // A state machine may seem to pair in some of its bits.
  const auto bus_of = [&](Node node) {
    const std::size_t at = product.register_at(node).value();
    const std::string_view name = product.register_name(at);
    return std::pair(product.is_golden(at), name.substr(0, name.rfind('[')));
  };
  std::set<std::pair<bool, std::string_view>> buses;
  for (const Node node : unpaired) buses.insert(bus_of(node));
  for (const auto& [node, head] : heads) {
    if (buses.contains(bus_of(node))) unpaired.insert(head.node());
  }
  std::erase_if(heads, [&](const auto& entry) { return unpaired.contains(entry.second.node()); });
  return heads;
}

}  // namespace

bool shake(Machine& machine, EqualityProver& prover, Row row, Equalities& equalities) {
  const std::map<Node, Signal> loose = loose_registers(machine, equalities);
  Rng random(1);
  bool has_split = false;
  for (unsigned turn = 0; turn < shakes && !loose.empty(); ++turn) {
    const auto draw = [&] {
      return turn % 2 == 0 ? random.word() : random.sparse(shaking_rarity) ^ all_if(turn % 4 == 1);
    };
    for (const auto& [node, head] : loose) {
      row[node - 1] = head.node() == node ? draw() : row[head.node() - 1] ^ all_if(head.negated());
    }
    // Flops that have moved catch up in a cycle.
    row = machine.after_cycle(row, false);
    has_split |= prover.explore(equalities, row, false, rounds_after_shake);
  }
  return has_split;
}

}  // namespace boolmatch::checking
