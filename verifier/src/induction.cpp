// The verdict "equivalent" of a check, by induction over rounds. The record ties latches to images:
// that must hold at power-up, each round must keep it, and the outputs must agree wherever it
// holds.
#include <algorithm>

#include "check.hpp"
#include "formula.hpp"
#include "invariant.hpp"
#include "joint.hpp"
#include "miter.hpp"
#include "sweep.hpp"

namespace boolmatch::verifier {
namespace {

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
  const std::vector<Start> starts = golden_starts(record);
  for (std::size_t latch = 0; latch < golden.latches(); ++latch) {
    const std::optional<Image> image = record.power_up[latch];
    if (!image) continue;
    if (!fits(golden, latch, *image)) {
      return latch_name(golden, latch, record) + " may not have that image";
    }
    if (!record.signal_proof && starts[latch] != Start::unknown &&
        !starts_as(starts[latch], *image, revised)) {
      return latch_name(golden, latch, record) + " has an initial value that its image lacks";
    }
  }
  return std::nullopt;
}

// The joint graph with each latch replaced by its image, and what must be equal in it.
class Step {
 public:
  explicit Step(const CheckRecord& record)
      : record_(record),
        joint_(record),
        miter_{Aig(joint_.gates.inputs())},
        golden_(joint_.golden),
        revised_(joint_.revised) {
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
      const SweepResult result = sweep(miter_, deadline, SIZE_MAX, means_for(options));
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
  struct Obligation {
    const char* fault;
    const Design* design;  // of a latch; null for an output
    std::size_t number;
  };

  Aig& gates() { return miter_.gates; }

  void substitute() {
    std::vector<Edge> sources(gates().inputs());
    for (std::size_t source = 0; source < sources.size(); ++source) {
      sources[source] = input_edge(source);
    }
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
    const std::vector<Edge> images = gates().add_copy(joint_.gates, sources);
    joint_.gates = Aig(0);
    golden_.signals.move_to(images);
    revised_.signals.move_to(images);
    reads_clock_.resize(gates().size());
    reads_clock_[node_of(joint_.implicit_clock)] = true;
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
    if (is_constant(clock)) return half.signals.force[latch];
    // An edge that latches cause comes a round later, when the clock is 1 already.
    return joint_.is_input(clock) ? gates().disjoin(half.signals.force[latch], clock ^ 1) : 1;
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
  Joint joint_;
  Miter miter_;
  std::vector<Obligation> points_;  // for each pair
  Half &golden_, &revised_;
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
  if (record.signal_proof) return objection_to_signal_proof(record, options, deadline, name);
  Step step(record);
  if (auto objection = objection_to_boxes(record, step.nodes_read())) return objection;
  return step.objection(options, deadline, name);
}

}  // namespace

Result check_induction(const CheckRecord& record, const Options& options, const Deadline& deadline,
                       const std::string& name) {
  const Objection objection = objection_to_equivalent(record, options, deadline, name);
  return result_of(
      objection ? Verdict::refuted : Verdict::confirmed,
      objection.value_or(record.signal_proof
                             ? "the invariant is reached and kept, and the outputs agree"
                             : "the registers keep their images, and the outputs agree"));
}

}  // namespace boolmatch::verifier
