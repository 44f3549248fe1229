// Colour refinement on the Walsh spectrum. Once the origin is fixed, the spectrum is a weight on
// each set of inputs; an input's new colour is the sum, over the sets that hold it, of a hash of
// the set's weight and its members' colours. One pass does the work of all cofactor, pair and
// higher-order counts together.
#pragma once

#include <cstdint>
#include <span>

#include "tables/canon/partition.hpp"
#include "tables/canon/problem.hpp"

namespace boolmatch {

class Refiner {
 public:
  Refiner(const Problem& problem, const SearchContext& context)
      : problem_(problem), context_(context) {}

  /// The tables, as seen from a new origin. They must outlive their use here.
  void set_tables(const Word* tables) {
    tables_ = tables;
    prepared_ = false;
  }

  struct Round {
    bool split;
    /// An invariant of the tables and the partition as it was.
    std::uint32_t trace;
  };

  Round refine(Partition& partition);

 private:
  void prepare();
  const std::uint32_t* spectrum(std::size_t output, bool compute);

  const Problem& problem_;
  const SearchContext& context_;
  const Word* tables_ = nullptr;
  bool prepared_ = false;
  /// Room for every output's spectrum, or for one if that would be too much.
  std::span<std::uint32_t> spectra_;
  /// With several outputs, a hash of all their tables and spectra, which shows how they relate.
  std::span<std::uint32_t> joint_;
  std::span<std::uint32_t> scratch_;
};

}  // namespace boolmatch
