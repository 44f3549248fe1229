// What presorting leaves for the search to settle.
#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <vector>

#include "base/core/budget.hpp"
#include "base/kernels/kernels.hpp"
#include "boolmatch/truth_table.hpp"
#include "tables/canon/large_pages.hpp"

namespace boolmatch {

/// Tables of fewer inputs are replicated to fill a word, so that no later step needs a mask.
constexpr unsigned dimension_of(unsigned inputs) { return std::max(inputs, word_inputs); }

/// What counting could tell about the inputs of a presorted function.
struct InputTies {
  /// As in `Partition`, with the inputs in their own order.
  InputSet starts = 1;
  /// This many inputs, the lowest, have no known phase.
  unsigned unphased = 0;
  /// A balanced output may be negated, which turns every bias round. Negating all the phased inputs
  /// too turns them back, and gives a second presorted table with the same counts: the mirror
  /// image. So the origin has two places on the phased inputs, all 0 or all 1.
  bool mirrored = false;
};

struct OutputTraits {
  /// Equal for any two outputs that a transform could exchange.
  std::uint32_t colour = 0;
  /// 0, or the number of the lock that holds this output, from 1.
  std::uint16_t lock = 0;
  /// Balanced, and allowed to be negated: the origin decides its polarity.
  bool free_polarity = false;
};

struct Problem {
  unsigned inputs = 0;
  InputTies ties;
  std::span<const OutputTraits> outputs;
  /// One table after the other.
  const Word* tables = nullptr;

  unsigned dimension() const { return dimension_of(inputs); }
  std::size_t words() const { return word_count(inputs); }
  const Word* table(std::size_t output) const { return tables + output * words(); }
  bool value(std::size_t output, InputSet point) const {
    return ((table(output)[point / 64] >> (point % 64)) & 1) != 0;
  }
};

/// Hands out a buffer piece by piece, and then the heap. It is all released at once, at the end.
class Arena {
 public:
  explicit Arena(std::span<std::byte> buffer = {}) : next_(buffer.data()), left_(buffer.size()) {}

  void* allocate(std::size_t bytes) {
    void* memory = std::align(vector_bytes, bytes, next_, left_);
    if (memory == nullptr) return overflow_.emplace_back(bytes).begin();
    next_ = static_cast<std::byte*>(memory) + bytes;
    left_ -= bytes;
    return memory;
  }

 private:
  static constexpr std::size_t vector_bytes = 64;

  void* next_;
  std::size_t left_;
  std::vector<LargeArray<std::byte>> overflow_;
};

/// What one search works with.
struct SearchContext {
  const Kernels& kernels;
  const Deadline& deadline;
  Arena* memory;
  /// Counts nodes. Null for no budget.
  Budget* nodes = nullptr;

  /// Throws LimitReached and OverBudget.
  void enter_node() const {
    deadline.check();
    if (nodes != nullptr) nodes->spend_or_throw(1);
  }

  /// Uninitialised.
  template <class T>
  std::span<T> allocate(std::size_t count) const {
    return {static_cast<T*>(memory->allocate(count * sizeof(T))), count};
  }
};

}  // namespace boolmatch
