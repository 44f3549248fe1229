#include "tables/canon/exact_key.hpp"

#include <algorithm>
#include <bit>

#include "base/core/access.hpp"
#include "tables/canon/term_search.hpp"

namespace boolmatch {
namespace {

/// A pass over whole spectra sees more than shortened lists of terms do. It is affordable for a few
/// outputs, or up to this many coefficients in all.
constexpr std::size_t few_outputs = 3;
constexpr std::size_t most_coefficients = std::size_t{1} << 22;

/// Every test that picks the method has one answer throughout a class.
CubeMap label(const Cones& part, Equivalence equivalence, const SearchContext& outer,
              InputAutomorphisms* automorphisms) {
  const std::size_t outputs = part.outputs.size();
  if (outputs == 0) {
    if (automorphisms != nullptr && equivalence != Equivalence::p && part.locked_inputs.empty()) {
      *automorphisms = {{CubeMap::translation(1)}, {2}};
    }
    return {};
  }
  const bool small = is_small(part.inputs, outputs);
  if (outputs > 1 && !small) {
    const bool too_large = outputs > few_outputs && outputs << part.inputs > most_coefficients;
    const DenseOutputs dense = too_large ? DenseOutputs::shorten : DenseOutputs::give_up;
    if (const auto map = search_terms(part, equivalence, dense, outer, automorphisms)) return *map;
  }

  Arena memory;
  const SearchContext context{outer.kernels, outer.deadline, &memory, outer.nodes};
  const PresortedFunction presorted =
      presort(context.kernels, part.spread(), equivalence, part.locked_pins());
  const Problem problem{part.inputs, presorted.ties, presorted.traits, presorted.tables.data()};
  Origins origins = choose_origins(problem, context);
  if (!small && origins.are_many()) {
    const auto map = outputs > 1 ? std::nullopt
                                 : search_terms(part, equivalence, DenseOutputs::give_up, context,
                                                automorphisms);
    if (map) return *map;
    thin_out(origins, problem, context);
  }
  const CubeMap rest = search(problem, origins, context, automorphisms).map;
  if (automorphisms != nullptr) automorphisms->carry_back(presorted.map, part.inputs);
  return presorted.map.then(rest, part.inputs);
}

/// The smallest sets of inputs that no output straddles.
std::vector<InputSet> independent_sets(const Cones& cones) {
  std::vector<InputSet> sets;
  for (unsigned i = 0; i < cones.inputs; ++i) sets.push_back(input_bit(i));
  for (const Cone& cone : cones.outputs) {
    InputSet joined = 0;
    for (const InputSet set : sets) joined |= (set & cone.support) != 0 ? set : 0;
    std::erase_if(sets, [&](InputSet set) { return (set & joined) != 0; });
    if (joined != 0) sets.push_back(joined);
  }
  return sets;
}

struct Part {
  /// The function's input at each place of the labelled part, and the origin on those.
  std::vector<std::uint8_t> order;
  InputSet origin = 0;
  /// Its size, the lock on each place and its arrangement.
  std::vector<Word> key;
};

/// A map of a part's inputs, as one of the whole function's.
CubeMap widened(const CubeMap& local, std::span<const std::uint8_t> members) {
  CubeMap map;
  for (unsigned k = 0; k < members.size(); ++k) {
    map.source[members[k]] = members[local.source[k]];
    map.origin |= InputSet{contains(local.origin, k)} << members[k];
  }
  return map;
}

Part labelled_part(const Cones& cones, InputSet set, Equivalence equivalence,
                   const SearchContext& context, InputAutomorphisms* automorphisms) {
  std::vector<std::uint8_t> members;
  for (InputSet rest = set; rest != 0; rest &= rest - 1) members.push_back(lowest_input(rest));
  const bool is_whole = set == first_inputs(cones.inputs) &&
                        std::ranges::count(cones.outputs, InputSet{0}, &Cone::support) == 0;
  Cones own{static_cast<unsigned>(members.size()), {}, {}};
  for (const Cone& cone : cones.outputs) {
    if (is_whole || (cone.support & set) == 0) continue;
    own.outputs.push_back({numbered_within(set, cone.support), cone.table, cone.lock});
  }
  PerInput<Word> lock{};
  for (std::size_t l = 0; l < cones.locked_inputs.size(); ++l) {
    const InputSet input = input_bit(cones.locked_inputs[l]);
    lock[lowest_input(input)] = l + 1;
    if ((input & set) != 0) own.locked_inputs.push_back(lowest_input(numbered_within(set, input)));
  }

  InputAutomorphisms found;
  const CubeMap local = label(is_whole ? cones : own, equivalence, context,
                              automorphisms != nullptr ? &found : nullptr);
  Part part{{}, widened(local, members).origin, {members.size()}};
  for (unsigned k = 0; k < members.size(); ++k) {
    part.order.push_back(members[local.source[k]]);
    part.key.push_back(lock[part.order.back()]);
  }
  // A part that has all the inputs is compared with no other.
  if (members.size() < cones.inputs) {
    std::ranges::copy(arranged(own, local, equivalence).words, std::back_inserter(part.key));
  }
  if (automorphisms == nullptr) return part;
  for (const CubeMap& generator : found.generators) {
    automorphisms->generators.push_back(widened(generator, members));
  }
  std::ranges::copy(found.order_factors, std::back_inserter(automorphisms->order_factors));
  return part;
}

/// Equal parts, which sorting has made neighbours, can trade places.
void add_exchanges(std::span<const Part> parts, InputAutomorphisms& automorphisms) {
  std::uint32_t equal = 1;
  for (std::size_t p = 1; p < parts.size(); ++p) {
    const Part& a = parts[p - 1];
    const Part& b = parts[p];
    equal = a.key == b.key ? equal + 1 : 1;
    if (equal == 1) continue;
    automorphisms.order_factors.push_back(equal);
    CubeMap& exchange = automorphisms.generators.emplace_back();
    for (std::size_t k = 0; k < a.order.size(); ++k) {
      std::swap(exchange.source[a.order[k]], exchange.source[b.order[k]]);
      if (contains(a.origin, a.order[k]) == contains(b.origin, b.order[k])) continue;
      exchange.origin |= input_bit(a.order[k]) | input_bit(b.order[k]);
    }
  }
}

}  // namespace

ExactKey exact_key(const Cones& cones, Equivalence equivalence, const SearchContext& context,
                   InputAutomorphisms* automorphisms) {
  std::vector<Part> parts;
  for (const InputSet set : independent_sets(cones)) {
    parts.push_back(labelled_part(cones, set, equivalence, context, automorphisms));
  }
  std::ranges::sort(parts, {}, &Part::key);
  if (automorphisms != nullptr) add_exchanges(parts, *automorphisms);

  CubeMap map;
  unsigned position = 0;
  for (const Part& part : parts) {
    for (const std::uint8_t input : part.order) map.source[position++] = input;
    map.origin |= part.origin;
  }
  Arrangement arrangement = arranged(cones, map, equivalence);
  const CubeMap back = map.inverse(cones.inputs);
  for (const unsigned input : cones.locked_inputs) arrangement.words.push_back(back.source[input]);
  std::vector<Wire> out(cones.outputs.size());
  for (std::size_t q = 0; q < out.size(); ++q) {
    const Wire from = arrangement.outputs[q];
    out[from.pin] = {static_cast<std::uint16_t>(q), from.negated};
  }
  return {std::move(arrangement.words), TransformAccess::undoing(map, cones.inputs, out)};
}

}  // namespace boolmatch
