// Numbers distinct canonical forms in order of first appearance, and stores each one compactly.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/core/hash.hpp"
#include "base/kernels/words.hpp"
#include "boolmatch/function.hpp"
#include "tables/canon/large_pages.hpp"

namespace boolmatch {

/// A function as plain words, one table after the other.
struct FormKey {
  /// Added to `inputs` if the words are not whole tables, but an `Arrangement`'s.
  static constexpr unsigned as_cones = 32;

  unsigned inputs = 0;
  std::span<const Word> words;

  std::uint64_t hash() const { return hash_words(words, inputs); }
  Function function() const;
};

/// For one word, a loop or a call to memcmp would cost more than the comparison.
inline bool same_words(std::span<const Word> words, const Word* other) {
  return words.size() == 1 ? words[0] == other[0] : std::equal(words.begin(), words.end(), other);
}

void append_words(std::vector<Word>& words, const Function& function);

class ClassTable {
 public:
  /// The number of the form's class, which is `size() - 1` if it is new. `hash` is `key.hash()`,
  /// which callers can compute in parallel.
  std::size_t add(const FormKey& key, std::uint64_t hash) {
    const std::size_t at = place_of(key, hash);
    return slots_[at] != empty_slot ? slots_[at] & number_bits : insert(key, hash, at);
  }
  std::optional<std::size_t> find(const FormKey& key, std::uint64_t hash) const;
  /// Hints that a form with this hash is about to be added.
  void prefetch(std::uint64_t hash) const { __builtin_prefetch(&slots_[home_of(hash)]); }
  /// A second hint, for when the first has had time to work.
  void prefetch_form(std::uint64_t hash) const {
    const std::uint64_t slot = slots_[home_of(hash)];
    const bool likely = slot != empty_slot && (slot ^ hash) >> 32 == 0;
    if (!forms_.empty()) __builtin_prefetch(forms_[likely ? slot & number_bits : 0]);
  }

  std::size_t size() const { return forms_.size(); }
  FormKey form(std::size_t index) const;

 private:
  /// Class numbers take the low half of a slot, and the high half of the hash the rest.
  static constexpr std::uint64_t empty_slot = ~std::uint64_t{0};
  static constexpr std::uint64_t number_bits = 0xffffffff;

  static Word shape_of(const FormKey& key) { return key.words.size() << 8 | key.inputs; }
  std::size_t home_of(std::uint64_t hash_or_slot) const { return hash_or_slot >> home_shift_; }
  /// The slot that holds the form, or the empty one where it would go.
  std::size_t place_of(const FormKey& key, std::uint64_t hash) const {
    std::size_t at = home_of(hash);
    for (; slots_[at] != empty_slot; at = (at + 1) & (slots_.size() - 1)) {
      if ((slots_[at] ^ hash) > number_bits) continue;
      const Word* known = forms_[slots_[at] & number_bits];
      if (known[0] == shape_of(key) && same_words(key.words, known + 1)) break;
    }
    return at;
  }
  std::size_t insert(const FormKey& key, std::uint64_t hash, std::size_t at);
  static LargeArray<std::uint64_t> empty_slots(std::size_t count);
  void grow();
  Word* allocate(std::size_t words);

  /// The forms lie in blocks that never move. `room_` is what is left of the last.
  std::vector<LargeArray<Word>> blocks_;
  std::span<Word> room_;
  /// Each points to a word with the form's shape, followed by its words.
  std::vector<const Word*> forms_;
  unsigned home_shift_ = 64 - 8;
  LargeArray<std::uint64_t> slots_ = empty_slots(256);
};

}  // namespace boolmatch
