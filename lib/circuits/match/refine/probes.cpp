#include "circuits/match/refine/probes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace boolmatch::wide {
namespace {

/// Two scores of one probability differ by a standard deviation of this.
constexpr double score_unit = 16;
/// By chance, partners lie further apart once in some billion comparisons.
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

/// Sums rises, falls and ones over some blocks. The dependence must be settled afterwards.
class Tally {
 public:
  Tally(Survey& survey, std::size_t side)
      : dependence_(survey.dependence(side)),
        rows_(survey.net(side).inputs()),
        ones_(survey.net(side).outputs().size()),
        place_(ones_.size()) {}

  void add(Block block, const Pins& flipped) {
    const Block& outputs = dependence_.load_alone(std::move(block));
    for (std::size_t k = 0; k < outputs.size(); ++k) ones_[k] += outputs[k].count();
    lanes_ += block_lanes;
    for (std::span coming(flipped); !coming.empty();) {
      const Pin input = coming.front();
      coming = coming.subspan(1);
      std::vector<Profile::Entry>& row = rows_[input];
      for (std::uint32_t at = 0; at < row.size(); ++at) place_[row[at].other] = at;
      for (const Change& change : dependence_.flip_alone(input, coming)) {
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

/// The inputs of an output that the setting does not hold.
Pins varying(Survey& survey, const Partition& in, const Setting& setting, std::size_t side,
             Pin output) {
  Pins pins = survey.dependence(side).support(output);
  survey.worker().spend(30 + 3 * pins.size());
  std::erase_if(pins, [&](Pin i) { return setting.of_class[in.class_of(side, i)].rarity == 0; });
  return pins;
}

/// The outputs that truly depend on at most `width` varying inputs. Partners must be treated alike,
/// so a class is left out unless that is certain, one way or the other, of each of its outputs.
Both<Pins> narrow_outputs(Survey& survey, const Colouring& colouring, const Setting& setting,
                          std::size_t width) {
  Both<Pins> outputs;
  const auto sort_in = [&](std::size_t side, Pin k) {
    const Pins pins = varying(survey, colouring.in, setting, side, k);
    if (pins.size() <= width) {
      outputs[side].push_back(k);
      return true;
    }
    std::size_t seen = 0;
    return std::ranges::any_of(
        pins, [&](Pin i) { return survey.dependence(side).edge(i, k)->real() && ++seen > width; });
  };
  for (ClassId id = 0; id < colouring.out.classes(); ++id) {
    const Both<std::size_t> before = {outputs[side_f].size(), outputs[side_g].size()};
    const auto certain = [&](std::size_t side) {
      return std::ranges::all_of(colouring.out.pins(id, side),
                                 [&](Pin k) { return sort_in(side, k); });
    };
    if (colouring.out.at(id).one_sided() || (certain(side_f) && certain(side_g))) continue;
    for (const std::size_t side : both_sides) outputs[side].resize(before[side]);
  }
  return outputs;
}

/// One side's share of an exact probe. Outputs are counted together as long as the varying inputs
/// of each can be given distinct variables of one truth table.
class ExactCount {
 public:
  ExactCount(Survey& survey, const Colouring& colouring, const Setting& setting, std::size_t side)
      : survey_(survey), in_(colouring.in), setting_(setting), side_(side) {}

  Profile run(Pins outputs, std::size_t width) {
    Profile profile(survey_.net(side_));
    while (!outputs.empty()) {
      survey_.worker().spend(100 * (in_.size(side_) + profile.values.size()));
      variable_.assign(in_.size(side_), 0);
      std::vector<bool> taken(profile.values.size());
      std::vector<bool> moving(in_.size(side_));
      std::erase_if(outputs, [&](Pin k) {
        if (!assign_variables(varying(survey_, in_, setting_, side_, k))) return false;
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
      for (std::size_t at = 0; at < blocks; ++at) {
        survey_.worker().spend(20 * (in_.size(side_) + profile.values.size()));
        tally.add(block(at), flipped);
        survey_.dependence(side_).settle();
      }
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
              : Lanes::constant(setting_.of_class[in_.class_of(side_, i)].centre !=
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

Lanes draw(const Partition& in, const Setting& setting, std::size_t side, Pin input, Rng& random) {
  const auto [centre, rarity] = setting.of_class[in.class_of(side, input)];
  const bool value = centre != in.phase(side, input);
  return rarity == 0 ? Lanes::constant(value) : Lanes::around(value, rarity, random);
}

Block draw(const Partition& in, const Setting& setting, std::size_t side, Rng& random) {
  Block block(in.size(side));
  for (Pin i = 0; i < block.size(); ++i) block[i] = draw(in, setting, side, i, random);
  return block;
}

Probe measure(Survey& survey, const Colouring& colouring, bool flip_all, std::size_t blocks,
              const std::function<Block(std::size_t side)>& next_block) {
  const std::vector<std::uint32_t> scores = score_table(blocks * block_lanes);
  const Partition& in = colouring.in;
  Probe probe{.sides = {}, .tolerance = sampling_tolerance, .full_score = scores.back()};
  Both<Pins> flipped;
  Both<std::vector<Block>> drawn;
  for (const std::size_t side : both_sides) {
    for (Pin i = 0; i < in.size(side); ++i) {
      if (flip_all || !in.settled(side, i)) flipped[side].push_back(i);
    }
    for (std::size_t at = 0; at < blocks; ++at) {
      survey.worker().spend(10'000 + 60 * (in.size(side) + colouring.out.size(side)));
      drawn[side].push_back(next_block(side));
    }
  }
  const Work work = blocks * (10 + flipped[side_f].size()) * survey.net(side_f).circuit().size();
  side_by_side(threads_for(survey.worker(), work), both_sides.size(), [&](std::size_t side) {
    Tally tally(survey, side);
    for (Block& block : drawn[side]) tally.add(std::move(block), flipped[side]);
    probe.sides[side] = Profile(survey.net(side));
    tally.write(
        probe.sides[side], [](Pin) { return true; },
        [&](std::uint32_t count) { return scores[count]; });
  });
  for (const std::size_t side : both_sides) survey.dependence(side).settle();
  return probe;
}

Probe sample(Survey& survey, const Colouring& colouring, const Setting& setting, std::size_t blocks,
             Rng& random) {
  return measure(survey, colouring, setting.flip_all, blocks,
                 [&](std::size_t side) { return draw(colouring.in, setting, side, random); });
}

Probe count_exactly(Survey& survey, const Colouring& colouring, const Setting& setting,
                    std::size_t width) {
  const Both<Pins> outputs = narrow_outputs(survey, colouring, setting, width);
  Probe probe;
  for (const std::size_t side : both_sides) {
    probe.sides[side] = ExactCount(survey, colouring, setting, side).run(outputs[side], width);
  }
  return probe;
}

Probe prove_directions(Survey& survey, const Colouring& colouring, const Quota& quota) {
  // Each pin of a class takes calls of the solver, and one that fails wastes them all.
  constexpr std::size_t largest_class = 64;
  const Partition& in = colouring.in;
  std::vector<std::pair<std::uint64_t, ClassId>> classes;
  for (ClassId id = 0; id < in.classes(); ++id) {
    if (in.at(id).settled() || in.at(id).size[side_f] > largest_class) continue;
    std::uint64_t hits = 0;
    for (const Dependence::Edge& edge :
         survey.dependence(side_f).edges(in.pins(id, side_f).front()))
      hits += edge.hits;
    classes.emplace_back((hits + 10'000) * (in.at(id).phased ? 64 : 1) / in.at(id).size[side_f],
                         id);
  }
  std::ranges::sort(classes);
  const Work share = quota.left() / 6;
  Probe probe{{Profile(survey.net(side_f)), Profile(survey.net(side_g))}};
  for (const auto& entry : classes) {
    const ClassId id = entry.second;
    // Partners must be treated alike, so one open question leaves out a whole class of outputs.
    std::vector<bool> unknown(colouring.out.classes());
    for (const std::size_t side : both_sides) {
      if (survey.dependence(side).resolve(in.pins(id, side),
                                          Quota(survey.worker(), std::min(quota.left(), share))))
        continue;
      for (const Pin i : in.pins(id, side)) {
        for (const auto& [output, seen, impossible, hits, witness] :
             survey.dependence(side).edges(i)) {
          if (seen[0] == impossible[0] || seen[1] == impossible[1])
            unknown[colouring.out.class_of(side, output)] = true;
        }
      }
    }
    for (const std::size_t side : both_sides) {
      for (const Pin i : in.pins(id, side)) {
        for (const Dependence::Edge& edge : survey.dependence(side).edges(i)) {
          if (!edge.real() || unknown[colouring.out.class_of(side, edge.output)]) continue;
          probe.sides[side].add(i, edge.output, edge.seen[0] ? 1 : 0, edge.seen[1] ? 1 : 0);
        }
      }
    }
  }
  return probe;
}

Probe compare_settled(Survey& survey, const Colouring& colouring, const Block& patterns) {
  const Partition& in = colouring.in;
  Setting setting(in.classes());
  for (ClassId id = 0; id < in.classes(); ++id)
    setting.of_class[id].rarity = in.at(id).settled() ? 0 : 1;
  const Both<Pins> outputs = narrow_outputs(survey, colouring, setting, 0);
  Probe probe;
  for (const std::size_t side : both_sides) {
    probe.sides[side] = Profile(survey.net(side));
    if (outputs[side].empty()) continue;
    Drivers drivers;
    for (Pin i = 0; i < in.size(side); ++i) {
      const Pin partner = in.pins(in.class_of(side, i), side_g).front();
      drivers.push_back(Connection::to(partner, in.phase(side, i) != in.phase(side_g, partner)));
    }
    const Block& values = survey.dependence(side).load(drive(drivers, patterns));
    for (const Pin k : outputs[side]) {
      const auto hash = [&](bool negated) {
        return static_cast<std::uint32_t>(hash_words(values[k].negated_if(negated), 0) >> 34);
      };
      probe.sides[side].values[k] = {hash(false), hash(true)};
    }
  }
  return probe;
}

}  // namespace boolmatch::wide
