// An index that finds the cells of a library that implement a function.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "boolmatch/dont_cares.hpp"
#include "boolmatch/library.hpp"
#include "boolmatch/wiring.hpp"

namespace boolmatch {

struct CellSelection {
  /// Keep the cells that have a `restriction`.
  bool all_cells = false;
  /// Names to leave out, in which `*` stands for any text and `?` for one character.
  std::vector<std::string> exclude{};
  /// For reading each library, which throws LimitError when it reaches one.
  Limits limits{};
};

/// Reads the libraries as one, and moves the cells that a mapper may not use to `skipped`.
BOOLMATCH_API CellLibrary read_usable_cells(const std::vector<std::string>& paths,
                                            const CellSelection& selection = {});

struct CellMatch {
  /// An index into `CellIndex::cells()`.
  std::size_t cell = 0;
  /// Wires the cell so that it computes the query. As in `match`, the narrower of the two is padded
  /// with unused inputs. Another wiring may need fewer inverters: see `CellIndex::rank`.
  Transform transform{};
};

struct CellChoice {
  std::size_t cell = 0;
  Wiring wiring{};
};

struct CellRanking {
  /// Fewest inverters first, then smallest area.
  std::vector<CellChoice> choices{};
  /// A limit was reached, so a cell may be missing or may need fewer inverters.
  bool undecided = false;
};

class CellHits;

/// Whether inputs of a cell may be tied to a constant or to each other, and outputs go unused.
enum class Ties { forbidden, allowed };

/// Unused inputs, of a cell or of a query, are ignored. Many threads may share an index, and copies
/// are cheap.
class BOOLMATCH_API CellIndex {
 public:
  /// Needs areas that are numbers.
  explicit CellIndex(std::vector<Cell> cells, Equivalence equivalence = Equivalence::npn,
                     Ties ties = Ties::forbidden);
  CellIndex(const CellIndex&) = default;
  CellIndex& operator=(const CellIndex&) = default;
  ~CellIndex() = default;

  /// The cells that implement `query` without ties, with as many outputs, smallest area first.
  /// Costs one canonical form and one lookup.
  std::vector<CellMatch> find(const Function& query) const;
  /// The same under the index's `Ties`, with wirings that are only built when asked for. Cells of
  /// over 8 inputs or 4 outputs are not tied here, but are in `rank`.
  CellHits lookup(const Function& query) const;
  /// Every cell that serves, each with a wiring that has the fewest inverters.
  CellRanking rank(const IncompleteFunction& query, const Limits& limits = {}) const;
  /// Up to `most` of the distinct wirings and phases of one cell. Throws LimitError.
  std::vector<Wiring> wirings(std::size_t cell, const IncompleteFunction& query,
                              std::size_t most = SIZE_MAX, const Limits& limits = {}) const;

  const std::vector<Cell>& cells() const;
  /// Groups of equivalent cells in order of first appearance, each smallest area first.
  const std::vector<std::vector<std::size_t>>& classes() const;
  Equivalence equivalence() const;
  Ties ties() const;

  struct State;

 private:
  std::shared_ptr<const State> state_;
};

/// What a lookup found, smallest area first. It must not outlive the index.
class BOOLMATCH_API CellHits {
 public:
  std::size_t size() const { return size_; }
  /// These need `hit < size()`. The wiring is valid, but another may need fewer inverters.
  std::size_t cell(std::size_t hit) const;
  Wiring wiring(std::size_t hit) const;

 private:
  friend class CellIndex;

  const CellIndex::State* index_ = nullptr;
  std::size_t class_ = 0;
  std::size_t size_ = 0;
  /// The query's inputs, the set of those that it depends on, and how its form computes it.
  unsigned inputs_ = 0;
  std::uint32_t support_ = 0;
  Transform from_form_;
  /// Empty, or which of its distinct outputs each output of the query is.
  std::vector<Wire> copies_;
};

}  // namespace boolmatch
