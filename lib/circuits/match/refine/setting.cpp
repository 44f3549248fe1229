// Chooses the values at which a probe holds the settled inputs. Under random values most inputs of
// control logic never matter, so three probes in four borrow them from witnesses.
#include <algorithm>
#include <tuple>

#include "circuits/match/refine/probes.hpp"

namespace boolmatch::wide {
namespace {

/// Later witnesses nearly always contradict those that are packed already.
constexpr std::size_t most_witnesses = 256;
/// Samples find the phases of a smaller class.
constexpr std::size_t fewest_sleepers = 12;
/// The witnesses that are asked for the usual values of a class.
constexpr std::size_t most_voters = 12;

/// For each class, how many pins a chosen point wants at 0 and at 1, before their phases.
using Votes = std::vector<std::array<std::uint32_t, 2>>;

/// Packs witnesses of open inputs whose outputs ask nothing contrary of the settled ones.
void vote_by_witnesses(Survey& survey, const Partition& in, Votes& votes, Rng& random) {
  const std::size_t side = random.below(2);
  const Dependence& dependence = survey.dependence(side);
  // The pairs that were seen least have the most to tell. Chance keeps one from being used for
  // ever.
  std::vector<std::tuple<std::uint64_t, Pin, const Witness*>> offers;
  const bool by_rarity = random.below(3) != 0;
  for (Pin i = 0; i < in.size(side); ++i) {
    if (in.settled(side, i) || !dependence.latest(i)) continue;
    auto& offer =
        offers.emplace_back(~std::uint64_t{0} - random.below(1024), i, &dependence.latest(i));
    if (!by_rarity) continue;
    survey.worker().spend(5 * dependence.edges(i).size());
    for (const Dependence::Edge& edge : dependence.edges(i)) {
      if (!edge.witness) continue;
      const std::uint64_t rank = (std::uint64_t{edge.hits} + 8) * (64 + random.below(1024));
      if (rank < std::get<0>(offer)) offer = {rank, i, &edge.witness};
    }
  }
  std::ranges::sort(offers);
  offers.resize(std::min<std::size_t>(offers.size(), most_witnesses));
  for (const auto& offer : offers) {
    const Pin input = std::get<1>(offer);
    const Witness& witness = *std::get<2>(offer);
    const Pins& support = dependence.support(witness.output);
    const auto wish = [&](Pin i) -> std::size_t {
      return witness.value(i) != in.phase(side, i) ? 1 : 0;
    };
    survey.worker().spend(50 + support.size());
    const auto contrary = [&](Pin i) {
      return in.settled(side, i) && votes[in.class_of(side, i)][1 - wish(i)] != 0;
    };
    if (std::ranges::any_of(support, contrary)) continue;
    const Votes::value_type none{};
    Pins fresh;
    for (const Pin i : support) {
      if (i != input && votes[in.class_of(side, i)] == none) fresh.push_back(i);
    }
    for (const Pin i : fresh) ++votes[in.class_of(side, i)][wish(i)];
  }
}

/// Patterns at the witness, each with one or two of these pins flipped.
Block around(const Witness& witness, std::span<const Pin> pins, Rng& random) {
  Block block(witness.block->size());
  for (Pin i = 0; i < block.size(); ++i) block[i] = Lanes::constant(witness.value(i));
  for (std::size_t flip = 0; flip < 3 * block_lanes / 2; ++flip) {
    const Pin pin = pins[random.below(pins.size())];
    block[pin].set(flip % block_lanes, !witness.value(pin));
  }
  return block;
}

/// As its phase, each pin's usual value where one of them matters. Empty if one has none.
std::vector<Role> usual_values(Dependence& dependence, std::span<const Pin> pins, Rng& random) {
  std::vector<std::size_t> ones(pins.size());
  std::size_t voters = 0;
  for (const Pin voter : pins) {
    const Witness witness = dependence.latest(voter);
    if (!witness) continue;
    const Block block = around(witness, pins, random);
    dependence.load(block);
    const std::span<const Change> changes = dependence.flip(voter);
    const auto change = std::ranges::find(changes, witness.output, &Change::output);
    if (change == changes.end()) continue;
    const Lanes awake = change->rise ^ change->fall;
    for (std::size_t at = 0; at < pins.size(); ++at)
      ones[at] += 2 * (block[pins[at]] & awake).count() > awake.count() ? 1 : 0;
    if (++voters == most_voters) break;
  }
  std::vector<Role> roles;
  for (const std::size_t count : ones) {
    if (voters < most_voters / 2 || 4 * std::min(count, voters - count) > voters) return {};
    roles.push_back({0, true, 2 * count > voters});
  }
  return roles;
}

}  // namespace

void phase_by_witnesses(Survey& survey, const Probe& fair, Colouring& colouring, Rng& random) {
  Partition& in = colouring.in;
  const auto unseen = [&](Pin i) { return fair.sides[side_f].of_input[i].empty(); };
  for (ClassId id = 0; id < in.classes(); ++id) {
    const std::span<const Pin> pins = in.pins(id, side_f);
    if (in.at(id).phased || pins.size() < fewest_sleepers || !in.at(id).balanced() ||
        !std::ranges::all_of(pins, unseen))
      continue;
    Both<std::vector<Role>> roles;
    for (const std::size_t side : both_sides)
      roles[side] = usual_values(survey.dependence(side), in.pins(id, side), random);
    if (!roles[side_f].empty() && !roles[side_g].empty()) in.split(id, roles, ++colouring.clock);
  }
}

Setting choose_setting(Survey& survey, const Colouring& colouring,
                       const std::vector<Assignment>& extra, Rng& random) {
  const Partition& in = colouring.in;
  Votes votes(in.classes());
  if (!extra.empty() && random.below(4) == 0) {
    const Assignment& point =
        extra[extra.size() - 1 - random.below(1 + random.below(extra.size()))];
    for (Pin i = 0; i < point.size(); ++i)
      ++votes[in.class_of(side_g, i)][point[i] != in.phase(side_g, i) ? 1 : 0];
  } else if (random.below(4) != 0) {
    vote_by_witnesses(survey, in, votes, random);
  }

  Setting setting(in.classes());
  const unsigned style = random.below(4);
  for (ClassId id = 0; id < in.classes(); ++id) {
    if (!in.at(id).phased) continue;
    const auto [zeros, ones] = votes[id];
    Setting::Bias& bias = setting.of_class[id];
    bias.centre = zeros == ones ? random.coin() : ones > zeros;
    const bool divided = 4 * std::min(zeros, ones) > std::max(zeros, ones);
    if (in.at(id).settled() || (style <= 1 && !divided)) {
      bias.rarity = 0;
    } else if (style == 2 && !divided) {
      bias.rarity = 2 + random.below(3);
    }
  }
  return setting;
}

}  // namespace boolmatch::wide
