// A pair of functions with don't-cares, and what is still possible for each pin.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "base/core/budget.hpp"
#include "boolmatch/dont_cares.hpp"
#include "tables/dontcare/bounds.hpp"
#include "tables/dontcare/output_pairs.hpp"

namespace boolmatch::dontcare {

/// One function, with what the searches want to know about it.
struct Specification {
  Specification(const IncompleteFunction& function, unsigned inputs, InputSet locked,
                Equivalence equivalence, const Deadline& deadline);

  const InputBounds& bounds(unsigned output, unsigned input) const {
    return input_bounds[output * inputs + input];
  }

  unsigned inputs;
  std::vector<Known> outputs;
  std::vector<InputBounds> input_bounds;

  /// Twins are inputs whose swap keeps every value and every don't-care, so a search need try only
  /// the first that is still free. Each input has the twin before it, or itself. Two twins must
  /// both be negated as they trade if just one is in `twin_phases`.
  PerInput<std::uint8_t> previous_twin{};
  InputSet twin_phases = 0;
  /// Inputs whose negation changes nothing.
  InputSet unused = 0;
};

/// The searches place the inputs of `from`, in an order of their choice, on those of `onto`.
struct Problem {
  const Specification& from;
  const Specification& onto;
  /// `[negated][input of from]` holds the inputs of `onto` that may drive it.
  std::array<PerInput<InputSet>, 2> drivers;
  OutputPairs pairs;

  /// The same question with the sides traded.
  Problem reversed() const;
};

/// Applies the locks and the bounds on single inputs. Empty if they leave no wiring.
std::optional<Problem> pose(const Specification& f, const Specification& g,
                            const MatchOptions& options, const Deadline& deadline);

// Each search gives a transform that wires `from` to `onto`. If it gives none and its budget is not
// exhausted, there is none. `attempt` varies its choices.

/// From the top down, by the counts of ever smaller cofactors.
std::optional<Transform> search_by_cofactors(const Problem& problem, unsigned attempt,
                                             Budget& budget);

/// From the bottom up, by ever larger subcubes around one point.
bool fits_point_search(const Specification& specification);
std::optional<Transform> search_by_points(const Problem& problem, unsigned attempt, Budget& budget);

/// One output of up to 6 inputs, without locks, in registers.
std::optional<Transform> search_one_word(unsigned inputs, std::array<Word, 2> f,
                                         std::array<Word, 2> g, Equivalence equivalence);

}  // namespace boolmatch::dontcare
