// The cells that serve a query, each with its best wiring. The lookup names the candidates where it
// can; don't-cares have no form to look up, so then each distinct function of a cell is matched.
#include <algorithm>

#include "base/core/contract.hpp"
#include "mapping/cells/index_state.hpp"
#include "tables/dontcare/small_wirings.hpp"

namespace boolmatch {
namespace cells {
namespace {

void require_shape(const IncompleteFunction& query, const char* call) {
  require(!query.care || (query.care->inputs() == query.value.inputs() &&
                          query.care->outputs() == query.value.outputs()),
          call, "a care set of its function's shape");
}

class Ranker {
 public:
  Ranker(const CellIndex::State& index, const IncompleteFunction& query, const Limits& limits)
      : index_(index), query_(query), deadline_(limits) {}

  /// `known` is a valid wiring, if the lookup had one.
  void consider(std::size_t cell, const std::optional<Wiring>& known) {
    const Function& function = index_.cells[cell].function;
    const auto [entry, added] = best_.try_emplace(function, known);
    if (added) improve(function, entry->second);
    if (entry->second) ranking_.choices.push_back({cell, *entry->second});
  }

  CellRanking ranking() {
    std::ranges::sort(ranking_.choices, [&](const CellChoice& a, const CellChoice& b) {
      const auto key = [&](const CellChoice& choice) { return choice.wiring.inverters(); };
      return key(a) != key(b) ? key(a) < key(b) : index_.ranks_before(a.cell, b.cell);
    });
    return std::move(ranking_);
  }

 private:
  void improve(const Function& function, std::optional<Wiring>& best) {
    if (index_.ties == Ties::allowed) {
      try {
        std::optional<Wiring> found;
        // A search from nothing prefers plain straps to the lookup's arbitrary ones.
        dontcare::find_fewest_inverters({function}, query_, {index_.equivalence, true}, deadline_,
                                        best ? found : best);
        if (found) best = std::move(found);
      } catch (const LimitReached&) {
        ranking_.undecided = true;
      }
      return;
    }
    const MatchOptions options{.equivalence = index_.equivalence,
                               .pipeline = Pipeline::fast,
                               .fewest_inverters = true,
                               .limits = deadline_.left()};
    const MatchResult result = query_.care ? match_incomplete({function}, query_, options)
                                           : match(function, query_.value, options);
    if (result.transform) best = Wiring(*result.transform);
    ranking_.undecided |= result.verdict == Verdict::undecided || result.fewest_unproved;
  }

  const CellIndex::State& index_;
  const IncompleteFunction& query_;
  const Deadline deadline_;
  /// A library has each function in several strengths.
  std::unordered_map<Function, std::optional<Wiring>> best_;
  CellRanking ranking_;
};

}  // namespace
}  // namespace cells

CellRanking CellIndex::rank(const IncompleteFunction& query, const Limits& limits) const {
  cells::require_shape(query, "CellIndex::rank");
  cells::Ranker ranker(*state_, query, limits);
  const auto looked_up = [&](std::size_t cell) {
    return !query.care && (ties() == Ties::forbidden || state_->has_ties_of(cell));
  };
  // A wide query's form can take long, and the lookup cannot be cut short.
  constexpr unsigned widest_quick_form = 12;
  const bool quick = std::min(query.value.inputs(), state_->widest) <= widest_quick_form;
  if (!query.care && quick) {
    const CellHits hits = lookup(query.value);
    for (std::size_t hit = 0; hit < hits.size(); ++hit) {
      if (looked_up(hits.cell(hit))) ranker.consider(hits.cell(hit), hits.wiring(hit));
    }
  }
  for (std::size_t cell = 0; cell < cells().size(); ++cell) {
    if (!quick || !looked_up(cell)) ranker.consider(cell, std::nullopt);
  }
  return ranker.ranking();
}

std::vector<Wiring> CellIndex::wirings(std::size_t cell, const IncompleteFunction& query,
                                       std::size_t most, const Limits& limits) const {
  require(cell < cells().size(), "CellIndex::wirings", "the number of a cell");
  cells::require_shape(query, "CellIndex::wirings");
  std::vector<Wiring> all;
  if (most == 0) return all;
  dontcare::for_each_wiring({cells()[cell].function}, query,
                            {equivalence(), ties() == Ties::allowed}, Deadline(limits),
                            [&](const Wiring& wiring) {
                              all.push_back(wiring);
                              return all.size() < most;
                            });
  return all;
}

}  // namespace boolmatch
