// Twins are inputs whose swap keeps every output. Their order never matters, so the search treats
// each class of twins as one block.
#pragma once

#include <cstdint>
#include <optional>

#include "tables/canon/partition.hpp"
#include "tables/canon/problem.hpp"

namespace boolmatch {

class Twins {
 public:
  /// Twins always share a cell of the presorted partition, so only those pairs are tested. Splits
  /// `partition`, which is that one, by the sizes of the blocks.
  void find(const Problem& problem, const Word* tables, const Kernels& kernels,
            Partition& partition) {
    const auto swap_keeps_all = [&](unsigned i, unsigned j) {
      for (std::size_t output = 0; output < problem.outputs.size(); ++output) {
        const Word* table = tables + output * problem.words();
        if (!kernels.keeps_swap(table, problem.dimension(), i, j, false)) return false;
      }
      return true;
    };
    bool sizes_differ = false;
    for (InputSet tied = partition.tied_starts(); tied != 0; tied &= tied - 1) {
      const Partition::Cell cell = partition.cell_at(lowest_input(tied));
      for (InputSet open = first_inputs(cell.end) & ~first_inputs(cell.begin); open != 0;) {
        const unsigned leader = lowest_input(open);
        InputSet block = input_bit(leader);
        std::uint32_t size = 1;
        for (InputSet rest = open ^ block; rest != 0; rest &= rest - 1) {
          if (!swap_keeps_all(leader, lowest_input(rest))) continue;
          block |= input_bit(lowest_input(rest));
          ++size;
        }
        for (InputSet rest = block; rest != 0; rest &= rest - 1) {
          twins_[lowest_input(rest)] = block;
          size_[lowest_input(rest)] = size;
        }
        sizes_differ |= size != size_[cell.begin];
        open ^= block;
      }
    }
    if (sizes_differ) partition.split(size_);
  }

  /// The input and its twins.
  InputSet block(unsigned input) const { return twins_[input] | input_bit(input); }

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
  /// Both are 0 for inputs that presorting told apart from all others.
  PerInput<InputSet> twins_{};
  PerInput<std::uint32_t> size_{};
};

}  // namespace boolmatch
