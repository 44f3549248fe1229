// A Boolean function with one or more outputs over the same inputs.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "boolmatch/truth_table.hpp"

namespace boolmatch {

inline constexpr unsigned max_outputs = 4096;
/// The most bits in all the tables of one function together (256 MiB).
inline constexpr std::size_t max_function_bits = std::size_t{1} << 31;

class BOOLMATCH_API Function {
 public:
  Function() = default;
  /// A table is a function with one output, and can be passed wherever one is taken.
  Function(TruthTable table) : only_(std::move(table)) {}
  /// Needs 1 to `max_outputs` tables of one width, within `max_function_bits`.
  explicit Function(std::vector<TruthTable> tables);

  unsigned inputs() const { return tables().front().inputs(); }
  unsigned outputs() const { return static_cast<unsigned>(tables().size()); }
  std::span<const TruthTable> tables() const {
    return several_.empty() ? std::span(&only_, 1) : std::span(several_);
  }
  /// Needs `output < outputs()`, unchecked.
  const TruthTable& operator[](std::size_t output) const { return tables()[output]; }

  /// The inputs that some output depends on, in order.
  std::vector<unsigned> support() const;
  /// The same function over its `support()` alone.
  Function shrunk() const;
  /// The same function with unused inputs added on top, `inputs` in all.
  Function padded(unsigned inputs) const;

  bool operator==(const Function& other) const = default;
  std::size_t hash() const;

 private:
  TruthTable only_;
  std::vector<TruthTable> several_;
};

}  // namespace boolmatch

template <>
struct std::hash<boolmatch::Function> {
  std::size_t operator()(const boolmatch::Function& function) const { return function.hash(); }
};
