// Runs the filters on functions with several outputs. Each output of f needs some output of g that
// passes every filter, so only the first that still does is tracked.
#pragma once

#include <vector>

#include "core/text.hpp"
#include "match/filter.hpp"

namespace boolmatch {

class OutputPartners {
 public:
  OutputPartners(const Function& f, const Function& g, const MatchOptions& options)
      : f_(f),
        g_(g),
        pipeline_(options.pipeline),
        allowed_(Polarities::allowed_by(options.equivalence)),
        only_{0, allowed_},
        several_(f.outputs() > 1 ? f.outputs() : 0, only_) {}

  /// Applies the next filter of the pipeline. False if it leaves an output without a partner.
  bool survive(const Filter& filter, FilterContext& context) {
    for (unsigned output = 0; output < f_.outputs(); ++output) {
      Partner& partner = several_.empty() ? only_ : several_[output];
      context.deadline.check();
      partner.possible = filter.narrow(f_[output], g_[partner.output], partner.possible, context);
      while (!partner.possible.any()) {
        if (++partner.output == g_.outputs()) {
          if (!several_.empty() && context.difference != nullptr) explain(output, filter, context);
          return false;
        }
        partner.possible = catch_up(output, partner.output, filter, context);
      }
    }
    return true;
  }

 private:
  struct Partner {
    unsigned output;
    Polarities possible;
  };

  /// Runs the pipeline up to `last` on a new partner.
  Polarities catch_up(unsigned f_output, unsigned g_output, const Filter& last,
                      FilterContext& context) const {
    Polarities possible = allowed_;
    for (const Filter* filter = all_filters().data(); filter <= &last && possible.any(); ++filter) {
      if (!filter->runs_in(pipeline_)) continue;
      context.deadline.check();
      possible = filter->narrow(f_[f_output], g_[g_output], possible, context);
    }
    return possible;
  }

  static void explain(unsigned output, const Filter& filter, FilterContext& context) {
    *context.difference = {concat("outputs that the '", filter.name,
                                  "' stage cannot tell from output ", output, " of f"),
                           "at least 1", "0"};
  }

  const Function& f_;
  const Function& g_;
  Pipeline pipeline_;
  Polarities allowed_;
  Partner only_;
  std::vector<Partner> several_;
};

}  // namespace boolmatch
