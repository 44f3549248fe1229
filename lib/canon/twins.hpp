// Twins are inputs whose swap keeps every output. Their order never matters, so the search treats
// each class of twins as one block.
#pragma once

#include <cstdint>
#include <optional>

#include "canon/partition.hpp"
#include "canon/problem.hpp"

namespace boolmatch {

class Twins {
 public:
  Twins() = default;

  /// Twins always share a cell of the presorted partition, so only those pairs are tested.
  Twins(const Problem& problem, const Word* tables, const Kernels& kernels) {
    const auto swap_keeps_all = [&](unsigned i, unsigned j) {
      for (std::size_t output = 0; output < problem.outputs.size(); ++output) {
        const Word* table = tables + output * problem.words();
        if (!kernels.keeps_swap(table, problem.dimension(), i, j, false)) return false;
      }
      return true;
    };
    PerInput<std::uint8_t> leader_of{};
    InputSet leaders = 0;
    for (unsigned i = 0; i < problem.inputs; ++i) {
      if (contains(problem.ties.starts, i)) leaders = 0;
      InputSet rest = leaders;
      while (rest != 0 && !swap_keeps_all(lowest_input(rest), i)) rest &= rest - 1;
      if (rest == 0) leaders |= input_bit(i);
      leader_of[i] = static_cast<std::uint8_t>(rest == 0 ? i : lowest_input(rest));
      block_[leader_of[i]] |= input_bit(i);
      ++size_[leader_of[i]];
    }
    for (unsigned i = 0; i < problem.inputs; ++i) {
      block_[i] = block_[leader_of[i]];
      size_[i] = size_[leader_of[i]];
    }
  }

  /// The input and its twins.
  InputSet block(unsigned input) const { return block_[input]; }
  const PerInput<std::uint32_t>& block_sizes() const { return size_; }

  /// What is still to be ordered in a partition whose cells hold blocks of one size each.
  struct Remainder {
    /// The first cell of more than one block.
    std::optional<Partition::Cell> open_cell;
    /// The number of orders of the blocks, or more than a thousand.
    std::uint32_t orders = 1;
  };

  Remainder remainder(const Partition& partition) const {
    Remainder left;
    for (InputSet tied = partition.tied_starts(); tied != 0; tied &= tied - 1) {
      const Partition::Cell cell = partition.cell_at(lowest_input(tied));
      const unsigned size = size_[partition.order[cell.begin]];
      for (unsigned blocks = 2; blocks * size <= cell.end - cell.begin; ++blocks) {
        if (!left.open_cell) left.open_cell = cell;
        if (left.orders <= 1000) left.orders *= blocks;
      }
    }
    return left;
  }

 private:
  PerInput<InputSet> block_{};
  PerInput<std::uint32_t> size_{};
};

}  // namespace boolmatch
