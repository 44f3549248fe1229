#include "tables/canon/term_refiner.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "base/core/hash.hpp"

namespace boolmatch {
namespace {

constexpr std::uint32_t empty_slot = ~std::uint32_t{0};
/// The residue of the bundle of terms without a sign.
constexpr InputSet unsigned_terms = input_bit(max_dimension);

/// The end of the run of equal keys that starts at `first`.
template <class Iterator>
Iterator end_of_run(Iterator first, Iterator end) {
  return std::find_if(first, end, [&](const auto& entry) { return entry.first != first->first; });
}

}  // namespace

void TermRefiner::Sum::add(std::uint64_t hash, std::int32_t sign) {
  plain += hash;
  // Half the bits, so that no sum overflows.
  with_signs += sign * static_cast<std::int64_t>(hash >> 33 | 1);
}

void TermRefiner::Sum::close(bool sign_is_known) {
  orientation = sign_is_known ? 1 : (with_signs > 0) - (with_signs < 0);
  key = mix(plain + 2 * static_cast<std::uint64_t>(orientation * with_signs) + sign_is_known);
}

void TermRefiner::Sums::open(std::size_t most) {
  slots_.assign(std::bit_ceil(2 * most + 1), empty_slot);
}

std::uint32_t TermRefiner::Sums::number_of(InputSet residue) {
  for (std::size_t at = scramble(residue);; ++at) {
    std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
    if (slot == empty_slot) {
      slot = list.size();
      list.push_back({residue});
    }
    if (list[slot].residue == residue) return slot;
  }
}

void TermRefiner::tabulate(const TermNode& node) {
  const PerInput<std::uint32_t> colours = node.partition.colours();
  for (unsigned input = 0; input < inputs_; ++input) {
    std::array<ByteSums, 256>& table = by_byte_[input / 8];
    const Phases::Equation reduced = node.phases.reduce(input_bit(input));
    const unsigned bit = input_bit(input % 8);
    for (unsigned byte = 0; byte < bit; ++byte) {
      table[bit + byte] = {table[byte].colour + colours[input], table[byte].reduced ^ reduced};
    }
  }
}

/// Null if every bundle with a sign has a double.
const TermRefiner::Sum* TermRefiner::most_distinctive(std::span<const Sum> bundles) {
  by_key_.clear();
  for (std::uint32_t b = 0; b < bundles.size(); ++b) {
    if (bundles[b].orientation != 0) by_key_.emplace_back(bundles[b].key, b);
  }
  std::ranges::sort(by_key_);
  for (auto first = by_key_.begin(); first != by_key_.end();) {
    const auto end = end_of_run(first, by_key_.end());
    if (end - first == 1) return &bundles[first->second];
    first = end;
  }
  return nullptr;
}

void TermRefiner::bundle(const OutputTerms& output, TermNode& node) {
  const std::size_t first = bundles_.list.size();
  bundles_.open(output.terms().size());
  for (const Term& term : output.terms()) {
    const ByteSums low = by_byte_[0][term.set & 0xff];
    const ByteSums middle = by_byte_[1][(term.set >> 8) & 0xff];
    const ByteSums high = by_byte_[2][term.set >> 16];
    const std::uint32_t colour = low.colour + middle.colour + high.colour;
    const Phases::Equation reduced = low.reduced ^ middle.reduced ^ high.reduced;
    const SeenTerm seen{
        mix(output.colour() + (std::uint64_t{colour} << 32 | term.size)),
        bundles_.number_of(term.sign == 0 ? unsigned_terms : reduced & ~Phases::odd),
        (reduced & Phases::odd) != 0 ? -term.sign : term.sign};
    bundles_.list[seen.bundle].add(seen.hash, seen.sign);
    seen_.push_back(seen);
  }

  const std::span<Sum> bundles = std::span(bundles_.list).subspan(first);
  std::uint64_t whole = 0;
  unsigned open = 0;
  for (Sum& sum : bundles) {
    const bool sign_is_known = sum.residue == 0 && !output.free_polarity();
    sum.close(sign_is_known);
    whole += sum.key;
    open += !sign_is_known && sum.residue != unsigned_terms;
  }
  node.signs_open |= open > (output.free_polarity() ? 1 : 0);

  const Sum fixed_polarity{.orientation = 1};
  const Sum* reference = output.free_polarity() ? most_distinctive(bundles) : &fixed_polarity;
  for (Sum& sum : bundles) {
    sum.key = mix(whole, sum.key);
    const bool has_sign = reference != nullptr && sum.residue != unsigned_terms;
    sum.parent = residues_.number_of(has_sign ? sum.residue ^ reference->residue : unsigned_terms);
    sum.sign_in_parent = has_sign ? sum.orientation * reference->orientation : 0;
    residues_.list[sum.parent].add(sum.key, sum.sign_in_parent);
  }
}

/// For each input, a sum over its terms of all that this round has learnt about them.
PerInput<std::uint32_t> TermRefiner::input_keys() const {
  std::array<std::array<std::uint32_t, 256>, 3> by_byte{};
  const SeenTerm* seen = seen_.data();
  for (const OutputTerms& output : outputs_) {
    for (const Term& term : output.terms()) {
      const Sum& sum = bundles_.list[seen->bundle];
      const Sum& parent = residues_.list[sum.parent];
      const std::int64_t signs =
          seen->sign * sum.orientation + 3 * sum.sign_in_parent * parent.orientation;
      const auto hash = static_cast<std::uint32_t>(mix(seen->hash + sum.key + parent.key + signs));
      for (unsigned b = 0; b < 3; ++b) by_byte[b][(term.set >> (8 * b)) & 0xff] += hash;
      ++seen;
    }
  }
  PerInput<std::uint32_t> keys{};
  for (unsigned input = inputs_; input-- > 0;) {
    std::array<std::uint32_t, 256>& sums = by_byte[input / 8];
    const unsigned bit = input_bit(input % 8);
    for (unsigned byte = 0; byte < bit; ++byte) {
      keys[input] += sums[bit + byte];
      sums[byte] += sums[bit + byte];
    }
  }
  return keys;
}

/// Residues with one key have no order, so their equations are added together or not at all.
bool TermRefiner::add_equations(TermNode& node) {
  by_key_.clear();
  for (std::uint32_t r = 0; r < residues_.list.size(); ++r) {
    const Sum& sum = residues_.list[r];
    if (sum.residue != 0 && sum.residue != unsigned_terms) by_key_.emplace_back(sum.key, r);
  }
  std::ranges::sort(by_key_);
  const unsigned rank = node.phases.rank();
  for (auto first = by_key_.begin(); first != by_key_.end() && node.phases.rank() < inputs_;) {
    const auto end = end_of_run(first, by_key_.end());
    Phases more = node.phases;
    const bool consistent = std::all_of(first, end, [&](const auto& entry) {
      const Sum& sum = residues_.list[entry.second];
      return sum.orientation == 0 ||
             more.add(sum.residue | (sum.orientation < 0 ? Phases::odd : 0));
    });
    if (consistent) node.phases = more;
    const Sum& sum = residues_.list[first->second];
    if (end - first == 1 && sum.orientation == 0 && node.toss_up == 0) node.toss_up = sum.residue;
    first = end;
  }
  return node.phases.rank() > rank;
}

bool TermRefiner::round(TermNode& node) {
  deadline_.check();
  tabulate(node);
  std::size_t terms = 0;
  for (const OutputTerms& output : outputs_) terms += output.terms().size();
  seen_.clear();
  bundles_.list.clear();
  residues_.list.clear();
  residues_.open(std::min<std::size_t>(terms, input_bit(inputs_ - node.phases.rank()) + 1));
  node.signs_open = false;
  node.toss_up = 0;
  for (const OutputTerms& output : outputs_) bundle(output, node);

  node.trace = mix(node.trace, node.partition.starts);
  for (Sum& sum : residues_.list) {
    sum.close(sum.residue == 0);
    node.trace += sum.key;
  }
  const bool split = node.partition.split(input_keys());
  return add_equations(node) || split;
}

void TermRefiner::refine(TermNode& node) {
  while (node.partition.tied_starts() != 0 || node.phases.rank() < inputs_) {
    if (!round(node)) return;
  }
  node.signs_open = false;
  node.toss_up = 0;
}

}  // namespace boolmatch
