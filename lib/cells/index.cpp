// A hash table from canonical forms to cells.
#include <algorithm>

#include "boolmatch/canonical.hpp"
#include "boolmatch/cells.hpp"
#include "kernels/cube_map.hpp"

namespace boolmatch {
namespace {

// Extends a transform between two supports to `inputs` inputs, by pairing off the unused ones.
Transform widened(const Transform& narrow, std::span<const unsigned> f_support,
                  std::span<const unsigned> g_support, unsigned inputs) {
  PerInput<Wire> in{};
  InputSet f_unused = first_inputs(inputs);
  InputSet g_unused = first_inputs(inputs);
  for (std::size_t i = 0; i < f_support.size(); ++i) {
    const Wire wire = narrow.in()[i];
    in[f_support[i]] = {static_cast<std::uint16_t>(g_support[wire.pin]), wire.negated};
    f_unused ^= input_bit(f_support[i]);
    g_unused ^= input_bit(g_support[i]);
  }
  for (; f_unused != 0; f_unused &= f_unused - 1, g_unused &= g_unused - 1) {
    in[lowest_input(f_unused)].pin = static_cast<std::uint16_t>(lowest_input(g_unused));
  }
  return {std::span(in).first(inputs), narrow.out()};
}

}  // namespace

CellIndex::CellIndex(std::vector<Cell> cells, Equivalence equivalence)
    : cells_(std::move(cells)), equivalence_(equivalence) {
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const Function& function = cells_[cell].function;
    const CanonicalForm canonical = canonical_form(function.shrunk(), equivalence_);
    entries_.push_back({function.support(), canonical.transform.inverse()});
    widest_ = std::max(widest_, entries_.back().support.size());
    const auto [found, added] = class_of_form_.emplace(canonical.form, classes_.size());
    if (added) classes_.emplace_back();
    classes_[found->second].push_back(cell);
  }
  for (std::vector<std::size_t>& members : classes_) {
    std::ranges::sort(members, {},
                      [&](std::size_t cell) { return std::pair(cells_[cell].area, cell); });
  }
}

std::vector<CellMatch> CellIndex::find(const Function& query) const {
  const std::vector<unsigned> support = query.support();
  if (support.size() > widest_) return {};
  const CanonicalForm canonical = support.size() == query.inputs()
                                      ? canonical_form(query, equivalence_)
                                      : canonical_form(query.shrunk(), equivalence_);
  const auto found = class_of_form_.find(canonical.form);
  if (found == class_of_form_.end()) return {};

  std::vector<CellMatch> matches;
  matches.reserve(classes_[found->second].size());
  for (const std::size_t cell : classes_[found->second]) {
    const Entry& entry = entries_[cell];
    const unsigned inputs = std::max(cells_[cell].function.inputs(), query.inputs());
    matches.push_back(
        {cell, widened(entry.to_form.then(canonical.transform), entry.support, support, inputs)});
  }
  return matches;
}

}  // namespace boolmatch
