#include <cctype>
#include <map>
#include <unordered_map>

#include "base/core/text.hpp"
#include "circuits/check/pairing.hpp"

namespace boolmatch::checking {
namespace {

/// `u1/q_reg[3]`, `u1.q[3]$_DFF_P_` and `u1_q_3_` are all `u1 q 3`.
std::string plain_spelling(std::string_view name) {
  name = name.substr(0, name.find("$_", 1));
  std::string words;
  while (!name.empty()) {
    const auto is_part = [](unsigned char c) { return std::isalnum(c) != 0 || c >= 0x80; };
    const std::string_view word(name.begin(), std::ranges::find_if_not(name, is_part));
    if (!word.empty() && word != "reg") append(words, ' ', word);
    name.remove_prefix(std::min(word.size() + 1, name.size()));
  }
  return words;
}

struct Alias {
  std::string_view name;
  std::size_t at;
  bool negated;
};

/// The best first: a register's own name, then other nets, then cells.
std::vector<Alias> aliases_of(const Product& product, std::size_t side) {
  const Chip& chip = product.chip(side);
  std::unordered_map<Node, std::size_t> register_at;
  for (const Circuit::Latch& latch : chip.circuit.latches()) {
    register_at.emplace(latch.state.node(), product.first(side) + register_at.size());
  }
  std::array<std::vector<Alias>, 4> ranks;
  for (const Chip::Net& net : chip.nets) {
    const auto found = register_at.find(net.signal.node());
    if (found == register_at.end()) continue;
    const std::size_t at = found->second;
    ranks[net.name == product.register_name(at) ? 0 : 2].push_back(
        {net.name, at, net.signal.negated()});
    ranks[3].push_back({net.instance, at, net.signal.negated()});
  }
  for (std::size_t at = product.first(side); at < product.end(side); ++at) {
    ranks[1].push_back({product.register_name(at), at, false});
  }
  std::vector<Alias> all;
  for (const std::vector<Alias>& rank : ranks) all.insert(all.end(), rank.begin(), rank.end());
  std::erase_if(all, [&](const Alias& alias) {
    return alias.name.empty() || product.registers[alias.at].kind == Kind::box_pin;
  });
  return all;
}

void pair_pins(const Product& product, Relation& relation, const Circuit::Box& ours,
               const Circuit::Box& theirs) {
  for (std::size_t pin = 0; pin < ours.pins.size(); ++pin) {
    relation[ours.first + pin] =
        product.registers[product.first(revised) + theirs.first + pin].state;
  }
}

}  // namespace

Relation pair_by_names(const Product& product) {
  Relation relation(product.registers.size());
  const std::vector<Alias> ours = aliases_of(product, golden);
  const std::vector<Alias> theirs = aliases_of(product, revised);
  for (const bool exact : {true, false}) {
    const auto is_open = [&](const Alias& one) {
      return product.registers[one.at].live && !relation[one.at];
    };
    if (std::ranges::none_of(ours, is_open)) break;
    const auto key = [&](const Alias& one) {
      return exact ? concat(one.name) : plain_spelling(one.name);
    };
    std::unordered_map<std::string, const Alias*> named;
    for (const Alias& alias : theirs) named.emplace(key(alias), &alias);
    for (const Alias& alias : ours) {
      const auto found = is_open(alias) ? named.find(key(alias)) : named.end();
      if (found == named.end()) continue;
      const Register& other = product.registers[found->second->at];
      if (other.kind != product.registers[alias.at].kind) continue;
      relation[alias.at] = other.state.negated_if(alias.negated != found->second->negated);
    }
  }
  std::unordered_map<std::string_view, const Circuit::Box*> boxes;
  for (const Circuit::Box& box : product.chip(revised).circuit.boxes())
    boxes.emplace(box.name, &box);
  for (const Circuit::Box& box : product.chip(golden).circuit.boxes()) {
    const auto found = boxes.find(box.name);
    if (found == boxes.end() || !box.fits(*found->second)) continue;
    pair_pins(product, relation, box, *found->second);
    boxes.erase(found);
  }
  return pair_boxes(product, std::move(relation), true);
}

Relation pair_boxes(const Product& product, Relation relation, bool only_sure) {
  const std::vector<bool> claimed = claimed_in(product, relation);
  using Type = std::pair<std::string, std::vector<std::string>>;
  std::map<Type, std::array<std::vector<const Circuit::Box*>, 2>> left;
  for (const std::size_t side : {golden, revised}) {
    for (const Circuit::Box& box : product.chip(side).circuit.boxes()) {
      const std::size_t at = product.first(side) + box.first;
      if (!relation[at] && !claimed[at]) left[{box.type, box.pins}][side].push_back(&box);
    }
  }
  for (const auto& [type, boxes] : left) {
    if (only_sure && std::max(boxes[golden].size(), boxes[revised].size()) > 1) continue;
    for (std::size_t at = 0; at < std::min(boxes[golden].size(), boxes[revised].size()); ++at) {
      pair_pins(product, relation, *boxes[golden][at], *boxes[revised][at]);
    }
  }
  return relation;
}

}  // namespace boolmatch::checking
