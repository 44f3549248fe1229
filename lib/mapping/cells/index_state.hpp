// What a cell index holds: a table from canonical forms to the cells that reach them.
#pragma once

#include <vector>

#include "boolmatch/cells.hpp"
#include "tables/canon/class_table.hpp"

namespace boolmatch {

struct [[gnu::visibility("hidden")]] CellIndex::State {
  struct Hit {
    std::size_t cell;
    /// An index into `ways`.
    std::size_t way;
  };

  /// Smallest area first; among equals, the cell with fewer pins to tie.
  bool ranks_before(std::size_t a, std::size_t b) const;
  /// The number of the form's entry in `hits`, which this adds if need be.
  std::size_t entry_of(const Function& form);
  /// Whether `hits` has all that the cell can be tied to compute.
  bool has_ties_of(std::size_t cell) const;

  std::vector<Cell> cells;
  Equivalence equivalence = Equivalence::npn;
  Ties ties = Ties::forbidden;

  /// Without ties. The classes come first in `forms`, in their order.
  struct Entry {
    std::uint32_t support;
    /// From the cell's function over its support to the canonical form.
    Transform to_form;
  };
  std::vector<Entry> entries;
  std::vector<std::vector<std::size_t>> classes;
  unsigned widest = 0;

  ClassTable forms;
  /// The same for one output of up to 4 inputs, at the form with a 1 above its top bit: its number
  /// plus 1, or 0.
  std::vector<std::uint32_t> small_forms;
  /// With ties: for each form, the cells that can compute it.
  std::vector<std::vector<Hit>> hits;
  /// Each wires the form of a cell's class so that it computes another form.
  std::vector<Wiring> ways;
};

namespace cells {

/// Fills `hits` and `ways`.
void add_ties(CellIndex::State& index);

/// Wires f as `first` does, and the result as `second` does.
Wiring followed_by(const Wiring& first, const Wiring& second);

/// Drops each output that repeats an earlier one, or its complement if outputs may be negated. Sets
/// `copies` to what each old output is among the rest.
Function distinct_outputs(const Function& function, Equivalence equivalence,
                          std::vector<Wire>& copies);

}  // namespace cells
}  // namespace boolmatch
