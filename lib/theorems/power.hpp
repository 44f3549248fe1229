// How finely a signature sorts the NPN classes of 4 inputs.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "boolmatch/theorems.hpp"

namespace boolmatch {

class PowerGauge {
 public:
  PowerGauge();

  /// `alike` is an equivalence relation that says whether f and g may match without negating g.
  SignaturePower measure(
      std::string name,
      const std::function<bool(const TruthTable& f, const TruthTable& g)>& alike) const;

 private:
  /// The smallest table of each class, in ascending order.
  std::vector<TruthTable> representatives_;
};

}  // namespace boolmatch
