// The verdict "different" of a check. The trace is replayed with constants for all but GOLDEN's
// power-up state, which stays variable, and with x as a third value.
#include <algorithm>
#include <set>

#include "check.hpp"
#include "joint.hpp"
#include "sweep.hpp"

namespace boolmatch::verifier {
namespace {

// Where a signal is surely 1, and where surely 0.
struct Ternary {
  Edge one = 0, zero = 0;

  static Ternary of(Edge edge) { return {edge, edge ^ 1}; }
  Ternary operator!() const { return {zero, one}; }
  bool operator==(const Ternary&) const = default;
};

// The one that names fix, or the only one of its type.
const Box* partner_of(const Box& box, const CheckRecord& record) {
  std::vector<const Box*> of_type;
  for (const Box& other : record.revised.boxes) {
    if (other.type == box.type) of_type.push_back(&other);
  }
  if (of_type.size() != 1 || std::ranges::count(record.golden.boxes, box.type, &Box::type) != 1) {
    std::erase_if(of_type, [&](const Box* other) { return other->name != box.name; });
  }
  return of_type.size() == 1 && of_type[0]->pins == box.pins ? of_type[0] : nullptr;
}

// For each source of the joint graph, the one whose value in the trace it takes. Empty for a state,
// a cut, and the pin of a box whose partner is not certain.
std::vector<std::optional<std::size_t>> drivers_of(const CheckRecord& record, const Joint& joint) {
  std::vector<std::optional<std::size_t>> drivers(joint.gates.inputs());
  for (std::size_t source = 0; source < drivers.size(); ++source) {
    if (joint.is_input(input_edge(source))) drivers[source] = source;
  }
  for (const Box& box : record.golden.boxes) {
    const Box* partner = partner_of(box, record);
    for (std::size_t k = 0; partner != nullptr && k < box.pins.size(); ++k) {
      const std::size_t pin = joint.revised.state(partner->first + k);
      drivers[joint.golden.state(box.first + k)] = drivers[pin] = pin;
    }
  }
  return drivers;
}

// Whether the steps are such as the model allows, and the last comes after the reset.
Objection objection_to_steps(const CheckRecord& record, const Joint& joint) {
  std::vector<Edge> clocks;
  for (const Half* half : {&joint.golden, &joint.revised}) {
    for (std::size_t latch = 0; latch < half->design.latches(); ++latch) {
      const Edge clock = half->unfolded.clock[latch];
      if (half->stores(latch))
        clocks.push_back(is_constant(clock) ? half->unfolded.force[latch] : clock);
    }
  }
  const std::vector<bool> cone = joint.gates.cone(clocks);
  const std::vector<std::optional<std::size_t>> drivers = drivers_of(record, joint);
  std::vector<bool> is_clock(drivers.size());
  for (std::size_t source = 0; source < drivers.size(); ++source) {
    if (cone[source + 1]) is_clock[drivers[source].value_or(source)] = true;
  }
  // For each clock input, the changes that the reset still owes it.
  std::vector<std::size_t> owed(drivers.size());
  for (std::size_t source = 0; source < drivers.size(); ++source) {
    if (is_clock[source] && joint.is_input(input_edge(source)))
      owed[source] = 2 * record.reset_cycles;
  }
  for (const auto& [source, value] : record.resets) owed[source] = 0;
  std::vector<bool> values(drivers.size());
  bool in_reset = !record.resets.empty();
  for (const Values& step : record.trace.steps) {
    const bool is_first = &step == record.trace.steps.data();
    std::set<std::size_t> listed;
    std::set<bool> kinds;
    for (const auto& [source, value] : step) {
      if (!listed.insert(source).second ||
          (source < record.held.size() && record.held[source] == !value)) {
        return "the trace sets an input against its hold, or two ways";
      }
      if (is_first || values[source] == value) {
        values[source] = value;
        continue;
      }
      values[source] = value;
      kinds.insert(is_clock[source]);
      if (owed[source] > 0) --owed[source];
    }
    if (kinds.size() > 1) return "the trace changes a clock together with another input";
    if (!in_reset) continue;
    const auto is_released = [&](const auto& reset) { return values[reset.first] != reset.second; };
    if (std::ranges::any_of(record.resets, is_released) || &step == &record.trace.steps.back()) {
      return "the trace does not have the whole reset";
    }
    in_reset = std::ranges::max(owed) > 0;
  }
  return std::nullopt;
}

class Replay {
 public:
  // Only the latches that `roots` depend on are run.
  Replay(const CheckRecord& record, const Joint& joint, const std::vector<Edge>& roots)
      : gates(record.golden.latches()),
        record_(record),
        joint_(joint),
        drivers_(drivers_of(record, joint)),
        inputs_(drivers_.size()),
        values_(joint.gates.size()),
        is_new_(values_.size(), true) {
    find_latches(roots);
    values_[0] = Ternary::of(0);
    const Half& revised = joint.revised;
    for (std::size_t x = record.revised.first_x(); x < record.revised.first_state(); ++x)
      set(revised.first_source + x, Ternary::of(0));
    for (const auto& [source, value] : record.trace.start) {
      if (source < revised.state(0) || revised.stores(source - revised.state(0)))
        set(source, Ternary::of(Edge{value}));
    }
    const std::vector<Start> starts = golden_starts(record);
    for (const Latch& latch : latches_) {
      const bool is_golden = latch.half == &joint.golden;
      const Start start = (is_golden ? starts : record.revised.starts)[latch.number];
      if (start != Start::unknown) {
        set(latch.source(), Ternary::of(Edge{start == Start::one}));
      } else if (is_golden) {
        set(latch.source(), Ternary::of(input_edge(latch.number)));
      }
    }
  }

  // The first round has the edges that the inputs make, with the data from before. Each later one
  // has the forces, and the edges that the round before it has made.
  void step(const Values& changes, bool has_edges) {
    for (Latch& latch : latches_) latch.taken = data(latch);
    for (const auto& [source, value] : changes) inputs_[source] = value;
    for (std::size_t source = 0; source < drivers_.size(); ++source) {
      if (const auto driver = drivers_[source]) set(source, Ternary::of(Edge{inputs_[*driver]}));
    }
    for (std::size_t round = 0;; ++round) {
      propagate();
      bool moves = false;
      for (Latch& latch : latches_) {
        const Signals& of = latch.half->unfolded;
        const Ternary clock = unless(of.unknown_clock[latch.number], of.clock[latch.number]);
        Ternary takes = has_edges ? conjoin(!latch.clock, clock) : Ternary::of(0);
        latch.clock = clock;
        if (round > 0) {
          takes = !conjoin(!takes, !unless(of.unknown_force[latch.number], of.force[latch.number]));
          latch.taken = data(latch);
        }
        latch.taken = choose(takes, latch.taken, values_[latch.source() + 1]);
        moves = moves || latch.taken != values_[latch.source() + 1];
      }
      if (round > 0 && !moves) return;
      for (const Latch& latch : latches_) {
        const Ternary state = values_[latch.source() + 1];
        if (round <= record_.trace.rounds) {
          set(latch.source(), latch.taken);
        } else if (latch.taken != state) {
          settled.push_back({latch.taken.one, state.one});
          settled.push_back({latch.taken.zero, state.zero});
        }
      }
      if (round > record_.trace.rounds) return;
    }
  }

  Ternary operator[](Edge edge) const {
    return edge % 2 == 1 ? !values_[node_of(edge)] : values_[node_of(edge)];
  }

  // Its inputs are GOLDEN's latches at power-up.
  Aig gates;
  // These say that no step had more rounds than the trace claims.
  Equalities settled;

 private:
  struct Latch {
    const Half* half;
    std::size_t number;
    Ternary clock{}, taken{};

    std::size_t source() const { return half->state(number); }
  };

  void find_latches(std::vector<Edge> open) {
    std::vector<bool> seen(values_.size());
    while (!open.empty()) {
      const std::size_t node = node_of(open.back());
      open.pop_back();
      if (node == 0 || seen[node]) continue;
      seen[node] = true;
      if (node >= joint_.gates.first_gate())
        std::ranges::copy(joint_.gates.fanins(node), std::back_inserter(open));
      for (const Half* half : {&joint_.golden, &joint_.revised}) {
        const std::size_t latch = node - 1 - half->state(0);
        if (latch >= half->design.latches() || !half->stores(latch)) continue;
        latches_.push_back({half, latch});
        const Signals& of = half->unfolded;
        for (const auto* list : {&of.next, &of.clock, &of.force, &of.unknown_next,
                                 &of.unknown_clock, &of.unknown_force})
          open.push_back((*list)[latch]);
      }
    }
  }

  Ternary conjoin(Ternary a, Ternary b) {
    return {gates.conjoin(a.one, b.one), gates.disjoin(a.zero, b.zero)};
  }

  Ternary choose(Ternary select, Ternary high, Ternary low) {
    if (select.one == (select.zero ^ 1)) {
      return {gates.choose(select.one, high.one, low.one),
              gates.choose(select.one, high.zero ^ 1, low.zero ^ 1) ^ 1};
    }
    const auto surely = [&](Edge if_high, Edge if_low) {
      return gates.conjoin(gates.disjoin(select.zero, if_high), gates.disjoin(select.one, if_low));
    };
    return {surely(high.one, low.one), surely(high.zero, low.zero)};
  }

  Ternary unless(Edge unknown, Edge edge) {
    const Edge known = (*this)[unknown].zero;
    return {gates.conjoin(known, (*this)[edge].one), gates.conjoin(known, (*this)[edge].zero)};
  }

  Ternary data(const Latch& latch) {
    return unless(latch.half->unfolded.unknown_next[latch.number],
                  latch.half->unfolded.next[latch.number]);
  }

  void set(std::size_t source, Ternary value) {
    if (std::exchange(values_[source + 1], value) != value) is_new_[source + 1] = has_news_ = true;
  }

  void propagate() {
    if (!std::exchange(has_news_, false)) return;
    for (std::size_t gate = joint_.gates.first_gate(); gate < values_.size(); ++gate) {
      const auto [a, b] = joint_.gates.fanins(gate);
      if (!is_new_[node_of(a)] && !is_new_[node_of(b)]) continue;
      const Ternary value = conjoin((*this)[a], (*this)[b]);
      is_new_[gate] = std::exchange(values_[gate], value) != value;
    }
    is_new_.assign(is_new_.size(), false);
  }

  const CheckRecord& record_;
  const Joint& joint_;
  std::vector<std::optional<std::size_t>> drivers_;
  std::vector<bool> inputs_;
  std::vector<Ternary> values_;
  std::vector<bool> is_new_;
  bool has_news_ = true;
  std::vector<Latch> latches_;
};

// What is compared at the end.
struct Ends {
  Edge unknown, golden, golden_floats, revised, revised_floats;
};

Objection objection_to_ending(Replay& replay, const Ends& ends, const Deadline& deadline) {
  Miter miter{std::move(replay.gates), std::move(replay.settled)};
  if (sweep_in_parts(miter, deadline)) return "a step of the trace does not settle in its rounds";
  const auto always = [&](Edge edge) {
    miter.pairs = {{edge, 1}};
    return !sweep_in_parts(miter, deadline);
  };
  if (!always(replay[ends.unknown].zero)) return "GOLDEN can be x at the end of the trace";
  const Ternary floats = replay[ends.golden_floats];
  const Ternary other_floats = replay[ends.revised_floats];
  // Where REVISED surely has another value than GOLDEN's.
  Edge differs = 0;
  if (always(floats.one)) {
    differs = other_floats.zero;
  } else if (always(miter.gates.conjoin(floats.zero, replay[ends.golden].one))) {
    differs = miter.gates.disjoin(other_floats.one, replay[ends.revised].zero);
  } else if (always(miter.gates.conjoin(floats.zero, replay[ends.golden].zero))) {
    differs = miter.gates.disjoin(other_floats.one, replay[ends.revised].one);
  } else {
    return "the trace ends on a value of GOLDEN that its inputs do not fix";
  }
  if (differs != 1) return "the designs can agree at the end of the trace";
  return std::nullopt;
}

Objection objection_to_trace(const CheckRecord& record, const Deadline& deadline) {
  const Trace& trace = record.trace;
  const Joint joint(record);
  const Signals& own = joint.golden.unfolded;
  const Signals& other = joint.revised.unfolded;
  Ends ends{};
  if (trace.output) {
    const std::size_t j = *trace.output;
    const std::size_t k = record.partners[j];
    const bool driven = k != CheckRecord::undriven;
    ends = {own.unknown_out[j], own.out[j], own.floating[j], driven ? other.out[k] : 0,
            driven ? other.floating[k] : 1};
  } else {
    const Box& box = record.golden.boxes[trace.box];
    const Box* partner = partner_of(box, record);
    if (partner == nullptr) return "the box has no certain partner";
    ends = {own.unknown_next[box.first + trace.pin], own.next[box.first + trace.pin], 0,
            other.next[partner->first + trace.pin], 0};
  }
  if (trace.steps.empty()) return "the trace has no step";
  for (const auto& [source, value] : trace.start) {
    const std::size_t latch = source - joint.revised.state(0);
    if (latch < record.revised.latches() &&
        record.revised.starts[latch] == (value ? Start::zero : Start::one)) {
      return "the trace starts against an initial value";
    }
  }
  if (auto objection = objection_to_steps(record, joint)) return objection;
  Replay replay(record, joint,
                {ends.unknown, ends.golden, ends.golden_floats, ends.revised, ends.revised_floats});
  for (const Values& step : trace.steps) {
    deadline.poll();
    replay.step(step, &step != trace.steps.data());
  }
  return objection_to_ending(replay, ends, deadline);
}

}  // namespace

Result check_trace(const CheckRecord& record, const Deadline& deadline) {
  const std::optional<std::size_t> output = record.trace.output;
  if (output && record.partners[*output] == CheckRecord::missing) {
    return result_of(Verdict::confirmed, "REVISED lacks the output");
  }
  const Objection objection = objection_to_trace(record, deadline);
  return result_of(objection ? Verdict::refuted : Verdict::confirmed,
                   objection.value_or("the designs differ on the trace"));
}

}  // namespace boolmatch::verifier
