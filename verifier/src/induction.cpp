// The verdict "equivalent" of a check, by induction over rounds. The record ties latches to images:
// that must hold at power-up, each round must keep it, and the outputs must agree wherever it
// holds.
#include <algorithm>
#include <map>
#include <set>

#include "check.hpp"
#include "formula.hpp"
#include "miter.hpp"
#include "sweep.hpp"

namespace boolmatch::verifier {
namespace {

constexpr int deepest_clock_gating = 8;

std::size_t latch_of(Image image) { return image / 2 - 1; }

std::string latch_name(const Design& design, std::size_t latch, const CheckRecord& record) {
  return "the register \"" + design.latch_names[latch] + "\" of " +
         (&design == &record.golden ? "GOLDEN" : "REVISED");
}

bool starts_as(Start start, Image image, const Design& revised) {
  const Start other = image < 2 ? Start::zero : revised.starts[latch_of(image)];
  return start != Start::unknown && starts_agree(start, other, image % 2 == 1);
}

Objection objection_to_base(const CheckRecord& record) {
  const Design& golden = record.golden;
  const Design& revised = record.revised;
  std::vector<bool> tied(revised.latches());
  for (const auto& [latch, image] : record.invariant) {
    if (tied[latch]) return latch_name(revised, latch, record) + " has two images";
    tied[latch] = true;
  }
  const auto fits = [&](const Design& design, std::size_t latch, Image image) {
    if (image < 2) return !design.is_loop[latch] && !design.is_pin[latch];
    const std::size_t other = latch_of(image);
    return !tied[other] && design.is_loop[latch] == revised.is_loop[other] &&
           design.is_pin[latch] == revised.is_pin[other];
  };
  for (const auto& [latch, image] : record.invariant) {
    if (!fits(revised, latch, image) || revised.is_loop[latch] || revised.is_pin[latch]) {
      return latch_name(revised, latch, record) + " may not have that image";
    }
    if (!starts_as(revised.starts[latch], image, revised)) {
      return latch_name(revised, latch, record) + " can power up against the invariant";
    }
  }
  std::set<std::string_view> initialised;
  for (std::size_t latch = 0; record.ignores_initial_values && latch < revised.latches(); ++latch) {
    if (revised.starts[latch] != Start::unknown) initialised.insert(revised.latch_names[latch]);
  }
  for (std::size_t latch = 0; latch < golden.latches(); ++latch) {
    const std::optional<Image> image = record.power_up[latch];
    if (!image) continue;
    if (!fits(golden, latch, *image)) {
      return latch_name(golden, latch, record) + " may not have that image";
    }
    const bool chosen =
        golden.starts[latch] == Start::unknown ||
        (record.ignores_initial_values && !initialised.contains(golden.latch_names[latch]));
    if (!chosen && !starts_as(golden.starts[latch], *image, revised)) {
      return latch_name(golden, latch, record) + " has an initial value that its image lacks";
    }
  }
  return std::nullopt;
}

// `read` tells which nodes of the joint graph an obligation reads. Pins have only pins as images.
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

// The joint graph, with one more input for the implicit clock, and what must be equal in it.
class Step {
 public:
  explicit Step(const CheckRecord& record)
      : record_(record),
        tick_(input_edge(record.shared.size())),
        miter_{Aig(record.shared.size() + 1)},
        golden_{record.golden, 0},
        revised_{record.revised, record.first_of_revised()} {
    join();
    substitute();
    for (std::size_t latch = 0; latch < record.power_up.size(); ++latch) {
      if (const auto image = record.power_up[latch]) require_kept(golden_, latch, *image);
    }
    for (const auto& [latch, image] : record.invariant) require_kept(revised_, latch, image);
    for (std::size_t j = 0; j < record.partners.size(); ++j) require_output(j);
  }

  std::vector<bool> nodes_read() const {
    std::vector<Edge> roots;
    for (const auto& pair : miter_.pairs) roots.insert(roots.end(), pair.begin(), pair.end());
    return miter_.gates.cone(roots);
  }

  // Uses up the obligations.
  Objection objection(const Options& options, const Deadline& deadline, const std::string& name) {
    const std::vector<Edge>& unknown = golden_.signals.unknown_out;
    for (const std::size_t j : record_.always_x) {
      require({" is not always x", nullptr, j}, 1, unknown[j], 1);
    }
    std::optional<std::size_t> failed;
    if (saves_formulas(options)) {
      const SweepResult result = sweep(miter_, deadline);
      save_miter(miter_, result, options, deadline, name);
      failed = result.pair;
    } else {
      failed = sweep_in_parts(miter_, deadline);
    }
    if (failed) {
      const auto& [fault, design, number] = points_[*failed];
      return (design != nullptr ? latch_name(*design, number, record_)
                                : "the output \"" + record_.golden.output_names[number] + '"') +
             fault;
    }
    Edge all_unknown = 1;
    for (const Edge edge : unknown) all_unknown = gates().conjoin(all_unknown, edge);
    miter_.pairs = {{all_unknown, 1}};
    if (!sweep_in_parts(miter_, deadline)) return "GOLDEN has no output that is ever other than x";
    return std::nullopt;
  }

 private:
  struct Half {
    const Design& design;
    std::size_t first_source;
    Signals signals{};

    std::size_t state(std::size_t latch) const {
      return first_source + design.first_state() + latch;
    }
  };

  struct Obligation {
    const char* fault;
    const Design* design;  // of a latch; null for an output
    std::size_t number;
  };

  struct GatedClock {
    Edge root, enable;
  };

  Aig& gates() { return miter_.gates; }

  bool is_port(Edge edge) const {
    const auto has = [node = node_of(edge)](const Half& half) {
      return node > half.first_source && node <= half.first_source + half.design.first_x();
    };
    return has(golden_) || has(revised_);
  }

  void join() {
    std::vector<Edge> sources;
    for (const std::size_t source : record_.shared) {
      const std::optional<bool> held = record_.held[source];
      const bool is_x = source >= record_.golden.first_x() && source < golden_.state(0);
      sources.push_back(held || is_x ? Edge{held.value_or(false)} : input_edge(source));
    }
    for (Half* half : {&golden_, &revised_}) {
      half->signals =
          half->design.copy_into(gates(), std::span(sources).subspan(half->first_source));
      for (std::size_t latch = 0; latch < half->design.latches(); ++latch) {
        if (half->design.has_implicit_clock[latch]) half->signals.clock[latch] = tick_;
      }
      fold_clock_gates(*half);
    }
  }

  // `a AND latch` rises just when `a` does and the latch's data was 1, if `a` closes the latch.
  std::optional<GatedClock> fold(const Half& half, Edge clock, int depth) {
    if (is_port(clock)) return GatedClock{clock, 1};
    if (depth == 0 || clock % 2 == 1 || node_of(clock) < gates().first_gate()) return std::nullopt;
    const Signals& of = half.signals;
    const auto [left, right] = gates().fanins(node_of(clock));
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
        return GatedClock{inner->root, gates().conjoin(inner->enable, of.next[latch] ^ (gate % 2))};
      }
    }
    return std::nullopt;
  }

  // A latch that gates has a constant clock, so no fold changes what another reads.
  void fold_clock_gates(Half& half) {
    Signals& of = half.signals;
    for (std::size_t latch = 0; latch < half.design.latches(); ++latch) {
      if (of.unknown_clock[latch] != 0) continue;
      const auto gated = fold(half, of.clock[latch], deepest_clock_gating);
      if (!gated || gated->root == of.clock[latch]) continue;
      const Edge loads = gates().disjoin(of.force[latch], gated->enable);
      of.clock[latch] = gated->root;
      of.next[latch] = gates().choose(loads, of.next[latch], input_edge(half.state(latch)));
      of.unknown_next[latch] =
          gates().conjoin(of.unknown_next[latch], gates().disjoin(loads, of.unknown_force[latch]));
    }
  }

  Edge implicit_clock() const {
    std::set<Edge> clocks;
    for (const Half* half : {&golden_, &revised_}) {
      for (const Edge clock : half->signals.clock) {
        if (!is_constant(clock) && clock != tick_) clocks.insert(clock);
      }
    }
    return clocks.size() == 1 && is_port(*clocks.begin()) ? *clocks.begin() : tick_;
  }

  void substitute() {
    std::vector<Edge> sources(gates().inputs());
    for (std::size_t source = 0; source < sources.size(); ++source) {
      sources[source] = input_edge(source);
    }
    sources.back() = implicit_clock();
    const auto edge_of = [&](Image image) -> Edge {
      return (image < 2 ? 0 : input_edge(revised_.state(latch_of(image)))) ^ (image % 2);
    };
    for (std::size_t latch = 0; latch < record_.power_up.size(); ++latch) {
      if (const auto image = record_.power_up[latch])
        sources[golden_.state(latch)] = edge_of(*image);
    }
    for (const auto& [latch, image] : record_.invariant) {
      sources[revised_.state(latch)] = edge_of(image);
    }
    const Aig joint = std::exchange(gates(), Aig(sources.size()));
    const std::vector<Edge> images = gates().add_copy(joint, sources);
    golden_.signals.move_to(images);
    revised_.signals.move_to(images);
    reads_clock_.resize(gates().size());
    reads_clock_[node_of(sources.back())] = true;
    for (std::size_t gate = gates().first_gate(); gate < gates().size(); ++gate) {
      const auto [a, b] = gates().fanins(gate);
      reads_clock_[gate] = reads_clock_[node_of(a)] || reads_clock_[node_of(b)];
    }
  }

  void require(Obligation point, Edge where, Edge a, Edge b) {
    if (where == 0) return;
    miter_.pairs.push_back(a == b
                               ? std::array{a, b}
                               : std::array{gates().conjoin(where, a), gates().conjoin(where, b)});
    points_.push_back(point);
  }

  // Which input is the implicit clock is a guess. To a latch that reads it, it may be plain data,
  // and so both its values count.
  bool reads_own_clock(const Half& half, std::size_t latch) const {
    return half.design.has_implicit_clock[latch] && reads_clock_[node_of(half.signals.next[latch])];
  }

  // Where the latch's `next` can reach its state.
  Edge takes(const Half& half, std::size_t latch) {
    if (half.design.is_pin[latch] || reads_own_clock(half, latch)) return 1;
    const Edge clock = half.signals.clock[latch];
    return gates().disjoin(half.signals.force[latch], is_constant(clock) ? 0 : clock ^ 1);
  }

  void require_kept(const Half& half, std::size_t a, Image image) {
    const Signals& own = half.signals;
    const Signals& other = revised_.signals;
    const Edge known = own.unknown_next[a] ^ 1;
    if (image < 2) {
      const Edge unsure = gates().disjoin(own.unknown_force[a], own.unknown_clock[a]);
      require({" can leave its constant", &half.design, a},
              gates().conjoin(known, gates().disjoin(takes(half, a), unsure)), own.next[a], image);
      return;
    }
    const std::size_t b = latch_of(image);
    if (!is_constant(own.clock[a]) || !is_constant(other.clock[b])) {
      require({" and its image can differ in their clocks", &half.design, a},
              own.unknown_clock[a] ^ 1, own.clock[a], other.clock[b]);
    }
    require({" and its image can differ in their sets, resets or gates", &half.design, a},
            own.unknown_force[a] ^ 1, own.force[a], other.force[b]);
    require({" and its image can differ in their data", &half.design, a},
            gates().conjoin(known, reads_own_clock(half, a) ? 1 : takes(revised_, b)), own.next[a],
            other.next[b] ^ (image % 2));
  }

  void require_output(std::size_t j) {
    const Signals& own = golden_.signals;
    const std::size_t k = record_.partners[j];
    const bool driven = k != CheckRecord::undriven;
    const Edge known = own.unknown_out[j] ^ 1;
    require({" can float in just one design", nullptr, j}, known, own.floating[j],
            driven ? revised_.signals.floating[k] : 1);
    if (!driven) return;
    require({" can differ", nullptr, j}, gates().conjoin(known, own.floating[j] ^ 1), own.out[j],
            revised_.signals.out[k]);
  }

  const CheckRecord& record_;
  const Edge tick_;
  Miter miter_;
  std::vector<Obligation> points_;  // for each pair
  Half golden_, revised_;
  std::vector<bool> reads_clock_;  // for each node: whether it reads the implicit clock
};

Objection objection_to_equivalent(const CheckRecord& record, const Options& options,
                                  const Deadline& deadline, const std::string& name) {
  if (record.lists_open_points) return "the record lists points that fail or are not proved";
  for (std::size_t j = 0; j < record.partners.size(); ++j) {
    if (record.partners[j] != CheckRecord::missing) continue;
    return "REVISED lacks the output \"" + record.golden.output_names[j] + '"';
  }
  if (auto objection = objection_to_base(record)) return objection;
  Step step(record);
  if (auto objection = objection_to_boxes(record, step.nodes_read())) return objection;
  return step.objection(options, deadline, name);
}

}  // namespace

Result check_induction(const CheckRecord& record, const Options& options, const Deadline& deadline,
                       const std::string& name) {
  const Objection objection = objection_to_equivalent(record, options, deadline, name);
  return result_of(objection ? Verdict::refuted : Verdict::confirmed,
                   objection.value_or("the registers keep their images, and the outputs agree"));
}

}  // namespace boolmatch::verifier
