// An ordered partition of the inputs. Cells only ever split in place, so a cell's position is an
// invariant name for it.
#pragma once

#include <bit>
#include <cstdint>

#include "base/kernels/cube_map.hpp"
#include "base/kernels/kernels.hpp"

namespace boolmatch {

inline constexpr PerInput<std::uint32_t> position_colours = [] {
  PerInput<std::uint32_t> colours{};
  for (unsigned p = 0; p < max_dimension; ++p) colours[p] = form_v1::cell_colour(p);
  return colours;
}();

struct Partition {
  /// The input at each position.
  PerInput<std::uint8_t> order = CubeMap().source;
  /// Bit p is set if a cell starts at position p. Bit `inputs` is set too.
  InputSet starts = 0;

  struct Cell {
    unsigned begin;
    unsigned end;
  };

  /// The starts of the cells of more than one input: those that no start follows, except the last
  /// bit, which only marks the end.
  InputSet tied_starts() const { return starts & ~(starts >> 1) & ~std::bit_floor(starts); }

  Cell cell_at(unsigned begin) const {
    return {begin, begin + 1 + lowest_input(starts >> (begin + 1))};
  }

  InputSet members(Cell cell) const {
    InputSet set = 0;
    for (unsigned p = cell.begin; p < cell.end; ++p) set |= input_bit(order[p]);
    return set;
  }

  /// A pseudo-random number for each input, the same throughout a cell.
  PerInput<std::uint32_t> colours() const {
    PerInput<std::uint32_t> colour{};
    std::uint32_t current = 0;
    for (unsigned p = 0; p < highest_input(starts); ++p) {
      current = contains(starts, p) ? position_colours[p] : current;
      colour[order[p]] = current;
    }
    return colour;
  }

  /// Splits each cell by a key for each input, the smallest first. Tells whether any cell split.
  bool split(const PerInput<std::uint32_t>& key) {
    const InputSet before = starts;
    for (InputSet tied = tied_starts(); tied != 0; tied &= tied - 1) {
      const Cell cell = cell_at(lowest_input(tied));
      for (unsigned p = cell.begin + 1; p < cell.end; ++p) {
        for (unsigned q = p; q > cell.begin && key[order[q]] < key[order[q - 1]]; --q) {
          std::swap(order[q], order[q - 1]);
        }
      }
      for (unsigned p = cell.begin + 1; p < cell.end; ++p) {
        starts |= InputSet{key[order[p]] != key[order[p - 1]]} << p;
      }
    }
    return starts != before;
  }

  /// Gives `chosen`, a part of `cell`, a cell of its own in front of the rest.
  void individualise(Cell cell, InputSet chosen) {
    unsigned front = cell.begin;
    for (unsigned p = cell.begin; p < cell.end; ++p) {
      if (contains(chosen, order[p])) std::swap(order[p], order[front++]);
    }
    starts |= input_bit(front);
  }
};

}  // namespace boolmatch
