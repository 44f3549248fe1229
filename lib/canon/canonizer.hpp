// Runs the steps of the canonical form: presort, then search what is still tied.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>

#include "boolmatch/canonical.hpp"
#include "canon/form_cache.hpp"
#include "canon/presort.hpp"
#include "canon/search.hpp"

namespace boolmatch {

/// For one thread. Its calls throw LimitReached.
class Canonizer {
 public:
  /// `bulk` keeps a cache and scratch memory between calls. Results never depend on it, nor on the
  /// kernels' target.
  enum class Use { once, bulk };

  Canonizer(Equivalence equivalence, Use use, const Kernels& target = kernels())
      : equivalence_(equivalence), use_(use), kernels_(target) {}

  CanonicalForm form(const Function& function, const Deadline& deadline);

  /// The quick path for one output: writes the form's words, and builds no transform.
  Relabelling relabel(const TruthTable& table, std::span<Word> form, const Deadline& deadline);

  /// Wires f so that it computes g, if that is possible. They need one width.
  std::optional<Transform> wiring(const TruthTable& f, const TruthTable& g,
                                  const Deadline& deadline);

  /// The general path, for any outputs and locks. Its forms are not those of the quick path.
  CanonicalForm general_form(const Function& function, const LockedPins& locked,
                             const Deadline& deadline, InputAutomorphisms* automorphisms = nullptr);

 private:
  /// Replaces a presorted table by its form, and returns the way there from the original.
  Relabelling finish(const PresortedTable& presorted, unsigned inputs, std::span<Word> table,
                     const Deadline& deadline);
  Relabelling search_table(const Problem& problem, std::span<Word> table, const Deadline& deadline);

  Equivalence equivalence_;
  Use use_;
  const Kernels& kernels_;
  struct Memory {
    std::array<FormCache, FormCache::widest + 1> caches;
    /// Holds a whole search of 16 inputs. Pages that no search touches cost nothing.
    std::array<std::byte, std::size_t{2} << 20> scratch;
  };
  std::unique_ptr<Memory> memory_;
};

/// Wires the form so that it computes the table.
Transform transform_of(const Relabelling& relabelling, unsigned inputs);

}  // namespace boolmatch
