// Remembers searches by their presorted table. Small functions from one design share few presorted
// tables, so most searches are saved. A search depends on that table alone: results are the same
// with the cache and without.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/hash.hpp"
#include "kernels/cube_map.hpp"
#include "kernels/words.hpp"

namespace boolmatch {

/// form(x) = table(map(x)) XOR negated.
struct Relabelling {
  CubeMap map;
  bool negated = false;
};

/// For tables of one width. Direct-mapped, and of bounded size.
class FormCache {
 public:
  static constexpr unsigned widest = 8;

  /// On a hit, replaces `table` by its form.
  bool find(std::span<Word> table, Relabelling& relabelling) {
    if (slots_.empty()) return false;
    const std::uint64_t hash = hash_words(table, 0);
    if (tags_[hash & (tags_.size() - 1)] != tag_of(hash)) return false;
    const Word* slot = slot_of(hash, table.size());
    Word difference = 0;
    for (std::size_t w = 0; w < table.size(); ++w) difference |= table[w] ^ slot[1 + w];
    if (difference != 0) return false;
    for (std::size_t w = 0; w < table.size(); ++w) table[w] = slot[1 + table.size() + w];
    for (unsigned p = 0; p < widest; ++p) relabelling.map.source[p] = (slot[0] >> (4 * p)) & 0xf;
    relabelling.map.origin = (slot[0] >> origin_shift) & 0xff;
    relabelling.negated = (slot[0] & negated) != 0;
    return true;
  }

  void store(std::span<const Word> table, std::span<const Word> form,
             const Relabelling& relabelling) {
    // It grows with use, so that a short run does not pay for clearing a large one.
    if (++stores_ > tags_.size() / 8 && tags_.size() < most_slots) {
      tags_.assign(std::max(16 * tags_.size(), fewest_slots), 0);
      slots_.assign(tags_.size() * (1 + 2 * table.size()), 0);
    }
    const std::uint64_t hash = hash_words(table, 0);
    tags_[hash & (tags_.size() - 1)] = tag_of(hash);
    Word* slot = slot_of(hash, table.size());
    slot[0] = (relabelling.negated ? negated : 0) | Word{relabelling.map.origin} << origin_shift;
    for (unsigned p = 0; p < widest; ++p) slot[0] |= Word{relabelling.map.source[p]} << (4 * p);
    std::ranges::copy(table, slot + 1);
    std::ranges::copy(form, slot + 1 + table.size());
  }

 private:
  static constexpr std::size_t fewest_slots = std::size_t{1} << 10;
  static constexpr std::size_t most_slots = std::size_t{1} << 14;
  // A slot is one word with the relabelling, then the table, then its form.
  static constexpr unsigned origin_shift = 4 * widest;
  static constexpr Word negated = Word{1} << 63;

  static std::uint8_t tag_of(std::uint64_t hash) { return hash >> 56 | 1; }
  Word* slot_of(std::uint64_t hash, std::size_t words) {
    return &slots_[(hash & (tags_.size() - 1)) * (1 + 2 * words)];
  }

  /// 0 for an empty slot. They fit the first-level cache, so most misses never touch a slot.
  std::vector<std::uint8_t> tags_;
  std::vector<Word> slots_;
  std::size_t stores_ = 0;
};

}  // namespace boolmatch
