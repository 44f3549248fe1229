// Truth tables of one word: masks and moves that need no SIMD.
#pragma once

#include <array>
#include <cstdint>

namespace boolmatch {

using Word = std::uint64_t;

/// The number of inputs that vary inside one word.
inline constexpr unsigned word_inputs = 6;

/// The points of a word where input i is 1.
inline constexpr std::array<Word, word_inputs> literal_word = {
    0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
    0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};

constexpr Word all_if(bool condition) { return condition ? ~Word{0} : 0; }

/// The bits of a word that a table of `inputs` inputs uses.
constexpr Word used_bits(unsigned inputs) {
  return inputs >= word_inputs ? ~Word{0} : (Word{1} << (1U << inputs)) - 1;
}

/// The same function over all 6 inputs of a word.
constexpr Word replicated(Word word, unsigned inputs) {
  for (unsigned i = inputs; i < word_inputs; ++i) word |= word << (1U << i);
  return word;
}

constexpr Word flip_in_word(Word word, unsigned input) {
  const unsigned shift = 1U << input;
  return ((word & literal_word[input]) >> shift) | ((word << shift) & literal_word[input]);
}

/// Needs `low <= high`.
constexpr Word swap_in_word(Word word, unsigned low, unsigned high) {
  const unsigned shift = (1U << high) - (1U << low);
  const Word moved = (word ^ (word >> shift)) & literal_word[low] & ~literal_word[high];
  return word ^ moved ^ (moved << shift);
}

}  // namespace boolmatch
