#include "wide/probes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace boolmatch::wide {
namespace {

/// Two scores of one probability differ by a standard deviation of this.
constexpr double score_unit = 16;
constexpr auto sampling_tolerance = static_cast<std::uint32_t>(6.3 * score_unit);

/// The arcsine transform of each count, as a sum of its slopes: square roots are rounded alike on
/// every CPU, and library functions are not.
std::vector<std::uint32_t> score_table(std::size_t lanes) {
  std::vector<std::uint32_t> scores(lanes + 1);
  const double total = static_cast<double>(lanes) + 0.75;
  double sum = 0;
  for (std::size_t count = 0; count < lanes; ++count) {
    const double ones = static_cast<double>(count) + 0.875;
    sum += score_unit / std::sqrt(2 * ones * (total - ones) / total);
    scores[count + 1] = static_cast<std::uint32_t>(sum);
  }
  return scores;
}

/// Sums rises, falls and ones over some blocks.
class Tally {
 public:
  Tally(Survey& survey, std::size_t side)
      : dependence_(survey.dependence(side)),
        rows_(survey.net(side).inputs()),
        ones_(survey.net(side).outputs().size()),
        place_(ones_.size()) {}

  void add(Block block, const Pins& flipped) {
    const Block& outputs = dependence_.load(std::move(block));
    for (std::size_t k = 0; k < outputs.size(); ++k) ones_[k] += outputs[k].count();
    lanes_ += block_lanes;
    for (const Pin input : flipped) {
      std::vector<Profile::Entry>& row = rows_[input];
      for (std::uint32_t at = 0; at < row.size(); ++at) place_[row[at].other] = at;
      for (const Change& change : dependence_.flip(input)) {
        std::uint32_t& at = place_[change.output];
        if (at >= row.size() || row[at].other != change.output) {
          at = static_cast<std::uint32_t>(row.size());
          row.push_back({change.output});
        }
        row[at].rise += change.rise.count();
        row[at].fall += change.fall.count();
      }
    }
  }

  template <class Wanted, class Score>
  void write(Profile& profile, Wanted wanted, Score score) const {
    for (Pin k = 0; k < ones_.size(); ++k) {
      if (wanted(k)) profile.values[k] = {score(lanes_ - ones_[k]), score(ones_[k])};
    }
    for (Pin i = 0; i < rows_.size(); ++i) {
      for (const auto& [k, rise, fall] : rows_[i]) {
        if (wanted(k)) profile.add(i, k, score(rise), score(fall));
      }
    }
  }

 private:
  Dependence& dependence_;
  std::vector<std::vector<Profile::Entry>> rows_;
  std::vector<std::uint32_t> ones_;
  std::vector<std::uint32_t> place_;
  std::uint32_t lanes_ = 0;
};

/// One side's share of an exact probe. Outputs are counted together as long as the varying inputs
/// of each can be given distinct variables of one truth table.
class ExactCount {
 public:
  ExactCount(Survey& survey, const Colouring& colouring, const Setting& setting, std::size_t side)
      : survey_(survey), in_(colouring.in), setting_(setting), side_(side) {}

  Pins varying(Pin output) const {
    Pins pins = survey_.dependence(side_).support(output);
    survey_.effort().spend(30 + 3 * pins.size());
    std::erase_if(pins, [&](Pin i) { return setting_.of_cell[in_.cell_of(side_, i)].rarity == 0; });
    return pins;
  }

  Profile run(Pins outputs, std::size_t width) {
    Profile profile(survey_.net(side_));
    while (!outputs.empty()) {
      variable_.assign(in_.size(side_), 0);
      std::vector<bool> taken(profile.values.size());
      std::vector<bool> moving(in_.size(side_));
      std::erase_if(outputs, [&](Pin k) {
        if (!assign_variables(varying(k))) return false;
        for (const Pin i : survey_.dependence(side_).support(k)) moving[i] = true;
        taken[k] = true;
        return true;
      });
      Pins flipped;
      for (Pin i = 0; i < moving.size(); ++i) {
        if (moving[i] && (setting_.flip_all || !in_.settled(side_, i))) flipped.push_back(i);
      }
      Word used = 0;
      for (const Word variable : variable_) used |= variable;
      const std::size_t blocks = std::max<std::size_t>(1, std::bit_ceil(used + 1) / block_lanes);
      Tally tally(survey_, side_);
      for (std::size_t at = 0; at < blocks; ++at) tally.add(block(at), flipped);
      const auto scale = static_cast<std::uint32_t>((std::size_t{1} << width) / blocks);
      tally.write(
          profile, [&](Pin k) { return taken[k]; },
          [&](std::uint32_t count) { return count * scale; });
    }
    return profile;
  }

 private:
  bool assign_variables(const Pins& pins) {
    Word used = 0;
    for (const Pin i : pins) {
      if ((used & variable_[i]) != 0) return false;
      used |= variable_[i];
    }
    for (const Pin i : pins) {
      if (variable_[i] == 0) variable_[i] = ~used & (used + 1);
      used |= variable_[i];
    }
    return true;
  }

  Block block(std::size_t at) const {
    Block result(variable_.size());
    for (Pin i = 0; i < result.size(); ++i) {
      result[i] =
          variable_[i] != 0
              ? Lanes::counting(static_cast<std::size_t>(std::countr_zero(variable_[i])), at)
              : Lanes::constant(setting_.of_cell[in_.cell_of(side_, i)].centre !=
                                in_.phase(side_, i));
    }
    return result;
  }

  Survey& survey_;
  const Partition& in_;
  const Setting& setting_;
  std::size_t side_;
  /// One bit for each input that has a variable.
  std::vector<Word> variable_;
};

}  // namespace

Probe sample(Survey& survey, const Colouring& colouring, const Setting& setting, std::size_t blocks,
             Random& random) {
  const std::vector<std::uint32_t> scores = score_table(blocks * block_lanes);
  const Partition& in = colouring.in;
  Probe probe{.sides = {}, .tolerance = sampling_tolerance};
  for (const std::size_t side : both_sides) {
    Pins flipped;
    for (Pin i = 0; i < in.size(side); ++i) {
      if (setting.flip_all || !in.settled(side, i)) flipped.push_back(i);
    }
    Tally tally(survey, side);
    for (std::size_t at = 0; at < blocks; ++at) {
      Block block(in.size(side));
      survey.effort().spend(10'000 + 60 * (block.size() + colouring.out.size(side)));
      for (Pin i = 0; i < block.size(); ++i) {
        const auto [centre, rarity] = setting.of_cell[in.cell_of(side, i)];
        const bool value = centre != in.phase(side, i);
        block[i] = rarity == 0 ? Lanes::constant(value) : Lanes::around(value, rarity, random);
      }
      tally.add(std::move(block), flipped);
    }
    probe.sides[side] = Profile(survey.net(side));
    tally.write(
        probe.sides[side], [](Pin) { return true; },
        [&](std::uint32_t count) { return scores[count]; });
  }
  return probe;
}

Probe count_exactly(Survey& survey, const Colouring& colouring, const Setting& setting,
                    std::size_t width) {
  Both<ExactCount> counts = {ExactCount(survey, colouring, setting, side_f),
                             ExactCount(survey, colouring, setting, side_g)};
  // Partners must be counted alike, so a cell is taken whole or not at all.
  Both<Pins> outputs;
  for (CellId id = 0; id < colouring.out.cells(); ++id) {
    const auto narrow = [&](std::size_t side) {
      return std::ranges::all_of(colouring.out.pins(id, side),
                                 [&](Pin k) { return counts[side].varying(k).size() <= width; });
    };
    if (colouring.out.cell(id).one_sided() || !narrow(side_f) || !narrow(side_g)) continue;
    for (const std::size_t side : both_sides) {
      for (const Pin k : colouring.out.pins(id, side)) outputs[side].push_back(k);
    }
  }
  return {{counts[side_f].run(outputs[side_f], width), counts[side_g].run(outputs[side_g], width)}};
}

}  // namespace boolmatch::wide
