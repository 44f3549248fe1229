// Remembers searches by their presorted table. Small functions from one design share few presorted
// tables, so most searches are saved. A search depends on that table alone: results are the same
// with the cache and without.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "base/core/hash.hpp"
#include "base/kernels/words.hpp"
#include "tables/canon/class_table.hpp"
#include "tables/canon/large_pages.hpp"
#include "tables/canon/relabelling.hpp"

namespace boolmatch {

/// For tables of one width. Direct-mapped, and of bounded size: new entries overwrite the oldest.
class FormCache {
 public:
  static constexpr unsigned widest = 12;

  /// False for a while after it has found that it saves next to nothing, as on random tables.
  bool pays(std::size_t tables) {
    if (lookups_ >= trial_lookups) {
      if (hits_ < lookups_ / 64) resting_ = 16 * trial_lookups;
      lookups_ = hits_ = 0;
    }
    resting_ -= std::min(resting_, tables);
    return resting_ == 0;
  }

  static std::uint64_t hash(std::span<const Word> table) { return hash_words(table, 0); }

  /// Hints for a `find` that is to come: first this one, and a little later the next.
  void prefetch_slot(std::uint64_t hash) const {
    if (slots_.size() != 0) __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]);
  }
  void prefetch_entry(std::uint64_t hash) const {
    if (slots_.size() == 0) return;
    const std::size_t place = slots_[hash & (slots_.size() - 1)] & first_inputs(place_bits);
    __builtin_prefetch(&entries_[place]);
    __builtin_prefetch(&entries_[std::min(place + 8, entries_.size() - 1)]);
  }

  /// On a hit, replaces `table` by its form, and sets `way` unless that is null.
  bool find(std::span<Word> table, std::uint64_t hash, Relabelling* way) {
    ++lookups_;
    if (slots_.size() == 0) return false;
    const std::uint32_t slot = slots_[hash & (slots_.size() - 1)];
    if (slot >> place_bits != tag_of(hash)) return false;
    const Word* entry = &entries_[slot & first_inputs(place_bits)];
    if (!same_words(table, entry + 1)) return false;
    const Word* form = entry + 1 + table.size();
    table[0] = form[0];
    if (table.size() > 1) std::copy_n(form, table.size(), table.begin());
    ++hits_;
    if (way == nullptr) return true;
    for (unsigned p = 0; p < widest; ++p) way->map.source[p] = (entry[0] >> (4 * p)) & 0xf;
    way->map.origin = (entry[0] >> origin_shift) & first_inputs(widest);
    way->negated = (entry[0] & negated) != 0;
    return true;
  }

  void store(std::span<const Word> table, std::uint64_t hash, std::span<const Word> form,
             const Relabelling& way) {
    const std::size_t entry_words = 1 + 2 * table.size();
    if (next_ + entry_words > entries_.size()) make_room(table.size());
    point_to(next_, hash);
    Word* entry = &entries_[next_];
    next_ += entry_words;
    entry[0] = (way.negated ? negated : 0) | Word{way.map.origin} << origin_shift;
    for (unsigned p = 0; p < widest; ++p) entry[0] |= Word{way.map.source[p]} << (4 * p);
    for (std::size_t w = 0; w < table.size(); ++w) {
      entry[1 + w] = table[w];
      entry[1 + table.size() + w] = form[w];
    }
  }

 private:
  static constexpr std::size_t trial_lookups = 4096;
  // A slot is 0, or a tag from the hash and the place of an entry. An entry is one word with the
  // relabelling, then the table, then its form.
  static constexpr unsigned place_bits = 20;
  static constexpr unsigned origin_shift = 4 * widest;
  static constexpr Word negated = Word{1} << 63;

  static std::uint32_t tag_of(std::uint64_t hash) { return hash >> (32 + place_bits) | 1; }

  void point_to(std::uint32_t place, std::uint64_t hash) {
    slots_[hash & (slots_.size() - 1)] = tag_of(hash) << place_bits | place;
  }

  /// It grows with use, so that a short run does not pay for the pages of a large one.
  void make_room(std::size_t words) {
    const std::size_t full = std::size_t{1} << (words <= 4 ? place_bits - 2 : place_bits - 1);
    if (entries_.size() == full) {
      next_ = 0;
      return;
    }
    const std::size_t size = entries_.size() == 0 ? full / 256 : entries_.size() * 16;
    const LargeArray<Word> old = std::exchange(entries_, LargeArray<Word>(size));
    std::copy_n(old.begin(), next_, entries_.begin());
    const unsigned slot_bits = next_ == 0 ? 10 : size < full ? 15 : 16;
    slots_ = LargeArray<std::uint32_t>(std::size_t{1} << slot_bits);
    std::ranges::fill(slots_, 0);
    for (std::uint32_t place = 0; place < next_; place += 1 + 2 * words) {
      point_to(place, hash({&entries_[place + 1], words}));
    }
  }

  LargeArray<std::uint32_t> slots_;
  LargeArray<Word> entries_;
  std::uint32_t next_ = 0;
  std::size_t lookups_ = 0;
  std::size_t hits_ = 0;
  std::size_t resting_ = 0;
};

}  // namespace boolmatch
