#include "tables/canon/small_forms.hpp"

#include <array>
#include <atomic>
#include <mutex>

#include "base/core/access.hpp"
#include "tables/canon/canonizer.hpp"
#include "tables/canon/smallest.hpp"

namespace boolmatch {
namespace {

using Compute = SmallForm(Word table, unsigned inputs, Equivalence equivalence);

/// Each page is written once, before anyone reads it, and never changes.
template <Compute* compute>
class FormTable {
 public:
  SmallForm at(Word table, unsigned inputs, Equivalence equivalence) {
    const std::size_t page =
        static_cast<std::size_t>(equivalence) * pages_each + inputs + (table >> 8);
    if (!ready_[page].load(std::memory_order_acquire)) fill(page, table, inputs, equivalence);
    return entries_[page][table & 0xff];
  }

 private:
  /// One for each narrower width, and 256 for the widest.
  static constexpr std::size_t pages_each = widest_looked_up + 256;
  static constexpr std::size_t pages = 3 * pages_each;

  [[gnu::noinline]] void fill(std::size_t page, Word table, unsigned inputs,
                              Equivalence equivalence) {
    std::call_once(once_[page], [&] {
      for (Word low = 0; low <= (used_bits(inputs) & 0xff); ++low) {
        entries_[page][low] = compute((table & ~Word{0xff}) | low, inputs, equivalence);
      }
      ready_[page].store(true, std::memory_order_release);
    });
  }

  std::array<std::atomic<bool>, pages> ready_{};
  std::array<std::once_flag, pages> once_{};
  std::array<std::array<SmallForm, 256>, pages> entries_{};
};

SmallForm search_form(Word table, unsigned inputs, Equivalence equivalence) {
  Word form = 0;
  const Relabelling way = Canonizer(equivalence, Canonizer::Use::once)
                              .relabel(TruthTable(inputs, table), {&form, 1}, Deadline());
  return {form, way};
}

SmallForm search_smallest(Word table, unsigned inputs, Equivalence equivalence) {
  const Smallest found = smallest_of_four(table, inputs, equivalence);
  return {found.table, found.way};
}

}  // namespace

SmallForm::SmallForm(Word form, const Relabelling& way)
    : bits_(form | way.map.origin << 24 | std::uint32_t{way.negated} << 28) {
  for (unsigned p = 0; p < widest_looked_up; ++p) bits_ |= way.map.source[p] << (16 + 2 * p);
}

CanonicalForm SmallForm::unpacked(unsigned inputs) const {
  const Wire output{0, negated()};
  return {TruthTable(inputs, form()),
          TransformAccess::undoing(relabelling().map, inputs, std::span(&output, 1))};
}

SmallForm small_form(Word table, unsigned inputs, Equivalence equivalence) {
  static constinit FormTable<search_form> forms;
  return forms.at(table, inputs, equivalence);
}

SmallForm small_smallest_form(Word table, unsigned inputs, Equivalence equivalence) {
  static constinit FormTable<search_smallest> forms;
  return forms.at(table, inputs, equivalence);
}

}  // namespace boolmatch
