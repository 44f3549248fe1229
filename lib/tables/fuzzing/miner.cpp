// Tables are drawn from the families, or as near misses of earlier ones, and filed under the hashes
// of their signatures. Two classes under one hash are a pair.
#include "miner.hpp"

#include <algorithm>
#include <array>

#include "boolmatch/canonical.hpp"
#include "generators.hpp"
#include "tables/theorems/measures.hpp"

namespace boolmatch::fuzz {
namespace {

constexpr unsigned draws_a_pair = 8;
/// The miner forgets all once its tables hold about this many words.
constexpr std::size_t most_words = std::size_t{1} << 18;

struct Agreement {
  const char* origin;
  /// Bit m stands for `mined_measures[m]`.
  unsigned measures;
};

constexpr std::array mined_measures = {measures::minterms,   measures::cofactors,
                                       measures::symmetries, measures::osv,
                                       measures::osv_sides,  measures::domains};
constexpr auto agreements = std::to_array<Agreement>({
    {"mined to agree on the number of ones", 0b000001},
    {"mined to agree on cofactor counts", 0b000011},
    {"mined to agree on cofactor counts and symmetries", 0b000111},
    {"mined to agree on OSV", 0b001000},
    {"mined to agree on OSV0 and OSV1", 0b010000},
    {"mined to agree on cofactor counts, symmetries, OSV0 and OSV1", 0b010111},
    {"mined to agree on all signatures of the paper", 0b111111},
});

/// Not the library's hash, which may change: a seed must keep its pairs.
template <class Numbers>
std::uint64_t digest(const Numbers& numbers) {
  std::uint64_t hash = 0;
  for (const auto number : numbers) hash = Rng(hash + static_cast<std::uint64_t>(number)).word();
  return hash;
}

std::array<std::uint64_t, agreements.size()> keys_of(const TruthTable& f) {
  std::array<std::uint64_t, agreements.size()> keys{};
  for (std::size_t m = 0; m < mined_measures.size(); ++m) {
    const std::uint64_t value = digest(mined_measures[m](f));
    for (std::size_t a = 0; a < keys.size(); ++a) {
      if ((agreements[a].measures >> m & 1) != 0) keys[a] = digest(std::array{keys[a], value});
    }
  }
  return keys;
}

}  // namespace

Miner::Miner(unsigned inputs) : inputs_(inputs), seams_(agreements.size()) {}

void Miner::dig(Rng& rng) {
  if (drawn_.size() * (8 + word_count(inputs_)) > most_words) *this = Miner(inputs_);
  const TruthTable f = drawn_.empty() || rng.coin() ? rng.pick(families()).make(inputs_, rng)
                                                    : near_miss(rng.pick(drawn_), rng);
  if (!seen_.insert(digest(canonical_form(f).form[0].words())).second) return;
  drawn_.push_back(f);
  const auto plain = keys_of(f);
  const auto negated = keys_of(~f);
  for (std::size_t a = 0; a < seams_.size(); ++a) {
    std::vector<TruthTable>& alike = seams_[a].by_key[std::min(plain[a], negated[a])];
    const TruthTable table = plain[a] <= negated[a] ? f : ~f;
    if (!alike.empty()) seams_[a].pairs.emplace_back(rng.pick(alike), table);
    alike.push_back(table);
  }
}

std::optional<KnownPair> Miner::next(Rng& rng) {
  for (unsigned draw = 0; draw < draws_a_pair; ++draw) dig(rng);
  for (std::size_t a = rng.below(seams_.size()) + 1; a-- > 0;) {
    if (seams_[a].pairs.empty()) continue;
    const auto& [f, g] = rng.pick(seams_[a].pairs);
    return KnownPair{f, g, std::nullopt, agreements[a].origin};
  }
  return std::nullopt;
}

}  // namespace boolmatch::fuzz
