// A rough correspondence for circuits that are only similar, where no test of equality applies.
// Inputs and outputs are assigned softly so that the two sensitivity matrices lie close, each by
// the other in turn, and the assignments harden step by step.
#pragma once

#include <vector>

#include "circuits/match/analysis/survey.hpp"

namespace boolmatch::wide {

class Alignment {
 public:
  /// Where `work` does not pay for it, all distances are 0.
  Alignment(Survey& survey, Work work, Rng& random);

  /// About the number of dependences in which the two pins differ.
  float input_distance(Pin f_pin, Pin g_pin) const {
    return inputs_.empty() ? 0 : inputs_[f_pin][g_pin];
  }
  float output_distance(Pin f_pin, Pin g_pin) const {
    return outputs_.empty() ? 0 : outputs_[f_pin][g_pin];
  }

 private:
  std::vector<std::vector<float>> inputs_;
  std::vector<std::vector<float>> outputs_;
};

}  // namespace boolmatch::wide
