// A circuit for given tables: one multiplexer for each distinct cofactor, as in a BDD.
#include <unordered_map>

#include "base/kernels/words.hpp"
#include "boolmatch/circuit.hpp"

namespace boolmatch {
namespace {

class Expansion {
 public:
  explicit Expansion(Circuit& circuit) : circuit_(circuit), inputs_(circuit.sources()) {}

  Signal of(std::span<const Word> words, unsigned inputs) {
    if (inputs <= word_inputs) return of(replicated(words.front(), inputs), inputs);
    const Signal low = of(words.first(words.size() / 2), inputs - 1);
    return circuit_.choose(inputs_[inputs - 1], of(words.last(words.size() / 2), inputs - 1), low);
  }

 private:
  Signal of(Word word, unsigned inputs) {
    if ((word & 1) != 0) return !of(~word, inputs);
    if (word == 0) return Signal::constant(false);
    if (const auto known = known_.find(word); known != known_.end()) return known->second;
    const unsigned top = inputs - 1;
    const Word flipped = flip_in_word(word, top);
    const Word mask = literal_word[top];
    const Signal low = of((word & ~mask) | (flipped & mask), top);
    const Signal high = of((word & mask) | (flipped & ~mask), top);
    return known_[word] = circuit_.choose(inputs_[top], high, low);
  }

  Circuit& circuit_;
  std::vector<Signal> inputs_;
  std::unordered_map<Word, Signal> known_;
};

}  // namespace

Circuit::Circuit(const Function& function) {
  for (unsigned i = 0; i < function.inputs(); ++i) add_input();
  Expansion expansion(*this);
  for (const TruthTable& table : function.tables()) {
    add_output(expansion.of(table.words(), table.inputs()));
  }
}

}  // namespace boolmatch
