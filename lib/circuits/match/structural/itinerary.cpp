#include "circuits/match/structural/itinerary.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <tuple>

namespace boolmatch::wide {
namespace {

/// Draws each open input by the gates that it nearly completes, and by its placed neighbours.
class Pull {
 public:
  Pull(const Net& f, const Layout& layout, const Drivers& drivers, Rng& random, Worker& worker)
      : f_(f),
        layout_(layout),
        worker_(worker),
        salt_(random.word()),
        missing_(layout.supports().sets.size()),
        by_gates_(drivers.size()),
        nearest_(drivers.size(), layout.apart()),
        whim_(drivers.size()),
        is_open_(drivers.size()) {
    for (Pin i = 0; i < drivers.size(); ++i) {
      if (!drivers[i].is_open()) continue;
      open_.push_back(i);
      is_open_[i] = true;
      whim_[i] = 1024 + random.below(512);
      worker.spend(2 * layout.sets_with(i).size() + drivers.size());
      for (const std::uint32_t set : layout.sets_with(i)) ++missing_[set];
      for (Pin j = 0; j < drivers.size(); ++j) {
        if (!drivers[j].is_open()) nearest_[i] = std::min(nearest_[i], layout.distances(i)[j]);
      }
    }
    for (std::uint32_t set = 0; set < missing_.size(); ++set) draw(set);
  }

  bool done() const { return open_.empty(); }
  Pin strongest() const {
    worker_.spend(3 * open_.size());
    const auto strength = [&](Pin i) {
      return (by_gates_[i] + layout_.apart() - nearest_[i]) * whim_[i];
    };
    const Pin pin = std::ranges::max(open_, {}, strength);
    return by_gates_[pin] > 0 ? pin : deepest().value_or(pin);
  }
  void place(Pin input) {
    std::erase(open_, input);
    is_open_[input] = false;
    worker_.spend(3 * layout_.sets_with(input).size() + 2 * open_.size());
    for (const Pin i : open_) nearest_[i] = std::min(nearest_[i], layout_.distances(input)[i]);
    for (const std::uint32_t set : layout_.sets_with(input)) {
      --missing_[set];
      draw(set);
    }
  }

 private:
  std::uint32_t missing(Signal signal) const {
    return missing_[layout_.supports().set_of[signal.node()]];
  }

  /// Where no gate draws, the start of the longest chain to the output that lacks least. Outputs
  /// with few inputs fit almost anywhere, so they come last.
  std::optional<Pin> deepest() const {
    std::optional<Signal> at;
    std::uint64_t least = ~std::uint64_t{0};
    worker_.spend(100 + 5 * f_.outputs().size());
    for (const Signal output : f_.outputs()) {
      const std::size_t lacking = missing(output);
      const bool trivial = lacking <= trivial_support && lacking == layout_.width(output.node());
      const std::uint64_t rank =
          (lacking + 2 + (trivial ? 1U << 20 : 0)) * (64 + mix(output.node(), salt_) % 64);
      if (lacking == 0 || rank >= least) continue;
      least = rank;
      at = output;
    }
    if (!at) return std::nullopt;
    const auto depth = [&](Signal fanin) {
      return missing(fanin) == 0
                 ? 0
                 : 4 * layout_.depth(fanin.node()) + 1 + mix(fanin.node(), salt_) % 6;
    };
    while (f_.circuit().is_gate(at->node())) {
      worker_.spend(10);
      const auto [left, right] = f_.circuit().gate(at->node());
      at = depth(left) > depth(right) ? left : right;
    }
    return at->node() - 1;
  }

  void draw(std::uint32_t set) {
    constexpr std::uint32_t most_missing = 4;
    const Pins& pins = layout_.supports().sets[set];
    if (missing_[set] == 0 || missing_[set] > most_missing || missing_[set] == pins.size()) return;
    worker_.spend(pins.size());
    // The more of a set is placed, the fewer wrong drivers complete it.
    const std::uint64_t gates = std::min(layout_.gates_with(set), 4U);
    const std::uint64_t pull = gates * std::bit_width(pins.size() - missing_[set])
                               << 2 * (most_missing + 1 - missing_[set]);
    for (const Pin pin : pins) {
      if (is_open_[pin]) by_gates_[pin] += pull;
    }
  }

  const Net& f_;
  const Layout& layout_;
  Worker& worker_;
  std::uint64_t salt_;
  /// For each set, its open inputs.
  std::vector<std::uint32_t> missing_;
  std::vector<std::uint64_t> by_gates_;
  std::vector<std::uint8_t> nearest_;
  std::vector<std::uint32_t> whim_;
  std::vector<bool> is_open_;
  Pins open_;
};

/// Gives a slot to each node that outlives its step. `step_of` counts from 1.
void assign_slots(Itinerary& itinerary, const std::vector<std::uint32_t>& step_of) {
  std::vector<std::uint32_t> last_read(step_of.size());
  std::uint32_t number = 0;
  for (Itinerary::Step& step : itinerary.steps) {
    ++number;
    for (const RowGate& gate : step.gates) {
      for (const Node fanin : {gate.left / 2, gate.right / 2}) {
        if (std::exchange(last_read[fanin], number) != number && step_of[fanin] != number &&
            step_of[fanin] != 0)
          step.reads.push_back({fanin, 0, step_of[fanin] - 1});
      }
    }
  }
  std::vector<std::uint32_t> slot_of(step_of.size());
  std::vector<std::uint32_t> spare;
  number = 0;
  for (Itinerary::Step& step : itinerary.steps) {
    ++number;
    const auto keep = [&](Node node) {
      if (last_read[node] <= number) return;
      if (spare.empty()) spare.push_back(itinerary.slots++);
      step.writes.push_back({node, slot_of[node] = spare.back(), number - 1});
      spare.pop_back();
    };
    keep(step.input + 1);
    for (const RowGate& gate : step.gates) keep(gate.row);
    for (Itinerary::Kept& kept : step.reads) {
      kept.slot = slot_of[kept.node];
      if (last_read[kept.node] != number) continue;
      step.drops.push_back(kept);
      spare.push_back(kept.slot);
    }
  }
}

}  // namespace

Itinerary::Itinerary(const Net& f, const Layout& layout, const Drivers& drivers, Rng& random,
                     Worker& worker) {
  constexpr std::size_t repeats = 6;
  std::vector<std::uint32_t> step_of(f.circuit().size());
  Pins placed;
  for (Pin i = 0; i < drivers.size(); ++i) {
    if (!drivers[i].is_open()) placed.push_back(i);
  }
  for (Pull pull(f, layout, drivers, random, worker); !pull.done();) {
    const Pin input = pull.strongest();
    pull.place(input);
    // Of equally near ones, the latest say most.
    Pins neighbours(std::min(placed.size(), most_neighbours - repeats));
    worker.spend(500 + 3 * placed.size());
    const auto distances = layout.distances(input);
    std::partial_sort_copy(placed.rbegin(), placed.rend(), neighbours.begin(), neighbours.end(),
                           [&](Pin a, Pin b) {
                             return std::tuple(distances[a], step_of[b + 1], a) <
                                    std::tuple(distances[b], step_of[a + 1], b);
                           });
    for (std::size_t at = 0; at < repeats && !neighbours.empty(); ++at)
      neighbours.push_back(Pin{neighbours[std::min(at / 4, neighbours.size() - 1)]});
    steps.push_back({input, std::move(neighbours)});
    step_of[input + 1] = static_cast<std::uint32_t>(steps.size());
    placed.push_back(input);
  }
  worker.spend(50 * step_of.size());
  for (const RowGate& gate : row_gates(f.circuit())) {
    step_of[gate.row] = std::max(step_of[gate.left / 2], step_of[gate.right / 2]);
    (step_of[gate.row] == 0 ? settled : steps[step_of[gate.row] - 1].gates).push_back(gate);
  }
  const auto width = [&](const RowGate& gate) { return layout.width(gate.row); };
  for (Step& step : steps) std::ranges::stable_sort(step.gates, {}, width);
  assign_slots(*this, step_of);
}

}  // namespace boolmatch::wide
