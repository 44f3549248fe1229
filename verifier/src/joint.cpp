#include "joint.hpp"

#include <map>
#include <set>

namespace boolmatch::verifier {
namespace {

constexpr int deepest_clock_gating = 8;

}  // namespace

Joint::Joint(const CheckRecord& record)
    : gates(record.shared.size() + 1),
      golden{record.golden, 0},
      revised{record.revised, record.first_of_revised()},
      implicit_clock(input_edge(record.shared.size())) {
  for (const std::size_t source : record.shared) {
    const std::optional<bool> held = record.held[source];
    const bool is_x = source >= record.golden.first_x() && source < golden.state(0);
    sources.push_back(held || is_x ? Edge{held.value_or(false)} : input_edge(source));
  }
  for (Half* half : {&golden, &revised}) {
    half->signals = half->design.copy_into(gates, std::span(sources).subspan(half->first_source));
    half->unfolded = half->signals;
    fold_clock_gates(*half);
  }
  implicit_clock = place_of_implicit_clock();
  for (Half* half : {&golden, &revised}) {
    for (std::size_t latch = 0; latch < half->design.latches(); ++latch) {
      if (!half->design.has_implicit_clock[latch]) continue;
      half->signals.clock[latch] = half->unfolded.clock[latch] = implicit_clock;
    }
  }
}

bool Joint::is_port(Edge edge) const {
  const auto has = [node = node_of(edge)](const Half& half) {
    return node > half.first_source && node <= half.first_source + half.design.first_x();
  };
  return has(golden) || has(revised);
}

// `a AND latch` rises just when `a` does and the latch's data was 1, if `a` closes the latch.
std::optional<Joint::GatedClock> Joint::fold(const Half& half, Edge clock, int depth) {
  if (is_port(clock)) return GatedClock{clock, 1};
  if (depth == 0 || clock % 2 == 1 || node_of(clock) < gates.first_gate()) return std::nullopt;
  const Signals& of = half.signals;
  const auto [left, right] = gates.fanins(node_of(clock));
  for (const auto& [a, gate] : {std::pair(left, right), std::pair(right, left)}) {
    if (node_of(gate) <= half.state(0) || node_of(gate) > half.state(half.design.latches())) {
      continue;
    }
    const std::size_t latch = node_of(gate) - 1 - half.state(0);
    // Loops and pins have constant forces, which `a` is not.
    if (!is_constant(of.clock[latch]) || of.force[latch] != (a ^ 1) ||
        (of.unknown_next[latch] | of.unknown_clock[latch] | of.unknown_force[latch]) != 0) {
      continue;
    }
    if (const auto inner = fold(half, a, depth - 1)) {
      return GatedClock{inner->root, gates.conjoin(inner->enable, of.next[latch] ^ (gate % 2))};
    }
  }
  return std::nullopt;
}

// A latch that gates has a constant clock, so no fold changes what another reads.
void Joint::fold_clock_gates(Half& half) {
  Signals& of = half.signals;
  for (std::size_t latch = 0; latch < half.design.latches(); ++latch) {
    if (of.unknown_clock[latch] != 0) continue;
    const auto gated = fold(half, of.clock[latch], deepest_clock_gating);
    if (!gated || gated->root == of.clock[latch]) continue;
    const Edge loads = gates.disjoin(of.force[latch], gated->enable);
    of.clock[latch] = gated->root;
    of.next[latch] = gates.choose(loads, of.next[latch], input_edge(half.state(latch)));
    of.unknown_next[latch] =
        gates.conjoin(of.unknown_next[latch], gates.disjoin(loads, of.unknown_force[latch]));
  }
}

Edge Joint::place_of_implicit_clock() const {
  std::set<Edge> clocks;
  for (const Half* half : {&golden, &revised}) {
    for (const Edge clock : half->signals.clock) {
      if (!is_constant(clock)) clocks.insert(clock);
    }
  }
  return clocks.size() == 1 && is_port(*clocks.begin()) ? *clocks.begin() : implicit_clock;
}

std::vector<Start> golden_starts(const CheckRecord& record) {
  std::vector<Start> starts = record.golden.starts;
  if (!record.ignores_initial_values) return starts;
  std::set<std::string_view> initialised;
  for (std::size_t latch = 0; latch < record.revised.latches(); ++latch) {
    if (record.revised.starts[latch] != Start::unknown)
      initialised.insert(record.revised.latch_names[latch]);
  }
  for (std::size_t latch = 0; latch < starts.size(); ++latch) {
    if (!initialised.contains(record.golden.latch_names[latch])) starts[latch] = Start::unknown;
  }
  return starts;
}

Objection objection_to_boxes(const CheckRecord& record, const std::vector<bool>& read) {
  std::map<Image, const Box*> spare;
  for (const Box& box : record.revised.boxes) spare[2 * (box.first + 1)] = &box;
  const auto is_read = [&](const Box& box, std::size_t first_state) {
    bool any = false;
    for (std::size_t k = 0; k < box.pins.size(); ++k) {
      any = any || read[node_of(input_edge(first_state + box.first + k))];
    }
    return any;
  };
  std::set<decltype(Box().shape())> unpaired;
  for (const Box& box : record.golden.boxes) {
    const std::string name = "the box \"" + box.name + "\" of GOLDEN";
    const std::optional<Image> image = record.power_up[box.first];
    for (std::size_t k = 0; k < box.pins.size(); ++k) {
      if (record.power_up[box.first + k] != (image ? std::optional(*image + 2 * k) : image)) {
        return name + " does not pair pin by pin";
      }
    }
    if (image) {
      const auto partner = spare.extract(*image);
      if (!partner || partner.mapped()->shape() != box.shape()) {
        return name + " is not paired with a box of its own that has its type and pins";
      }
    } else {
      if (is_read(box, record.golden.first_state())) return name + " is read, and has no partner";
      unpaired.insert(box.shape());
    }
  }
  for (const auto& [image, box] : spare) {
    const std::string name = "the box \"" + box->name + "\" of REVISED";
    if (is_read(*box, record.first_of_revised() + record.revised.first_state())) {
      return name + " is read, and has no partner";
    }
    if (unpaired.contains(box->shape())) return name + " could have a partner, and has none";
  }
  return std::nullopt;
}

}  // namespace boolmatch::verifier
