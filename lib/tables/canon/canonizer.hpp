// Runs the steps of the canonical form: presort, then search what is still tied.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>

#include "boolmatch/canonical.hpp"
#include "tables/canon/class_table.hpp"
#include "tables/canon/exact_key.hpp"
#include "tables/canon/form_cache.hpp"
#include "tables/canon/presort.hpp"
#include "tables/canon/search.hpp"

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

  /// `relabel` in place, for tables of up to `widest_in_lanes` inputs that lie one after the other.
  /// `ways` has room for all of them, or is empty, which is quicker.
  void relabel_batch(unsigned inputs, std::span<Word> tables, std::span<Relabelling> ways = {});

  /// Finds a member that stands for the function's class, for use where no form is shown. Appends
  /// the words of its `FormKey` and returns its `inputs`. Sets `transform`, unless that is null.
  /// For one output of up to `widest_in_lanes` inputs it is the form.
  unsigned append_key(std::span<const TruthTable> tables, std::vector<Word>& words,
                      const Deadline& deadline, Transform* transform = nullptr);

  /// The same for a function with several outputs or with locks, and with the way to it.
  ExactKey key(const Cones& cones, const Deadline& deadline,
               InputAutomorphisms* automorphisms = nullptr);

  /// Wires f so that it computes g, if that is possible. They need one width. If it is not and
  /// `keys` is given, that receives two members of their classes that show it.
  std::optional<Transform> wiring(const TruthTable& f, const TruthTable& g,
                                  const Deadline& deadline,
                                  std::array<TruthTable, 2>* keys = nullptr);

  /// The general path, for any outputs and locks. Its forms are not those of the quick path.
  CanonicalForm general_form(const Function& function, const LockedPins& locked,
                             const Deadline& deadline, InputAutomorphisms* automorphisms = nullptr);

  /// From now on, searches throw OverBudget once they have visited this many nodes in all.
  void set_budget(const std::optional<Budget>& nodes) { nodes_ = nodes; }

 private:
  /// Whether the result must be form 1, or may be any member that stands for the class.
  enum class Result { form, key };

  /// Replaces a presorted table by its form, and returns the way there from the original.
  Relabelling finish(const PresortedTable& presorted, unsigned inputs, std::span<Word> table,
                     Result result, const Deadline& deadline);
  /// Where a search's result is to be kept, if `cache` is not null.
  struct CachePlace {
    FormCache* cache;
    std::uint64_t hash;
  };
  /// The same, but the way starts at the presorted table.
  Relabelling search_table(const Problem& problem, std::span<Word> table, Result result,
                           CachePlace place, const Deadline& deadline);
  FormCache* cache_for(unsigned inputs, std::size_t tables);
  SearchContext context(const Deadline& deadline, Arena* memory);

  Equivalence equivalence_;
  Use use_;
  const Kernels& kernels_;
  std::optional<Budget> nodes_;
  struct Memory {
    std::array<FormCache, FormCache::widest + 1> caches;
    /// Holds a whole search of 16 inputs. Pages that no search touches cost nothing.
    std::array<std::byte, std::size_t{2} << 20> scratch;
  };
  std::unique_ptr<Memory> memory_;
};

}  // namespace boolmatch
