#include "boolmatch/truth_table.hpp"

#include <algorithm>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "base/core/hash.hpp"
#include "base/core/text.hpp"
#include "base/kernels/kernels.hpp"

namespace boolmatch {
namespace {

template <class Operation>
TruthTable& combine(TruthTable& a, const TruthTable& b, Operation operation) {
  require(a.inputs() == b.inputs(), "an operator on truth tables", "tables of one width");
  const std::span<Word> words = writable_words(a);
  std::ranges::transform(words, b.words(), words.begin(), operation);
  return a;
}

}  // namespace

TruthTable::TruthTable(unsigned inputs) : inputs_(inputs) {
  require(inputs <= max_inputs, "TruthTable", "at most 24 inputs");
  if (inputs > 8) large_.resize(word_count(inputs));
}

TruthTable::TruthTable(unsigned inputs, std::uint64_t word) : inputs_(inputs), small_{word} {
  require(inputs <= word_inputs, "TruthTable from one word", "at most 6 inputs");
  require((word & ~used_bits(inputs)) == 0, "TruthTable", "no bit set past the table's size");
}

TruthTable::TruthTable(unsigned inputs, std::span<const std::uint64_t> words) : inputs_(inputs) {
  require(inputs <= max_inputs, "TruthTable", "at most 24 inputs");
  require(words.size() == word_count(inputs), "TruthTable", "word_count(inputs) words");
  require((words[0] & ~used_bits(inputs)) == 0, "TruthTable", "no bit set past the table's size");
  if (inputs > 8) {
    large_.assign(words.begin(), words.end());
  } else {
    std::ranges::copy(words, small_.begin());
  }
}

TruthTable TruthTable::variable(unsigned inputs, unsigned input) {
  require(input < inputs, "TruthTable::variable", "an input of the table");
  TruthTable table(inputs);
  const std::span<Word> words = writable_words(table);
  for (std::size_t w = 0; w < words.size(); ++w) {
    words[w] = input < word_inputs ? literal_word[input] & used_bits(inputs)
                                   : all_if(contains(w, input - word_inputs));
  }
  return table;
}

void TruthTable::set(std::size_t point, bool value) {
  require(point < size(), "TruthTable::set", "a point of the table");
  Word& word = writable_words(*this)[point / 64];
  const Word bit = Word{1} << (point % 64);
  word = value ? word | bit : word & ~bit;
}

std::size_t TruthTable::count_ones() const { return kernels().count_ones(words().data(), inputs_); }

bool TruthTable::depends_on(unsigned input) const {
  require(input < inputs_, "TruthTable::depends_on", "an input of the table");
  return !kernels().keeps_shift(words().data(), inputs_, input_bit(input), false);
}

TruthTable TruthTable::cofactor(unsigned input, bool value) const {
  require(input < inputs_, "TruthTable::cofactor", "one of the table's inputs");
  CubeMap flip;
  flip.origin = InputSet{1} << input;
  const TruthTable kept = value ? variable(inputs_, input) : ~variable(inputs_, input);
  return (*this & kept) | pulled_back(*this & kept, flip);
}

TruthTable TruthTable::padded(unsigned inputs) const {
  require(inputs >= inputs_, "TruthTable::padded", "at least the table's inputs");
  TruthTable wider(inputs);
  const std::span<const Word> from = words();
  const std::span<Word> to = writable_words(wider);
  for (std::size_t w = 0; w < to.size(); ++w) {
    to[w] = replicated(from[w & (from.size() - 1)], inputs_) & used_bits(inputs);
  }
  return wider;
}

std::string TruthTable::hex() const {
  std::string text;
  append_hex(text, words(), inputs_);
  return text;
}

TruthTable TruthTable::operator~() const {
  TruthTable complement = *this;
  const Word used = used_bits(inputs_);
  for (Word& word : writable_words(complement)) word ^= used;
  return complement;
}

TruthTable& TruthTable::operator&=(const TruthTable& other) {
  return combine(*this, other, std::bit_and());
}

TruthTable& TruthTable::operator|=(const TruthTable& other) {
  return combine(*this, other, std::bit_or());
}

TruthTable& TruthTable::operator^=(const TruthTable& other) {
  return combine(*this, other, std::bit_xor());
}

std::strong_ordering TruthTable::operator<=>(const TruthTable& other) const {
  if (inputs_ != other.inputs_) return inputs_ <=> other.inputs_;
  const std::span<const Word> a = words();
  const std::span<const Word> b = other.words();
  return std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

std::size_t TruthTable::hash() const { return hash_words(words(), inputs_); }

}  // namespace boolmatch
