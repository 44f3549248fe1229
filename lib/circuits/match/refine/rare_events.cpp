// Samples only where something rare happens: a placed input moves a placed output, or such an
// output takes a value. Error-correcting logic, for one, looks the same from every pin elsewhere.
#include "circuits/match/refine/probes.hpp"

namespace boolmatch::wide {
namespace {

struct Event {
  ClassId output = 0;
  /// The input that moves the output. Without one, the output has `value`, before its phase.
  std::optional<ClassId> input{};
  bool value = false;
};

/// Draws patterns for one side, and keeps those with the event.
class Sieve {
 public:
  Sieve(Survey& survey, const Colouring& colouring, const Setting& setting, Event event,
        std::size_t side, Rng& random)
      : worker_(survey.worker()),
        in_(colouring.in),
        setting_(setting),
        side_(side),
        random_(random),
        output_(colouring.out.pins(event.output, side).front()),
        support_(survey.dependence(side).support(output_)),
        simulator_(survey.net(side).circuit(), std::span(&survey.net(side).outputs()[output_], 1)),
        value_(event.value != colouring.out.phase(side, output_)),
        kept_(draw(in_, setting, side, random)) {
    if (event.input) input_ = in_.pins(*event.input, side).front();
    worker_.spend(5 * Work{survey.net(side).circuit().size()} + 50 * kept_.size());
  }

  Work cost() const { return 2 * simulator_.cost() + 30 * support_.size(); }
  std::size_t found() const { return found_; }
  Block take() { return std::move(kept_); }

  void sift_block() {
    worker_.spend(cost());
    for (const Pin i : support_) simulator_.input(i) = draw(in_, setting_, side_, i, random_);
    simulator_.run();
    Lanes hits = simulator_.root(0).negated_if(!input_ && !value_);
    if (input_) {
      const Lanes before = simulator_.input(*input_);
      simulator_.input(*input_) = before.negated_if(true);
      simulator_.run();
      hits = hits ^ simulator_.root(0);
      simulator_.input(*input_) = before;
    }
    for (; hits.any() && found_ < block_lanes; ++found_) {
      const std::size_t lane = hits.find();
      hits.set(lane, false);
      for (const Pin i : support_) kept_[i].set(found_, simulator_.input(i).bit(lane));
      worker_.spend(3 * support_.size());
    }
  }

 private:
  Worker& worker_;
  const Partition& in_;
  const Setting& setting_;
  std::size_t side_;
  Rng& random_;
  Pin output_;
  std::optional<Pin> input_;
  Pins support_;
  Simulator simulator_;
  bool value_;
  Block kept_;
  std::size_t found_ = 0;
};

bool single(const Partition& partition, ClassId id) {
  return partition.at(id).size == Both<std::uint32_t>{1, 1};
}

std::optional<Event> choose_event(Survey& survey, const Colouring& colouring, const Pins& outputs,
                                  Rng& random) {
  const Pin k = outputs[random.below(outputs.size())];
  Event event{colouring.out.class_of(side_f, k), {}, random.coin()};
  if (colouring.out.at(event.output).phased && random.below(4) == 0) return event;
  Pins inputs = survey.dependence(side_f).support(k);
  std::erase_if(inputs,
                [&](Pin i) { return !single(colouring.in, colouring.in.class_of(side_f, i)); });
  if (inputs.empty()) return std::nullopt;
  event.input = colouring.in.class_of(side_f, inputs[random.below(inputs.size())]);
  return event;
}

}  // namespace

std::optional<Probe> sample_rare_event(Survey& survey, const Colouring& colouring,
                                       const Setting& setting, Work work, Rng& random) {
  // So many events are tried, each on a sample that shows how rare it is.
  constexpr int most_events = 12;
  constexpr std::size_t trial_blocks = 8;
  Pins outputs;
  for (Pin k = 0; k < colouring.out.size(side_f); ++k) {
    const auto open = [&](Pin i) { return !colouring.in.settled(side_f, i); };
    if (single(colouring.out, colouring.out.class_of(side_f, k)) &&
        std::ranges::any_of(survey.dependence(side_f).support(k), open))
      outputs.push_back(k);
  }
  const Quota quota(survey.worker(), work);
  for (int turn = 0; turn < most_events && !outputs.empty() && !quota.exhausted(); ++turn) {
    const std::optional<Event> event = choose_event(survey, colouring, outputs, random);
    if (!event) continue;
    Sieve of_f(survey, colouring, setting, *event, side_f, random);
    if (8 * trial_blocks * of_f.cost() > work) continue;
    for (std::size_t at = 0; at < trial_blocks; ++at) of_f.sift_block();
    if (of_f.found() < 2 || of_f.found() == block_lanes) continue;
    const std::size_t expected = trial_blocks * block_lanes / of_f.found();
    if (expected * of_f.cost() > work / 2) continue;
    Sieve of_g(survey, colouring, setting, *event, side_g, random);
    for (Sieve* sieve : {&of_f, &of_g}) {
      for (std::size_t at = 0; at < 4 * expected && sieve->found() < block_lanes; ++at)
        sieve->sift_block();
      if (sieve->found() < block_lanes) return std::nullopt;
    }
    Both<Block> blocks = {of_f.take(), of_g.take()};
    return measure(survey, colouring, false, 1,
                   [&](std::size_t side) { return std::move(blocks[side]); });
  }
  return std::nullopt;
}

}  // namespace boolmatch::wide
