// Two inputs that act only through their AND or XOR become one input. When no pair does, the
// function is split on the input that leaves the least behind.
#include <algorithm>
#include <limits>
#include <vector>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "boolmatch/report.hpp"
#include "report/parts.hpp"

namespace boolmatch {
namespace {

// A formula in which only inputs are negated.
struct Term {
  /// 'x' for an input, else '&', '|', '^' or '?'.
  char kind = 'x';
  unsigned input = 0;
  bool negated = false;
  std::vector<Term> parts{};

  std::size_t literals() const {
    std::size_t count = kind == 'x' ? 1 : 0;
    for (const Term& part : parts) count += part.literals();
    return count;
  }
};

Term negated_if(bool condition, Term term) {
  if (!condition) return term;
  term.negated = term.kind == 'x' && !term.negated;
  const std::size_t first = term.kind == '?' ? 1 : 0;
  const std::size_t end = term.kind == '^' ? 1 : term.parts.size();
  for (std::size_t p = first; p < end; ++p)
    term.parts[p] = negated_if(true, std::move(term.parts[p]));
  if (term.kind == '&' || term.kind == '|') term.kind = term.kind == '&' ? '|' : '&';
  return term;
}

Term joined(char kind, Term a, Term b) {
  Term term{.kind = kind};
  for (Term* part : {&a, &b}) {
    if (part->kind == kind) {
      std::ranges::move(part->parts, std::back_inserter(term.parts));
    } else {
      term.parts.push_back(std::move(*part));
    }
  }
  return term;
}

std::string text_of(const Term& term, char parent, std::span<const std::string> names) {
  if (term.kind == 'x') {
    return concat(term.negated ? "!" : "", names.empty()
                                               ? concat('x', term.input)
                                               : reports::as_name(names[term.input], names));
  }
  std::vector<std::string> parts;
  parts.reserve(term.parts.size());
  for (const Term& part : term.parts) parts.push_back(text_of(part, term.kind, names));
  const std::string text = term.kind == '?'   ? concat(parts[0], " ? ", parts[1], " : ", parts[2])
                           : term.kind == '&' ? join(parts, "&")
                                              : join(parts, concat(' ', term.kind, ' '));
  const bool bare = parent == '\0' || (term.kind == '&' && (parent == '|' || parent == '?'));
  return bare ? text : concat('(', text, ')');
}

// The table with one input fixed, which then has no effect.
TruthTable cofactor(TruthTable table, unsigned input, bool value) {
  const std::span<Word> words = writable_words(table);
  for (std::size_t w = 0; w < words.size(); ++w) {
    if (input < word_inputs) {
      const Word half = words[w] & (literal_word[input] ^ all_if(!value));
      words[w] = half | flip_in_word(half, input);
    } else {
      const std::size_t bit = input_bit(input - word_inputs);
      words[w] = words[value ? w | bit : w & ~bit];
    }
  }
  return table;
}

// A function whose input i stands for `terms[i]`.
struct Composition {
  TruthTable table;
  std::vector<Term> terms;

  void drop_unused() {
    const Function function = std::move(table);
    std::vector<Term> used;
    for (const unsigned input : function.support()) used.push_back(std::move(terms[input]));
    terms = std::move(used);
    table = function.shrunk()[0];
  }

  bool merge_a_pair() {
    for (unsigned i = 0; i < table.inputs(); ++i) {
      const std::array halves = {cofactor(table, i, false), cofactor(table, i, true)};
      for (unsigned j = i + 1; j < table.inputs(); ++j) {
        if (merge(i, j, halves)) return true;
      }
    }
    return false;
  }

  bool merge(unsigned i, unsigned j, const std::array<TruthTable, 2>& halves) {
    std::array<TruthTable, 4> corner;
    for (unsigned c = 0; c < 4; ++c) corner[c] = cofactor(halves[c % 2], j, c / 2 != 0);
    const auto replace = [&](Term term, const TruthTable& if_one, const TruthTable& if_zero) {
      const TruthTable x = TruthTable::variable(table.inputs(), i);
      table = (x & if_one) | (~x & if_zero);
      terms[i] = std::move(term);
      return true;
    };
    for (unsigned c = 0; c < 4; ++c) {
      if (corner[c ^ 1] != corner[c ^ 3] || corner[c ^ 2] != corner[c ^ 3]) continue;
      return replace(
          joined('&', negated_if(c % 2 == 0, terms[i]), negated_if(c / 2 == 0, terms[j])),
          corner[c], corner[c ^ 3]);
    }
    return corner[0] == corner[3] && corner[1] == corner[2] &&
           replace(joined('^', terms[i], terms[j]), corner[1], corner[0]);
  }
};

// Needs a function that is not constant.
std::optional<Term> term_of(Composition f, std::size_t budget) {
  do {
    f.drop_unused();
  } while (f.merge_a_pair());
  std::size_t least = 0;
  for (const Term& term : f.terms) least += term.literals();
  if (least > budget) return std::nullopt;
  if (f.table.inputs() == 1) return negated_if(f.table[0], std::move(f.terms[0]));

  unsigned best = 0;
  std::size_t best_cost = std::numeric_limits<std::size_t>::max();
  for (unsigned i = 0; i < f.table.inputs(); ++i) {
    const std::array halves = {cofactor(f.table, i, false), cofactor(f.table, i, true)};
    std::size_t cost = f.terms[i].literals();
    const bool is_xor = halves[0] == ~halves[1];
    for (unsigned j = 0; j < f.table.inputs(); ++j) {
      const unsigned uses = halves[0].depends_on(j) + (!is_xor && halves[1].depends_on(j));
      cost += uses * f.terms[j].literals();
    }
    if (cost < best_cost) std::tie(best, best_cost) = std::pair(i, cost);
  }

  Term& x = f.terms[best];
  budget -= x.literals();
  const std::array halves = {cofactor(f.table, best, false), cofactor(f.table, best, true)};
  const auto beside = [&](char kind, bool negate, const TruthTable& rest) -> std::optional<Term> {
    std::optional<Term> term = term_of({rest, f.terms}, budget);
    if (!term) return std::nullopt;
    return joined(kind, negated_if(negate, x), std::move(*term));
  };
  for (const bool value : {false, true}) {
    const std::size_t ones = halves[value].count_ones();
    if (ones == 0) return beside('&', value, halves[!value]);
    if (ones == f.table.size()) return beside('|', !value, halves[!value]);
  }
  if (halves[0] == ~halves[1]) return beside('^', false, halves[0]);

  std::optional<Term> then = term_of({halves[1], f.terms}, budget);
  if (!then) return std::nullopt;
  std::optional<Term> otherwise = term_of({halves[0], f.terms}, budget - then->literals());
  if (!otherwise) return std::nullopt;
  // Where one half implies the other, a sum reads better than a choice.
  const TruthTable common = halves[0] & halves[1];
  if (common == halves[0]) return joined('|', joined('&', x, *then), *otherwise);
  if (common == halves[1]) return joined('|', joined('&', negated_if(true, x), *otherwise), *then);
  if (x.negated) return Term{.kind = '?', .parts = {negated_if(true, x), *otherwise, *then}};
  return Term{.kind = '?', .parts = {x, *then, *otherwise}};
}

}  // namespace

std::optional<std::string> short_formula(const TruthTable& table,
                                         std::span<const std::string> names,
                                         std::size_t most_literals) {
  require(names.empty() || names.size() == table.inputs(), "short_formula",
          "a name for each input");
  const std::size_t ones = table.count_ones();
  if (ones == 0 || ones == table.size()) return ones == 0 ? "0" : "1";
  std::vector<Term> inputs(table.inputs());
  for (unsigned i = 0; i < table.inputs(); ++i) inputs[i].input = i;
  const std::optional<Term> term = term_of({table, std::move(inputs)}, most_literals);
  if (!term) return std::nullopt;
  return text_of(*term, '\0', names);
}

}  // namespace boolmatch
