// Cell libraries, and an index that finds the cells that implement a function.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <string>
#include <unordered_map>
#include <vector>

#include "boolmatch/library.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

struct CellMatch {
  /// An index into `CellIndex::cells()`.
  std::size_t cell = 0;
  /// Wires the cell so that it computes the query. As in `match`, the narrower of the two is padded
  /// with unused inputs. Another wiring may need fewer inverters: see `MatchOptions`.
  Transform transform{};
};

/// Unused inputs, of a cell or of a query, are ignored. Many threads may share an index.
class BOOLMATCH_API CellIndex {
 public:
  explicit CellIndex(std::vector<Cell> cells, Equivalence equivalence = Equivalence::npn);

  /// The cells that implement `query`, with as many outputs, smallest area first. Costs one
  /// canonical form and one lookup.
  std::vector<CellMatch> find(const Function& query) const;

  const std::vector<Cell>& cells() const { return cells_; }
  /// Groups of equivalent cells in order of first appearance, each smallest area first.
  const std::vector<std::vector<std::size_t>>& classes() const { return classes_; }

 private:
  struct Entry {
    std::vector<unsigned> support;
    /// From the cell's function over its support to the canonical form.
    Transform to_form;
  };

  std::vector<Cell> cells_;
  Equivalence equivalence_;
  std::vector<Entry> entries_;
  std::vector<std::vector<std::size_t>> classes_;
  std::unordered_map<Function, std::size_t> class_of_form_;
  std::size_t widest_ = 0;
};

}  // namespace boolmatch
