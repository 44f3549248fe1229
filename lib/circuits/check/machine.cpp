#include "circuits/check/machine.hpp"

#include <map>
#include <unordered_map>

#include "base/core/hash.hpp"
#include "circuits/check/pairing.hpp"

namespace boolmatch::checking {
namespace {

/// Groups of at most so many registers get a signal for each of their states: a bus, and all that
/// are left over. Then an invariant can say which states are never reached, or what a flop of a
/// one-hot code stands for.
constexpr std::size_t widest_decoded_bus = 6;
constexpr std::size_t widest_decoded_rest = 9;
constexpr std::size_t most_decoder_signals = 2'048;
/// Clocks that agree on so many random rows are taken to be equal, which is proved later.
constexpr unsigned clock_rows = 16;
/// Flops may have moved across a gate from so many stages before it.
constexpr unsigned most_moved_stages = 3;
constexpr std::size_t most_moved_signals = 4'096;
constexpr std::size_t most_clocks_a_cycle = 8;
constexpr unsigned reset_rarity = 9;

}  // namespace

Machine::Machine(const Product& of, const Trial& trial, bool retiming, Budget& budget)
    : product(of), partners(of.registers.size()), ticks(of.registers.size()), budget_(budget) {
  for (std::size_t at = 0; at < product.registers.size(); ++at) {
    const Register& one = product.registers[at];
    if (one.live && one.kind == Kind::storage) registers.push_back(at);
    const auto other = product.register_at(trial.relation[at].value_or(Signal()).node());
    const bool is_usable = one.kind != Kind::storage || !other || product.registers[*other].live;
    if (product.is_golden(at) && is_usable) partners[at] = trial.relation[at];
  }
  find_clocks(trial);
  graph = with_inputs(product.graph.inputs().size() + clocks.size());
  std::vector<Signal> drivers = product.graph.sources();
  std::vector<Register> logic = product.registers;
  std::vector<OutputPair> outputs = product.outputs;
  std::vector<Signal*> roots;
  for (std::size_t at = 0; at < logic.size(); ++at) {
    Register& one = logic[at];
    if (one.kind != Kind::storage) drivers[one.state.node() - 1] = partners[at].value_or(one.state);
    if (one.kind != Kind::storage || one.live)
      std::ranges::copy(one.signals(), std::back_inserter(roots));
  }
  for (auto& [ours, unknown, theirs, partner] : outputs) {
    roots.insert(roots.end(), {&ours.value, &ours.floating, &unknown, &theirs.value().value,
                               &theirs.value().floating});
  }
  for (Signal& clock : clocks) roots.push_back(&clock);
  redirect(roots, [&](auto given) { return graph.add_instance(product.graph, drivers, given); });
  next.resize(sources() + 1);
  power_up.resize(next.size());
  for (const std::size_t at : registers) next[logic[at].state.node()] = logic[at].state;
  add_goals(outputs, logic);
  mark_left_over(trial, outputs, logic);
  retiming ? add_earlier_stages(logic) : add_decoders();

  reads.resize(graph.size());
  for (Node node = 1; node < graph.size(); ++node) {
    const std::optional<std::size_t> at = is_state(node) ? product.register_at(node) : std::nullopt;
    reads[node] = graph.is_gate(node)
                      ? reads[graph.gate(node).left.node()] | reads[graph.gate(node).right.node()]
                  : !at ? reads_input
                        : 1 << (product.is_golden(*at) ? golden : revised);
    if (graph.is_gate(node) || at || product.is_port(node)) signals.push_back(node);
  }
  add_rounds(logic);
  budget_.spend(200 * Work{graph.size()});
}

void Machine::find_clocks(const Trial& trial) {
  std::vector<Signal> roots;
  roots.reserve(registers.size());
  for (const std::size_t at : registers) roots.push_back(product.registers[at].clock);
  Circuit joined = with_inputs(trial.drivers.size());
  roots = joined.add_instance(product.graph, trial.drivers, std::move(roots));
  std::vector<std::uint64_t> keys(roots.size());
  const Patterns patterns(trial.drivers.size());
  for (const Row& row : std::span(patterns.rows).first(clock_rows)) {
    const Row nodes = simulated(joined, row, budget_);
    for (std::size_t r = 0; r < roots.size(); ++r)
      keys[r] = hash_words(std::array{value_of(nodes, roots[r])}, keys[r]);
  }
  std::unordered_map<std::uint64_t, std::size_t> known;
  for (std::size_t r = 0; r < roots.size(); ++r) {
    const Register& flop = product.registers[registers[r]];
    if (!flop.has_edge()) continue;
    ticks[registers[r]] = known.try_emplace(keys[r], clocks.size()).first->second;
    if (ticks[registers[r]] == clocks.size()) clocks.push_back(flop.clock);
  }
}

void Machine::add_goals(std::span<const OutputPair> outputs, std::span<const Register> logic) {
  const auto where = [&](Signal care, Signal a, Signal b) {
    return Equality{graph.both(care, a), graph.both(care, b)};
  };
  for (const auto& [ours, unknown, theirs, partner] : outputs) {
    goals.push_back(where(!unknown, ours.floating, theirs.value().floating));
    goals.push_back(where(graph.both(!unknown, !ours.floating), ours.value, theirs.value().value));
  }
  for (std::size_t at = 0; at < product.end(golden); ++at) {
    const Signal image = partners[at].value_or(Signal());
    const std::optional<std::size_t> other = product.register_at(image.node());
    if (!other || logic[at].kind == Kind::storage) continue;
    (logic[at].kind == Kind::loop ? premises : goals)
        .push_back(where(!logic[at].unknown.next, logic[at].next,
                         logic[*other].next.negated_if(image.negated())));
  }
  for (const std::size_t at : registers) {
    if (logic[at].has_edge() && logic[at].clock != clocks[ticks[at]])
      premises.push_back({logic[at].clock, clocks[ticks[at]]});
  }
}

void Machine::mark_left_over(const Trial& trial, std::span<const OutputPair> outputs,
                             std::span<const Register> logic) {
  is_paired.resize(graph.size());
  const auto partner_of = [&](std::size_t at) {
    return product.register_at(trial.relation[at].value_or(Signal()).node()).value_or(at);
  };
  const auto set_paired = [&](std::size_t at, bool value) {
    for (const std::size_t one : {at, partner_of(at)}) is_paired[logic[one].state.node()] = value;
  };
  for (const std::size_t at : registers) {
    if (trial.relation[at]) set_paired(at, true);
  }
  std::vector<Signal> roots;
  for (const Point& point : trial.points) {
    if (point.status != Status::refuted) continue;
    if (point.role == Point::Role::output) {
      const OutputPair& pair = outputs[point.index];
      roots.insert(roots.end(), {pair.golden.value, pair.golden.floating, pair.unknown,
                                 pair.revised.value().value, pair.revised.value().floating});
    } else if (logic[point.index].kind != Kind::storage) {
      roots.insert(roots.end(), {logic[point.index].next, logic[partner_of(point.index)].next});
    } else {
      set_paired(point.index, false);
    }
  }
  for (const std::size_t at : registers) {
    if (is_paired[logic[at].state.node()]) continue;
    roots.push_back(logic[at].state);
    std::ranges::copy(logic[at].fanins(), std::back_inserter(roots));
  }
  is_left_over = graph.cone(roots);
}

// Where a gate has moved back across two flops, the flop behind it equals no signal of the other
// design, but that gate on the data of its flops.
void Machine::add_earlier_stages(std::span<const Register> logic) {
  std::vector<Signal> drivers = graph.sources();
  std::vector<bool> is_pipelined(graph.size());
  for (const std::size_t at : registers) {
    const Node state = logic[at].state.node();
    drivers[state - 1] = logic[at].next;
    is_pipelined[state] = true;
  }
  std::vector<Signal> gates;
  for (Node node = 0; node < graph.size() && gates.size() < most_moved_signals; ++node) {
    if (!graph.is_gate(node)) continue;
    is_pipelined[node] =
        is_pipelined[graph.gate(node).left.node()] && is_pipelined[graph.gate(node).right.node()];
    if (is_pipelined[node]) gates.emplace_back(node);
  }
  const Node first = graph.size();
  for (unsigned stage = 1; stage < most_moved_stages && graph.size() - first < most_moved_signals;
       ++stage) {
    const Circuit cone = extract(graph, gates);
    gates = graph.add_instance(cone, drivers, gates);
  }
  is_left_over.assign(graph.size(), true);
  is_paired.assign(graph.size(), false);
}

void Machine::add_decoders() {
  std::map<std::pair<bool, std::string_view>, std::vector<Signal>> buses;
  // Those without a sure partner in each design, and all that are read but for GOLDEN's copies.
  std::array<std::vector<Signal>, 3> rests;
  for (const std::size_t at : registers) {
    const Signal state = product.registers[at].state;
    const bool is_golden = product.is_golden(at);
    if (!is_left_over[state.node()] || (is_golden && is_paired[state.node()])) continue;
    const std::string_view name = product.register_name(at);
    buses[{is_golden, name.substr(0, name.rfind('['))}].push_back(state);
    if (!is_paired[state.node()]) rests[is_golden ? golden : revised].push_back(state);
    rests.back().push_back(state);
  }
  const Node first = graph.size();
  const auto decode = [&](const std::vector<Signal>& group, std::size_t widest) {
    if (group.size() > widest || graph.size() - first > most_decoder_signals) return;
    std::vector<Signal> states = {!Signal()};
    for (const Signal bit : group) {
      for (const Signal state : std::exchange(states, {}))
        states.insert(states.end(), {graph.both(state, bit), graph.both(state, !bit)});
    }
  };
  for (const std::vector<Signal>& rest : rests) decode(rest, widest_decoded_rest);
  for (const auto& [name, bus] : buses) decode(bus, widest_decoded_bus);
  is_left_over.resize(graph.size(), true);
  is_paired.resize(graph.size());
}

void Machine::add_rounds(std::span<const Register> logic) {
  for (const std::size_t at : registers) {
    const Register& one = logic[at];
    Signal data = one.next;
    const Signal image = partners[at].value_or(Signal());
    if (partners[at]) {
      const std::optional<std::size_t> other = product.register_at(image.node());
      data = graph.choose(one.unknown.next,
                          other ? logic[*other].next.negated_if(image.negated()) : image, data);
    }
    const Signal takes = graph.either(one.force, one.has_edge() ? tick(ticks[at]) : Signal());
    next[one.state.node()] = graph.choose(takes, data, one.state);
    forced = graph.either(forced, one.force);
    if (one.initial != Circuit::Initial::unknown) {
      power_up[one.state.node()] = Signal::constant(one.initial == Circuit::Initial::one);
    } else if (product.is_golden(at)) {
      power_up[one.state.node()] = image;
    }
  }
}

Row Machine::random_inputs() {
  Row row(sources());
  // In turn: fair bits, mostly 0, fair bits, mostly 1. Each lasts for a while, to let counters run.
  const unsigned mood = turn_++ / 16 % 4;
  for (Word& word : row)
    word = (mood % 2 == 0 ? random_.word() : random_.sparse(3)) ^ all_if(mood == 3);
  for (std::size_t c = 0; c < clocks.size(); ++c) row[tick(c).node() - 1] = ~random_.sparse(2);
  for (const Signal reset : product.resets)
    row[reset.node() - 1] = random_.sparse(reset_rarity) ^ all_if(reset.negated());
  return row;
}

Row Machine::observe(const Row& row) {
  Row inputs(sources());
  for (Node node = 1; node <= sources(); ++node)
    inputs[node - 1] = is_state(node) ? row[node - 1] : random_.word();
  return simulated(graph, inputs, budget_);
}

Row Machine::advance(const Row& row, Rounds rounds) {
  Row inputs = random_inputs();
  for (Node node = 1; node <= sources(); ++node) {
    if (is_state(node)) inputs[node - 1] = row[node - 1];
  }
  if (rounds.tick) inputs[tick(*rounds.tick).node() - 1] = ~Word{0};
  for (const Signal reset : product.resets) {
    if (rounds.in_reset) inputs[reset.node() - 1] = all_if(!reset.negated());
  }
  const Row nodes = simulated(graph, inputs, budget_);
  for (Node node = 1; node <= sources(); ++node) {
    if (const std::optional<Signal> after = next[node]) inputs[node - 1] = value_of(nodes, *after);
  }
  return inputs;
}

Row Machine::after_cycle(Row row, bool in_reset) {
  if (clocks.empty()) return advance(row, {in_reset});
  for (std::size_t c = 0; c < std::min(clocks.size(), most_clocks_a_cycle); ++c)
    row = advance(row, {in_reset, c});
  return row;
}

Row Machine::random_start() {
  Row row(sources());
  for (Word& word : row) word = random_.word();
  // GOLDEN's depend on REVISED's, which may be known.
  for (unsigned pass = 0; pass < 2; ++pass) {
    const Row nodes = simulated(graph, row, budget_);
    for (Node node = 1; node <= sources(); ++node) {
      if (const std::optional<Signal> value = power_up[node])
        row[node - 1] = value_of(nodes, *value);
    }
  }
  return row;
}

}  // namespace boolmatch::checking
