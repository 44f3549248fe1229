#include "tables/canon/class_table.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "tables/canon/cones.hpp"

namespace boolmatch {

Function FormKey::function() const {
  if (inputs >= as_cones) return function_of_arrangement(inputs - as_cones, words);
  const std::size_t count = word_count(inputs);
  if (words.size() == count) return TruthTable(inputs, words);
  std::vector<TruthTable> tables;
  for (std::size_t at = 0; at < words.size(); at += count) {
    tables.emplace_back(inputs, words.subspan(at, count));
  }
  return Function(std::move(tables));
}

void append_words(std::vector<Word>& words, const Function& function) {
  for (const TruthTable& table : function.tables()) {
    words.insert(words.end(), table.words().begin(), table.words().end());
  }
}

std::optional<std::size_t> ClassTable::find(const FormKey& key, std::uint64_t hash) const {
  const std::uint64_t slot = slots_[place_of(key, hash)];
  return slot == empty_slot ? std::nullopt : std::optional(slot & number_bits);
}

std::size_t ClassTable::insert(const FormKey& key, std::uint64_t hash, std::size_t at) {
  auto* copy = allocate(1 + key.words.size());
  copy[0] = shape_of(key);
  std::ranges::copy(key.words, copy + 1);
  forms_.push_back(copy);
  slots_[at] = (hash & ~number_bits) | (forms_.size() - 1);
  if (2 * forms_.size() > slots_.size()) grow();
  return forms_.size() - 1;
}

FormKey ClassTable::form(std::size_t index) const {
  const Word* stored = forms_[index];
  return {static_cast<unsigned>(stored[0] & 0xff), {stored + 1, stored[0] >> 8}};
}

Word* ClassTable::allocate(std::size_t words) {
  if (words > room_.size()) {
    // A few small blocks, and then whole large pages.
    const std::size_t usual = std::size_t{512} << std::min<std::size_t>(3 * blocks_.size(), 9);
    const LargeArray<Word>& block = blocks_.emplace_back(words > usual / 2 ? words : usual);
    if (words > usual / 2) return block.begin();
    room_ = {block.begin(), block.size()};
  }
  return std::exchange(room_, room_.subspan(words)).data();
}

LargeArray<std::uint64_t> ClassTable::empty_slots(std::size_t count) {
  LargeArray<std::uint64_t> slots(count);
  std::ranges::fill(slots, empty_slot);
  return slots;
}

void ClassTable::grow() {
  if (home_shift_ == 32) throw std::length_error("more than 2^31 classes");
  // Until the slots fill a large page, it takes two steps at once.
  const unsigned steps = slots_.size() < (1 << 18) ? 2 : 1;
  const LargeArray<std::uint64_t> old = std::exchange(slots_, empty_slots(slots_.size() << steps));
  home_shift_ -= steps;
  for (const std::uint64_t slot : old) {
    if (slot == empty_slot) continue;
    std::size_t at = home_of(slot);
    while (slots_[at] != empty_slot) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot;
  }
}

}  // namespace boolmatch
