// Turns a match of format 3 into one of format 2. Both circuits get further inputs, locked to each
// other, and a latch's sink becomes
//
//     next XOR (selector 1 AND clock) XOR (selector 2 AND force) XOR ...
//
// Two such sinks are equal just if all their terms are, and an inverter acts on `next` alone. The
// selectors come first, so every input number of the record moves up by their count.
#include <algorithm>
#include <bit>
#include <map>

#include "aiger.hpp"
#include "problem.hpp"

namespace boolmatch::verifier {
namespace {

// `z` is the value of a floating output, and `tick` the implicit clock. The last ones spell a
// latch's kind in binary.
enum Selector { z, tick, of_clock, of_force, of_own_pin, of_first_pin, of_kind };

class Kinds {
 public:
  std::vector<Role> roles_of(const Design& design) {
    std::vector<Role> roles;
    roles.reserve(design.latches());
    for (const bool loop : design.is_loop) roles.push_back({loop ? Role::loop : Role::plain});
    for (const Box& box : design.boxes) {
      const auto [entry, is_new] = firsts_.try_emplace(box.shape(), count_);
      if (is_new) count_ += box.pins.size();
      for (std::size_t k = 0; k < box.pins.size(); ++k) {
        roles[box.first + k] = {entry->second + k, k == 0 ? box.pins.size() : 0};
      }
    }
    return roles;
  }

  int bits() const { return static_cast<int>(std::bit_width(count_ - 1)); }

 private:
  std::map<decltype(Box().shape()), std::size_t> firsts_;  // the kind of pin 0
  std::size_t count_ = Role::first_pin_kind;
};

std::shared_ptr<const Circuit> circuit_of(const Design& design, const std::vector<Role>& roles,
                                          int selectors) {
  auto circuit = std::make_shared<Circuit>(
      Circuit{Aig(selectors + design.gates.inputs()), {}, design.starts, roles});
  Aig& gates = circuit->gates;
  std::vector<Edge> sources(design.gates.inputs());
  for (std::size_t i = 0; i < sources.size(); ++i) sources[i] = input_edge(selectors + i);
  const Signals of = design.copy_into(gates, sources);
  for (std::size_t j = 0; j < of.out.size(); ++j) {
    circuit->sinks.push_back(gates.choose(of.floating[j], input_edge(z), of.out[j]));
  }
  Edge first_pin = 0;
  for (std::size_t latch = 0; latch < design.latches(); ++latch) {
    const Edge state = sources[design.first_state() + latch];
    const Edge clock = design.has_implicit_clock[latch] ? input_edge(tick) : of.clock[latch];
    const bool by_level = is_constant(clock) && !design.is_pin[latch];
    Edge sink = by_level ? gates.choose(of.force[latch], of.next[latch], state) : of.next[latch];
    const auto add = [&](int selector, Edge term) {
      sink = gates.choose(gates.conjoin(input_edge(selector), term), sink ^ 1, sink);
    };
    if (design.lists_clocks) add(of_clock, clock);
    add(of_force, of.force[latch]);
    if (roles[latch].box_pins > 0) first_pin = state;
    if (design.is_pin[latch]) {
      add(of_own_pin, state);
      add(of_first_pin, first_pin);
    }
    for (int b = 0; of_kind + b < selectors; ++b) add(of_kind + b, (roles[latch].kind >> b) & 1);
    circuit->sinks.push_back(sink);
  }
  return circuit;
}

void move_inputs_up(Record& record, int selectors) {
  // A number that is no pin stays none.
  const auto move = [&](int& input) {
    if (input >= 0) input = std::min<int>(input, max_pins) + selectors;
  };
  const auto move_bits = [&](std::string& bits) {
    if (!bits.empty()) bits.insert(0, selectors, '0');
  };
  for (std::optional<Transform>* transform : {&record.transform, &record.another}) {
    if (!*transform) continue;
    auto& [in, in_neg, out, out_neg] = **transform;
    std::ranges::for_each(in, move);
    for (int selector = selectors; selector-- > 0;) in.insert(in.begin(), selector);
    in_neg.insert(in_neg.begin(), selectors, 0);
  }
  for (auto& [i, j] : record.locked_inputs) {
    move(i);
    move(j);
  }
  for (int i = 0; i < selectors; ++i) record.locked_inputs.emplace_back(i, i);
  if (record.clocks) {
    move(record.clocks->f);
    move(record.clocks->g);
  }
  std::ranges::for_each(record.free_inputs, move);
  for (std::vector<int>& set : record.interchangeable_inputs) std::ranges::for_each(set, move);
  for (Leftover& leftover : record.leftovers) move_bits(leftover.input);
  move_bits(record.hint);
}

}  // namespace

Parsed with_selectors(Record record, const Design& f, const Design& g) {
  if (f.lists_clocks != g.lists_clocks && f.latches() > 0 && g.latches() > 0) {
    throw Error(R"(either both circuits have "clock", or neither)");
  }
  if (record.clocks && (f.lists_clocks || g.lists_clocks)) {
    throw Error(R"("clocks" goes with circuits that have no "clock")");
  }
  Kinds kinds;
  const std::vector<Role> f_roles = kinds.roles_of(f);
  const std::vector<Role> g_roles = kinds.roles_of(g);
  const int selectors = f.latches() + g.latches() == 0 ? z + 1 : of_kind + kinds.bits();
  move_inputs_up(record, selectors);
  return {std::move(record),
          {circuit_of(f, f_roles, selectors), circuit_of(g, g_roles, selectors)},
          selectors};
}

void drop_selectors(Result& result, int selectors) {
  result.counterexample_input.erase(0, selectors);
  if (!result.transform) return;
  auto& [in, in_neg, out, out_neg] = *result.transform;
  in.erase(in.begin(), in.begin() + selectors);
  in_neg.erase(in_neg.begin(), in_neg.begin() + selectors);
  for (int& input : in) input -= input < 0 ? 0 : selectors;
}

void vary_selectors(std::span<Word> selectors) {
  for (std::size_t s = 0; s < selectors.size(); ++s) {
    const Word tick_shows = s == tick || s == of_clock ? Word{1} << 63 : 0;
    selectors[s] = (selectors[s] & 1) | Word{2} << s | tick_shows;
  }
}

}  // namespace boolmatch::verifier
