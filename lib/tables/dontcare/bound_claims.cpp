// Each bound as a claim that the theorem checker can try on an equivalent pair.
#include <algorithm>

#include "base/core/access.hpp"
#include "base/core/hash.hpp"
#include "tables/dontcare/problem.hpp"

namespace boolmatch::dontcare {
namespace {

/// Opens none, a quarter or half of the points, by a hash of the pair.
Known with_open_points(const TruthTable& table, std::uint64_t seed) {
  TruthTable care(table.inputs());
  const std::uint64_t share = (seed = mix(seed)) % 3;
  for (Word& word : writable_words(care)) {
    seed = mix(seed);
    word = (share == 0   ? ~Word{0}
            : share == 1 ? seed | mix(seed, 1)
                         : seed) &
           used_bits(table.inputs());
  }
  return known_points(table, &care);
}

template <bool (*admits)(const Known&, const Known&, const Transform&)>
bool holds(const TruthTable& f, const TruthTable& g, const Transform& transform) {
  const std::uint64_t seed = mix(f.hash(), g.hash());
  return admits(with_open_points(f, seed), with_open_points(g, seed + 1), transform);
}

bool inputs_admit(const Known& f, const Known& g, const Transform& transform) {
  for (unsigned i = 0; i < transform.in().size(); ++i) {
    const Wire wire = transform.in()[i];
    if (!input_bounds(f, i).meets(input_bounds(g, wire.pin), wire.negated,
                                  transform.out()[0].negated)) {
      return false;
    }
  }
  return true;
}

/// Only the inputs above the blocks are in place, as in the search.
bool blocks_admit(const Known& f, const Known& g, const Transform& transform) {
  const unsigned inputs = f[0].inputs();
  std::vector<Word> ours;
  std::vector<Word> theirs;
  for (unsigned block = 0; block < inputs; ++block) {
    CubeMap map;
    for (unsigned i = 0; i < inputs; ++i) {
      const Wire wire = transform.in()[i < block ? block - 1 - i : i];
      map.source[i] = static_cast<std::uint8_t>(wire.pin);
      if (wire.negated && i > block) map.origin |= input_bit(wire.pin);
    }
    for (unsigned v = 0; v < 2; ++v) {
      count_blocks(f[v].words(), block, ours);
      count_blocks(pulled_back(g[transform.out()[0].negated ? v : 1 - v], map).words(), block,
                   theirs);
      if (!blocks_fit(ours, theirs, block, transform.in()[block].negated)) return false;
    }
  }
  return true;
}

bool points_admit(const Known& f, const Known& g, const Transform& transform) {
  const std::vector<PointBounds> ours = point_bounds(f);
  const std::vector<PointBounds> theirs = point_bounds(g);
  const CubeMap map = cube_map_of(transform);
  for (InputSet x = 0; x < theirs.size(); ++x) {
    const PointBounds seen = transform.out()[0].negated ? complemented(theirs[x]) : theirs[x];
    if (!points_meet(ours[map(x)], as_obstacle(seen, f[0].inputs()))) return false;
  }
  return true;
}

/// The search in one word has the first two bounds in a packed form of its own.
bool word_admits(const Known& f, const Known& g, const Transform& /*transform*/) {
  return f[0].inputs() > word_inputs ||
         search_one_word(f[0].inputs(), {f[0].words()[0], f[1].words()[0]},
                         {g[0].words()[0], g[1].words()[0]}, Equivalence::npn);
}

constexpr std::array bound_claims = {
    Bound{"input bounds", "with don't-cares, each input's edge counts meet", holds<inputs_admit>},
    Bound{"cofactor bounds", "with don't-cares, all cofactor counts meet", holds<blocks_admit>},
    Bound{"sensitivity bounds", "with don't-cares, local sensitivities meet", holds<points_admit>},
    Bound{"packed bounds", "the same in one word keep a match", holds<word_admits>},
};

}  // namespace

std::span<const Bound> all_bounds() { return bound_claims; }

}  // namespace boolmatch::dontcare
