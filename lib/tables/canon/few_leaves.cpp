#include "tables/canon/few_leaves.hpp"

#include <algorithm>
#include <array>

namespace boolmatch {
namespace {

constexpr std::size_t most_origins = 2;
constexpr unsigned most_pairs = 2;
static_assert(1U << most_pairs <= form_v1::most_orders_unrefined(0));

/// Whether these inputs each end a cell of two, and are few enough.
bool end_few_pairs(InputSet inputs, InputSet starts) {
  const bool pairs = (inputs & ~(starts << 1 & starts >> 1)) == 0;
  for (unsigned pair = 0; pair < most_pairs; ++pair) inputs &= inputs - 1;
  return pairs && inputs == 0;
}

}  // namespace

InputSet unlike_neighbours(const Problem& problem, const Word* table, const Kernels& kernels,
                           unsigned most) {
  InputSet unlike = 0;
  for (InputSet tied = ~problem.ties.starts & first_inputs(problem.inputs); tied != 0;
       tied &= tied - 1) {
    const unsigned i = lowest_input(tied);
    if (kernels.keeps_swap(table, problem.dimension(), i - 1, i, false)) continue;
    unlike |= input_bit(i);
    if (--most == 0) break;
  }
  return unlike;
}

std::optional<Labelling> compare_few_leaves(const Problem& problem, const Origins& origins,
                                            const SearchContext& context) {
  if (origins.points.size() > most_origins) return std::nullopt;
  context.enter_node();
  const std::size_t words = problem.words();
  Word* best = context.allocate<Word>(2 * words).data();
  Word* next = best + words;
  const std::span<Wire> output = context.allocate<Wire>(1);
  InputSet pairs = 0;
  InputSet best_origin = 0;
  InputSet best_swaps = 0;
  const auto map_of = [](InputSet origin, InputSet swaps) {
    CubeMap map = CubeMap::translation(origin);
    for (; swaps != 0; swaps &= swaps - 1) {
      std::swap(map.source[lowest_input(swaps) - 1], map.source[lowest_input(swaps)]);
    }
    return map;
  };
  for (const InputSet& origin : origins.points) {
    const bool first_origin = &origin == origins.points.data();
    const bool negated = problem.outputs[0].free_polarity && problem.value(0, origin);
    const auto visit = [&](InputSet swaps) {
      context.kernels.pull_back(problem.tables, problem.dimension(), map_of(origin, swaps), negated,
                                next);
    };
    const auto keep_if_least = [&](InputSet swaps) {
      const bool first_leaf = first_origin && swaps == 0;
      if (!first_leaf && !std::lexicographical_compare(next, next + words, best, best + words))
        return;
      std::swap(best, next);
      best_origin = origin;
      best_swaps = swaps;
      output[0] = {0, negated};
    };
    visit(0);
    const InputSet unlike = unlike_neighbours(problem, next, context.kernels, most_pairs + 1);
    if (first_origin ? !end_few_pairs(unlike, problem.ties.starts) : unlike != pairs) {
      return std::nullopt;
    }
    pairs = unlike;
    keep_if_least(0);
    // The tree takes the lower pair first, so the upper one changes faster.
    const InputSet upper = pairs & (pairs - 1);
    const std::array<InputSet, 3> others = {upper, pairs ^ upper, pairs};
    for (const InputSet swaps : std::span(others).last(pairs == 0 ? 0 : upper == 0 ? 1 : 3)) {
      visit(swaps);
      keep_if_least(swaps);
    }
  }
  return Labelling{map_of(best_origin, best_swaps), output, {best, words}};
}

}  // namespace boolmatch
