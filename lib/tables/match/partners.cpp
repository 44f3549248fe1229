#include "tables/match/partners.hpp"

#include <algorithm>

#include "base/core/hash.hpp"
#include "base/core/text.hpp"

namespace boolmatch {

bool OutputPartners::only_output_survives(const Filter& filter, Difference* difference) {
  context_.deadline.check();
  const Budget before = context_.graph_budget;
  const Polarities left = filter.narrow(f_[0], g_[0], only_, context_);
  if (!left.any() && difference != nullptr) {
    // Words cost more than most filters, so only the one that decides runs again to give them.
    context_.graph_budget = before;
    context_.difference = difference;
    filter.narrow(f_[0], g_[0], only_, context_);
  }
  only_ = left;
  return left.any();
}

void OutputPartners::add_digests(const Filter& filter) {
  for (std::size_t side = 0; side < 2; ++side) {
    for (unsigned j = 0; j < f_.outputs(); ++j) {
      context_.deadline.check();
      const TruthTable& table = cones_[side].outputs[j].table;
      const Digests own = filter.digest(table, f_.inputs() - table.inputs());
      Digests& all = digests_[side][j];
      all = {mix(all.plain, own.plain), mix(all.negated, own.negated)};
    }
  }
}

void OutputPartners::narrow(unsigned f_output, Partner& partner, const Filter* first,
                            const Filter* last) {
  const Digests of_g = digests_[1][partner.output];
  partner.possible = partner.possible.where([&](bool negated) {
    return digests_[0][f_output].plain == (negated ? of_g.negated : of_g.plain);
  });
  for (const Filter* filter = first; filter <= last && partner.possible.any(); ++filter) {
    if (!filter->runs_in(pipeline_) || filter->digest != nullptr) continue;
    context_.deadline.check();
    const TruthTable& f = cones_[0].outputs[f_output].table;
    const TruthTable& g = cones_[1].outputs[partner.output].table;
    const unsigned inputs = std::max(f.inputs(), g.inputs());
    partner.possible =
        filter->narrow(f.padded(inputs), g.padded(inputs), partner.possible, context_);
  }
}

bool OutputPartners::all_outputs_survive(const Filter& filter, Difference* difference) {
  partners_.resize(f_.outputs(), {0, allowed_});
  for (std::vector<Digests>& digests : digests_) digests.resize(f_.outputs());
  if (filter.digest != nullptr) add_digests(filter);
  // Only the outputs of g that share a digest with an output are tried as its next partner.
  std::vector<std::pair<std::uint64_t, unsigned>> by_digest;
  for (unsigned j = 0; j < g_.outputs(); ++j) {
    by_digest.emplace_back(std::min(digests_[1][j].plain, digests_[1][j].negated), j);
  }
  std::ranges::sort(by_digest);

  for (unsigned output = 0; output < f_.outputs(); ++output) {
    Partner& partner = partners_[output];
    narrow(output, partner, &filter, &filter);
    const std::uint64_t digest = std::min(digests_[0][output].plain, digests_[0][output].negated);
    for (auto next = std::ranges::upper_bound(by_digest, std::pair(digest, partner.output));
         !partner.possible.any() && next != by_digest.end() && next->first == digest; ++next) {
      partner = {next->second, allowed_};
      narrow(output, partner, all_filters().data(), &filter);
    }
    if (partner.possible.any()) continue;
    if (difference != nullptr) {
      *difference = {concat("number of outputs that look like output ", output, " of F"),
                     "at least 1", "0"};
    }
    return false;
  }
  return true;
}

}  // namespace boolmatch
