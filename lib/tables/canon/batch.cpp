// Many small tables of one width. They are presorted in vector lanes, and those that still tie are
// then looked up together, so that their cache misses overlap.
#include <algorithm>

#include "tables/canon/canonizer.hpp"
#include "tables/canon/small_forms.hpp"

namespace boolmatch {
namespace {

/// Fewer tables leave so many lanes empty that they are quicker one by one.
constexpr std::size_t fewest_in_lanes = 5;
/// In wider tables, descending costs more than the searches that it saves.
constexpr unsigned widest_descended = 8;

/// The presort's way and then `rest`. It is written in place, since a copy of bytes that were just
/// stored one by one would stall.
void write_way(const LaneFacts& facts, const Relabelling& rest, unsigned inputs, Relabelling& way) {
  const auto source = [&](unsigned position) { return (facts.order >> (4 * position)) & 0xf; };
  InputSet origin = facts.origin();
  way.map.source = CubeMap().source;
  for (unsigned p = 0; p < inputs; ++p) {
    way.map.source[p] = source(rest.map.source[p]);
    origin ^= InputSet{contains(rest.map.origin, p)} << source(p);
  }
  way.map.origin = origin;
  way.negated = facts.negated() != rest.negated;
}

}  // namespace

void Canonizer::relabel_batch(unsigned inputs, std::span<Word> tables,
                              std::span<Relabelling> ways) {
  const std::size_t words = word_count(inputs);
  const std::size_t count = tables.size() / words;
  if (inputs <= widest_looked_up) {
    for (std::size_t t = 0; t < count; ++t) {
      const SmallForm found = small_form(tables[t], inputs, equivalence_);
      tables[t] = found.form();
      if (!ways.empty()) ways[t] = found.relabelling();
    }
    return;
  }
  if (count < fewest_in_lanes) {
    for (std::size_t t = 0; t < count; ++t) {
      const std::span<Word> table = tables.subspan(t * words, words);
      const Relabelling way = relabel(TruthTable(inputs, table), table, Deadline());
      if (!ways.empty()) ways[t] = way;
    }
    return;
  }
  std::array<LaneFacts, 64> facts;
  for (std::size_t first = 0; first < count; first += facts.size()) {
    const std::size_t filled = std::min(facts.size(), count - first);
    FormCache* cache = cache_for(inputs, filled);
    // Any member of a class gives its form, so where no way is wanted, the cache gets the one that
    // it has most likely seen.
    const LaneRules rules{equivalence_ != Equivalence::p, equivalence_ == Equivalence::npn,
                          cache != nullptr && ways.empty() && inputs <= widest_descended};
    kernels_.presort_in_lanes(&tables[first * words], filled, inputs, rules, facts.data());
    const auto table = [&](unsigned k) { return tables.subspan((first + k) * words, words); };
    std::array<unsigned, facts.size()> places;
    unsigned open = 0;
    for (unsigned k = 0; k < filled; ++k) {
      places[open] = k;
      open += !facts[k].settled();
      if (!ways.empty()) write_way(facts[k], {}, inputs, ways[first + k]);
    }
    const std::span<const unsigned> unsettled(places.data(), open);
    std::array<std::uint64_t, facts.size()> hashes;
    if (cache != nullptr) {
      for (const unsigned k : unsettled)
        cache->prefetch_slot(hashes[k] = FormCache::hash(table(k)));
      for (const unsigned k : unsettled) cache->prefetch_entry(hashes[k]);
    }
    Relabelling rest;
    for (const unsigned k : unsettled) {
      const CachePlace place{cache, cache != nullptr ? hashes[k] : 0};
      if (cache == nullptr || !cache->find(table(k), place.hash, ways.empty() ? nullptr : &rest)) {
        const OutputTraits traits{.free_polarity = facts[k].free_polarity()};
        const InputTies ties{facts[k].starts(), facts[k].unphased(),
                             traits.free_polarity && facts[k].unphased() < inputs};
        rest = search_table({inputs, ties, std::span(&traits, 1), table(k).data()}, table(k),
                            Result::form, place, Deadline());
      }
      if (!ways.empty()) write_way(facts[k], rest, inputs, ways[first + k]);
    }
  }
  if (inputs < word_inputs) {
    for (Word& table : tables) table &= used_bits(inputs);
  }
}

}  // namespace boolmatch
