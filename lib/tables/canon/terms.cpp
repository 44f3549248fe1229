#include "tables/canon/terms.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "base/core/hash.hpp"
#include "tables/canon/phases.hpp"

namespace boolmatch {
namespace {

std::int32_t sign_of(std::int32_t value) { return (value > 0) - (value < 0); }
std::uint32_t size_of(std::uint32_t value) { return std::abs(static_cast<std::int32_t>(value)); }

/// Calls `visit` with each set whose coefficient is not 0, while it returns true.
template <class Visit>
bool all_nonzero(std::span<const std::uint32_t> spectrum, const Visit& visit) {
  constexpr InputSet run = 64;
  for (InputSet first = 0; first < spectrum.size(); first += run) {
    std::uint32_t any = 0;
    for (const std::uint32_t value : spectrum.subspan(first).first<run>()) any |= value;
    for (InputSet set = first; any != 0 && set < first + run; ++set) {
      if (spectrum[set] != 0 && !visit(set)) return false;
    }
  }
  return true;
}

/// Picks coefficients by their kind, which is a hash of their size and their number of inputs. No
/// transform changes a kind, so taking each whole or not at all is invariant.
class RareKinds {
 public:
  RareKinds(std::span<const std::uint32_t> spectrum, unsigned inputs, bool free_polarity)
      : spectrum_(spectrum),
        inputs_(inputs),
        free_polarity_(free_polarity),
        count_(std::clamp<std::size_t>(spectrum.size() / 16, 256, 1 << 16)),
        taken_(count_.size()) {
    all_nonzero(spectrum_, [&](InputSet set) { return ++count_[kind_of(set)] != 0; });
  }

  std::vector<InputSet> pick(std::size_t most) {
    std::vector<std::uint64_t> rarest_first;
    for (std::size_t kind = 0; kind < count_.size(); ++kind) {
      if (count_[kind] != 0) rarest_first.push_back(rarity(kind));
    }
    std::ranges::sort(rarest_first);
    for (const std::uint64_t entry : rarest_first) {
      if (entry >> 32 > most) break;
      most -= entry >> 32;
      taken_[entry & 0xffffffff] = 1;
    }
    for (;;) {
      std::vector<InputSet> sets;
      all_nonzero(spectrum_, [&](InputSet set) {
        if (taken_[kind_of(set)] != 0) sets.push_back(set);
        return true;
      });
      if (!take_kind_outside_span(sets)) return sets;
    }
  }

 private:
  std::size_t kind_of(InputSet set) const {
    // Counted by bytes, since this file is built for CPUs without a popcount too.
    static constexpr auto ones = [] {
      std::array<std::uint8_t, 256> counts{};
      for (unsigned byte = 0; byte < 256; ++byte) counts[byte] = std::popcount(byte);
      return counts;
    }();
    const std::uint32_t members = ones[set & 0xff] + ones[(set >> 8) & 0xff] + ones[set >> 16];
    return scramble(32 * size_of(spectrum_[set]) + members) & (count_.size() - 1);
  }

  std::uint64_t rarity(std::size_t kind) const { return std::uint64_t{count_[kind]} << 32 | kind; }

  /// A shift that keeps the signs of `sets` must keep the function. That holds once they span all
  /// the others; or, with a free polarity, once their differences do.
  bool take_kind_outside_span(const std::vector<InputSet>& sets) {
    const InputSet base = free_polarity_ && !sets.empty() ? sets.front() : 0;
    Phases span;
    for (const InputSet set : sets) span.add(set ^ base);
    if (span.rank() == inputs_) return false;
    constexpr std::uint64_t none = ~std::uint64_t{0};
    std::uint64_t rarest = none;
    all_nonzero(spectrum_, [&](InputSet set) {
      const std::uint64_t own = rarity(kind_of(set));
      if (own < rarest && (sets.empty() || !span.knows(set ^ base))) rarest = own;
      return true;
    });
    if (rarest != none) taken_[rarest & 0xffffffff] = 1;
    return rarest != none;
  }

  std::span<const std::uint32_t> spectrum_;
  unsigned inputs_;
  bool free_polarity_;
  std::vector<std::uint32_t> count_;
  std::vector<std::uint8_t> taken_;
};

/// The inputs at these places of the support.
InputSet members_at(InputSet support, InputSet places) {
  InputSet set = 0;
  for (; places != 0; places >>= 1, support &= support - 1) {
    set |= (places & 1) << lowest_input(support);
  }
  return set;
}

}  // namespace

OutputTerms::OutputTerms(const Cone& cone, Equivalence equivalence, const Kernels& kernels) {
  const unsigned inputs = cone.table.inputs();
  PerInput<std::uint32_t> ones{};
  PerInput<std::uint32_t> edges{};
  const std::size_t total = kernels.cofactor_counts(cone.table.words().data(), inputs, ones.data());
  kernels.influences(cone.table.words().data(), inputs, first_inputs(inputs), edges.data());
  const bool may_negate = equivalence == Equivalence::npn && cone.lock == 0;
  negated_ = may_negate && 2 * total > cone.table.size();
  free_polarity_ = may_negate && 2 * total == cone.table.size();
  colour_ = mix(mix(negated_ ? cone.table.size() - total : total, inputs), cone.lock);
  for (unsigned i = 0; i < inputs; ++i) {
    const auto half_coefficient = static_cast<std::uint32_t>(2 * ones[i] - total);
    const std::int32_t sign = sign_of(static_cast<std::int32_t>(half_coefficient));
    terms_.push_back({members_at(cone.support, input_bit(i)),
                      size_of(half_coefficient) + scramble(edges[i]), negated_ ? -sign : sign});
    colour_ += mix(terms_.back().size);
  }
}

bool OutputTerms::add_spectrum(const Cone& cone, std::size_t most, bool may_leave_out,
                               const Kernels& kernels, LargeArray<std::uint32_t>& scratch) {
  const unsigned inputs = cone.table.inputs();
  const std::size_t size = std::size_t{1} << dimension_of(inputs);
  if (scratch.size() < size) scratch = LargeArray<std::uint32_t>(size);
  const Word filled = replicated(cone.table.words().front(), inputs);
  kernels.walsh_spectrum(inputs < word_inputs ? &filled : cone.table.words().data(),
                         dimension_of(inputs), scratch.begin());
  const std::span<const std::uint32_t> spectrum(scratch.begin(), size);

  std::vector<InputSet> sets;
  const bool all = all_nonzero(spectrum, [&](InputSet set) {
    sets.push_back(set);
    return sets.size() <= most;
  });
  if (!all && !may_leave_out) return false;
  if (!all) sets = RareKinds(spectrum, inputs, free_polarity_).pick(most);
  for (const InputSet set : sets) {
    if ((set & (set - 1)) == 0) continue;
    const std::int32_t sign = sign_of(static_cast<std::int32_t>(spectrum[set]));
    terms_.push_back(
        {members_at(cone.support, set), size_of(spectrum[set]), negated_ ? -sign : sign});
  }
  return all;
}

void OutputTerms::add_pairs(const Cone& cone, InputSet inputs, const Kernels& kernels) {
  const std::span<const Word> table = cone.table.words();
  std::vector<Word> derivative(table.size());
  for (InputSet rest = numbered_within(cone.support, inputs); std::popcount(rest) > 1;) {
    const InputSet first = input_bit(lowest_input(rest));
    rest ^= first;
    kernels.pull_back(table.data(), cone.table.inputs(), CubeMap::translation(first), false,
                      derivative.data());
    for (std::size_t w = 0; w < table.size(); ++w) derivative[w] ^= table[w];
    PerInput<std::uint32_t> edges{};
    kernels.influences(derivative.data(), cone.table.inputs(), rest, edges.data());
    for (InputSet others = rest; others != 0; others &= others - 1) {
      const unsigned second = lowest_input(others);
      if (edges[second] == 0) continue;
      terms_.push_back({members_at(cone.support, first | input_bit(second)), edges[second], 0});
    }
  }
}

}  // namespace boolmatch
