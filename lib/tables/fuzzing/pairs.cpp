// Half of the pairs are one function twice, a quarter are mined, and the rest are near misses.
#include "pairs.hpp"

#include <algorithm>

#include "base/core/contract.hpp"
#include "base/core/deadline.hpp"
#include "base/core/text.hpp"
#include "boolmatch/match.hpp"
#include "generators.hpp"

namespace boolmatch::fuzz {
namespace {

constexpr unsigned widest = 16;

}  // namespace

KnownPair answered(TruthTable f, TruthTable g, Equivalence equivalence, std::string origin) {
  const MatchResult result = match(f, g, {equivalence, Pipeline::fast});
  return {std::move(f), std::move(g), result.transform, std::move(origin)};
}

// Below 4 inputs there are few functions, and past 8 each costs much.
unsigned PairSource::any_width(unsigned least, unsigned most) {
  unsigned inputs = rng_.between(least, most);
  if (inputs < 4 || inputs > 8) inputs = rng_.between(least, most);
  return inputs;
}

KnownPair PairSource::unscrambled(unsigned inputs) {
  Miner& miner = miners_.try_emplace(inputs, inputs).first->second;
  const unsigned kind = rng_.below(8);
  if (kind < 3) {
    if (std::optional<KnownPair> mined = miner.next(rng_)) {
      if (kind > 0) return *mined;
      // A function that signatures confuse with another is hard to match with itself, too.
      return {mined->f, mined->f, std::nullopt, "a mined function and a copy"};
    }
  }
  const Family& family = rng_.pick(families());
  const TruthTable f = family.make(inputs, rng_);
  const auto with = [&](const TruthTable& g, std::string_view partner) {
    return KnownPair{f, g, std::nullopt, concat("family ", family.name, " and ", partner)};
  };
  if (kind >= 5) return with(f, "a copy");
  if (equivalence_ != Equivalence::npn && rng_.coin()) {
    return with(random_transform(Equivalence::npn, inputs, 1, rng_).apply(f), "other inverters");
  }
  if (rng_.one_in(4)) return with(family.make(inputs, rng_), "another of it");
  return with(near_miss(f, rng_), "a near miss");
}

KnownPair PairSource::next(unsigned inputs) {
  KnownPair pair = unscrambled(inputs);
  const Transform both = random_transform(Equivalence::npn, inputs, 1, rng_);
  const Transform only_g = random_transform(equivalence_, inputs, 1, rng_);
  const TruthTable f = both.apply(pair.f);
  const TruthTable g = only_g.apply(both.apply(pair.g));
  if (pair.f == pair.g) return {f, g, only_g, std::move(pair.origin)};
  return answered(f, g, equivalence_, std::move(pair.origin));
}

void walk_pairs(const FuzzOptions& options, const std::function<bool(const KnownPair&)>& take) {
  require(options.min_inputs <= options.max_inputs && options.max_inputs <= widest, "the fuzzer",
          "widths in order, and at most 16 inputs");
  require(options.count > 0, "the fuzzer", "at least one pair to try");
  for (const auto& [f, g] : options.pairs) {
    require(f.inputs() == g.inputs(), "the fuzzer", "pairs of one width");
    if (!take(answered(f, g, options.equivalence, "given"))) return;
  }
  PairSource source(options.equivalence, options.seed);
  const Deadline deadline(options.limits);
  try {
    for (std::uint64_t done = 0; options.pairs.empty() && done < options.count; ++done) {
      if (!take(source.next(source.any_width(options.min_inputs, options.max_inputs)))) return;
      deadline.check();
    }
  } catch (const LimitReached&) {
    return;
  }
}

}  // namespace boolmatch::fuzz

namespace boolmatch {

void for_each_known_pair(const FuzzOptions& options,
                         const std::function<void(const KnownPair&)>& take) {
  fuzz::walk_pairs(options, [&](const KnownPair& pair) {
    take(pair);
    return true;
  });
}

}  // namespace boolmatch
