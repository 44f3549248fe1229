// Runs the filters on functions with any number of outputs. Each output of f needs some output of g
// that passes every filter, so only the first that still does is tracked. Where a filter has a
// digest, it is taken once an output, and rules out pairs without a call.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "tables/canon/cones.hpp"
#include "tables/match/filter.hpp"

namespace boolmatch {

class OutputPartners {
 public:
  /// `cones` holds those of f and g, and is only read if they have several outputs.
  OutputPartners(const Function& f, const Function& g, const std::array<Cones, 2>& cones,
                 const MatchOptions& options, const Deadline& deadline)
      : f_(f),
        g_(g),
        cones_(cones),
        pipeline_(options.pipeline),
        allowed_(Polarities::allowed_by(options.equivalence)),
        context_{options.max_iter, deadline},
        only_(allowed_) {}

  /// Applies the next filter of the pipeline. False if it leaves an output without a partner, and
  /// then `difference`, unless null, says why.
  bool survive(const Filter& filter, Difference* difference) {
    return f_.outputs() == 1 ? only_output_survives(filter, difference)
                             : all_outputs_survive(filter, difference);
  }

 private:
  struct Partner {
    unsigned output = 0;
    Polarities possible;
  };

  bool only_output_survives(const Filter& filter, Difference* difference);
  bool all_outputs_survive(const Filter& filter, Difference* difference);
  void add_digests(const Filter& filter);
  /// Runs the filters from `first` to `last` on a pair.
  void narrow(unsigned f_output, Partner& partner, const Filter* first, const Filter* last);

  const Function& f_;
  const Function& g_;
  const std::array<Cones, 2>& cones_;
  Pipeline pipeline_;
  Polarities allowed_;
  FilterContext context_;
  Polarities only_;
  std::vector<Partner> partners_;
  /// For each output of f and of g, over all the filters so far.
  std::array<std::vector<Digests>, 2> digests_;
};

}  // namespace boolmatch
