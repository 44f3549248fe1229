// How finely a signature sorts the NPN classes of a workload.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "boolmatch/theorems.hpp"

namespace boolmatch {

class PowerGauge {
 public:
  /// An equivalence relation that says whether f and g may match without negating g.
  using Alike = std::function<bool(const TruthTable& f, const TruthTable& g)>;

  /// Takes the tables or the census that `options` ask for, and notes which in `report`.
  PowerGauge(const TheoremOptions& options, TheoremReport& report);

  /// The smallest table that the workload has of each class, in ascending order.
  const std::vector<TruthTable>& classes() const { return classes_; }

  SignaturePower measure(std::string name, const Signature& signature) const;
  /// For a relation that is no signature. Alike tables must have one `key`.
  SignaturePower measure(std::string name, const Signature& key, const Alike& alike) const;

 private:
  std::vector<TruthTable> classes_;
};

/// Of the built-in signatures, and of each filter together with those before it.
std::vector<SignaturePower> builtin_powers(const PowerGauge& gauge);

}  // namespace boolmatch
