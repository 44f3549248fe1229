// Most searches of one output have an origin or two, and besides twins only a pair or two of inputs
// tie. All their leaves have the same traces, so the first with the least table wins: the result of
// the tree, without the tree.
#pragma once

#include <optional>

#include "tables/canon/search.hpp"

namespace boolmatch {

/// The inputs that tie with the one below them, but are not its twin in `table`. With `most` or
/// more, it may stop looking.
InputSet unlike_neighbours(const Problem& problem, const Word* table, const Kernels& kernels,
                           unsigned most = 1);

/// What `search` gives for one output, or empty if that takes the tree.
std::optional<Labelling> compare_few_leaves(const Problem& problem, const Origins& origins,
                                            const SearchContext& context);

}  // namespace boolmatch
