// Runs the filters on functions with any number of outputs. Each output of f needs some output of g
// that passes every filter, so only the first that still does is tracked.
#pragma once

#include <vector>

#include "core/text.hpp"
#include "match/filter.hpp"

namespace boolmatch {

class OutputPartners {
 public:
  OutputPartners(const Function& f, const Function& g, const MatchOptions& options,
                 const Deadline& deadline)
      : f_(f),
        g_(g),
        pipeline_(options.pipeline),
        allowed_(Polarities::allowed_by(options.equivalence)),
        context_{options.max_iter, deadline},
        only_{0, allowed_},
        several_(f.outputs() > 1 ? f.outputs() : 0, only_) {}

  /// Applies the next filter of the pipeline. False if it leaves an output without a partner, and
  /// then `difference`, unless null, says why.
  bool survive(const Filter& filter, Difference* difference) {
    if (several_.empty()) return only_output_survives(filter, difference);
    for (unsigned output = 0; output < f_.outputs(); ++output) {
      Partner& partner = several_[output];
      partner.possible = narrow(filter, output, partner);
      while (!partner.possible.any() && ++partner.output < g_.outputs()) {
        catch_up(output, partner, filter);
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

 private:
  struct Partner {
    unsigned output;
    Polarities possible;
  };

  Polarities narrow(const Filter& filter, unsigned f_output, const Partner& partner) {
    context_.deadline.check();
    return filter.narrow(f_[f_output], g_[partner.output], partner.possible, context_);
  }

  bool only_output_survives(const Filter& filter, Difference* difference) {
    const std::uint64_t steps_before = context_.graph_steps_left;
    const Polarities left = narrow(filter, 0, only_);
    if (!left.any() && difference != nullptr) {
      // Words cost more than most filters, so only the one that decides runs again to give them.
      context_.graph_steps_left = steps_before;
      context_.difference = difference;
      narrow(filter, 0, only_);
    }
    only_.possible = left;
    return left.any();
  }

  /// Runs the pipeline up to `last` on a new partner.
  void catch_up(unsigned f_output, Partner& partner, const Filter& last) {
    partner.possible = allowed_;
    for (const Filter* filter = all_filters().data(); filter <= &last; ++filter) {
      if (filter->runs_in(pipeline_) && partner.possible.any()) {
        partner.possible = narrow(*filter, f_output, partner);
      }
    }
  }

  const Function& f_;
  const Function& g_;
  Pipeline pipeline_;
  Polarities allowed_;
  FilterContext context_;
  Partner only_;
  std::vector<Partner> several_;
};

}  // namespace boolmatch
