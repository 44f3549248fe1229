#include "formats/libraries/factoring.hpp"

#include <bit>

#include "base/kernels/words.hpp"

namespace boolmatch::formats {
namespace {

/// 1 where some values of the leaves in the set make the table 1.
Word for_some(Word table, unsigned leaves) {
  for (unsigned i = 0; i < word_inputs; ++i) {
    if ((leaves >> i & 1) != 0) table |= flip_in_word(table, i);
  }
  return table;
}

/// Adds gates that read each leaf of the set once. It may add some and then fail.
std::optional<Signal> read_once(Netlist& netlist, std::span<const Signal> leaves, unsigned set,
                                Word table) {
  if (std::has_single_bit(set)) {
    const auto i = static_cast<unsigned>(std::countr_zero(set));
    if (table != literal_word[i] && table != ~literal_word[i]) return std::nullopt;
    return leaves[i].negated_if(table != literal_word[i]);
  }
  for (const bool negated : {false, true}) {
    const Word product = negated ? ~table : table;
    for (unsigned part = (set - 1) & set; part != 0; part = (part - 1) & set) {
      const Word of_part = for_some(product, set ^ part);
      const Word of_rest = for_some(product, part);
      if ((of_part & of_rest) != product) continue;
      const std::optional<Signal> left = read_once(netlist, leaves, part, of_part);
      const std::optional<Signal> right = read_once(netlist, leaves, set ^ part, of_rest);
      if (!left || !right) return std::nullopt;
      return netlist.both(*left, *right).negated_if(negated);
    }
  }
  return std::nullopt;
}

}  // namespace

Signal factored(Netlist& netlist, std::size_t first_gate, Signal formula) {
  std::vector<Signal> leaves;
  std::unordered_map<Node, Word> tables = {{0, 0}};
  const auto table_of = [&](Signal net) { return tables.at(net.node()) ^ all_if(net.negated()); };
  bool repeats = false;
  for (const Netlist::Gate& gate : std::span(netlist.gates).subspan(first_gate)) {
    if (gate.operation != Netlist::Operation::all) return formula;
    Word product = ~Word{0};
    for (const Signal fanin : netlist[gate.fanins]) {
      if (!tables.contains(fanin.node())) {
        if (leaves.size() == word_inputs) return formula;
        tables[fanin.node()] = literal_word[leaves.size()];
        leaves.emplace_back(fanin.node());
      } else {
        repeats = repeats || netlist.is_named(fanin.node());
      }
      product &= table_of(fanin);
    }
    tables[gate.output.node()] = product ^ all_if(gate.output.negated());
  }
  if (!repeats || !tables.contains(formula.node())) return formula;

  const auto first = static_cast<std::ptrdiff_t>(first_gate);
  const std::ptrdiff_t end = std::ssize(netlist.gates);
  const std::optional<Signal> result =
      read_once(netlist, leaves, (1U << leaves.size()) - 1, table_of(formula));
  std::vector<Netlist::Gate>& gates = netlist.gates;
  gates.erase(gates.begin() + (result ? first : end), result ? gates.begin() + end : gates.end());
  if (result) return *result;

  std::string points;
  for (std::size_t point = 0; point >> leaves.size() == 0; ++point) {
    points += (table_of(formula) >> point & 1) != 0 ? '1' : '0';
  }
  leaves.insert(leaves.begin(), formula);
  const Signal output = netlist.add_net();
  netlist.add_gate(output, Netlist::Operation::formula, leaves, &netlist.keep(std::move(points)));
  return output;
}

}  // namespace boolmatch::formats
