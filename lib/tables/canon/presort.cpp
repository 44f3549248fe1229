#include "tables/canon/presort.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace boolmatch {
namespace {

using form_v1::mix;

/// A table over at least 6 inputs.
class FilledTable {
 public:
  explicit FilledTable(const TruthTable& table)
      : word_(replicated(table.words().front(), table.inputs())),
        words_(table.inputs() < word_inputs ? &word_ : table.words().data()) {}
  FilledTable(const FilledTable&) = delete;

  const Word* words() const { return words_; }

 private:
  Word word_;
  const Word* words_;
};

/// How many more ones the cofactor at 0 has than the one at 1, after the output's negation.
std::int32_t bias_of(std::uint32_t total, std::uint32_t ones_at_1, bool negated) {
  const auto bias = static_cast<std::int32_t>(total - 2 * ones_at_1);
  return negated ? -bias : bias;
}

/// What the outputs say about one input.
struct InputEvidence {
  /// Unchanged when the input is negated.
  std::uint64_t even = 0;
  /// Changes sign when the input is negated.
  std::uint64_t odd = 0;
};

void add_output(const Kernels& kernels, const TruthTable& table, bool may_negate,
                PresortedFunction& result, std::size_t output, PerInput<InputEvidence>& evidence) {
  const unsigned dimension = dimension_of(table.inputs());
  const FilledTable filled(table);
  PerInput<std::uint32_t> ones{};
  PerInput<std::uint32_t> edges{};
  const std::uint32_t total = kernels.cofactor_counts(filled.words(), dimension, ones.data());
  kernels.influences(filled.words(), dimension, first_inputs(dimension), edges.data());

  const std::uint32_t half = 1U << (dimension - 1);
  const bool negated = may_negate && total > half;
  OutputTraits& traits = result.traits[output];
  result.negated[output] = negated;
  traits.free_polarity = may_negate && total == half;

  PerInput<std::uint64_t> profile{};
  std::uint64_t colour = mix(negated ? 2 * half - total : total, traits.lock);
  for (unsigned i = 0; i < table.inputs(); ++i) {
    profile[i] = mix(std::abs(bias_of(total, ones[i], negated)), edges[i]);
    colour += profile[i];
  }
  traits.colour = static_cast<std::uint32_t>(mix(colour));
  for (unsigned i = 0; i < table.inputs(); ++i) {
    const std::uint64_t term = mix(colour, profile[i]) >> form_v1::evidence_shift;
    const std::int32_t bias = traits.free_polarity ? 0 : bias_of(total, ones[i], negated);
    evidence[i].even += term;
    evidence[i].odd += bias > 0 ? term : bias < 0 ? -term : 0;
  }
}

}  // namespace

PresortedTable presort(const Kernels& kernels, const TruthTable& table, Equivalence equivalence,
                       Word* sorted) {
  const unsigned inputs = table.inputs();
  const unsigned dimension = dimension_of(inputs);
  const FilledTable filled(table);
  PerInput<std::uint32_t> ones;
  const std::uint32_t total = kernels.cofactor_counts(filled.words(), dimension, ones.data());
  const std::uint32_t half = 1U << (dimension - 1);

  PresortedTable result;
  result.negated = equivalence == Equivalence::npn && total > half;
  result.traits.free_polarity = equivalence == Equivalence::npn && total == half;
  PerInput<std::int32_t> bias{};
  for (unsigned i = 0; i < inputs; ++i) bias[i] = bias_of(total, ones[i], result.negated);
  if (equivalence != Equivalence::p) {
    for (unsigned i = 0; i < inputs; ++i) {
      result.map.origin |= InputSet{bias[i] < 0} << i;
      result.ties.unphased += bias[i] == 0;
      bias[i] = std::abs(bias[i]);
    }
  }
  result.ties.mirrored = result.traits.free_polarity && result.ties.unphased < inputs;

  // Influences only break ties. In wide tables they are dear, so the ties are found first.
  PerInput<std::int32_t> edges{};
  std::uint8_t* order = result.map.source.data();
  InputSet tied = first_inputs(inputs);
  if (inputs > 8) {
    result.ties.starts = kernels.sort_inputs(bias, edges, inputs, order);
    // A position is alone in its cell if both it and the next one start a cell.
    const InputSet places = ~(result.ties.starts & result.ties.starts >> 1) & first_inputs(inputs);
    tied = result.map(places) ^ result.map.origin;
  }
  if (tied != 0) {
    kernels.influences(filled.words(), dimension, tied,
                       reinterpret_cast<std::uint32_t*>(edges.data()));
    result.ties.starts = kernels.sort_inputs(bias, edges, inputs, order);
  }
  kernels.pull_back(filled.words(), dimension, result.map, result.negated, sorted);
  return result;
}

PresortedFunction presort(const Kernels& kernels, const Function& function, Equivalence equivalence,
                          const LockedPins& locked) {
  const unsigned inputs = function.inputs();
  PresortedFunction result;
  result.negated.resize(function.outputs());
  result.traits.resize(function.outputs());
  for (std::size_t l = 0; l < locked.outputs.size(); ++l) {
    result.traits[locked.outputs[l]].lock = static_cast<std::uint16_t>(l + 1);
  }
  PerInput<InputEvidence> evidence{};
  for (std::size_t j = 0; j < function.outputs(); ++j) {
    const bool may_negate = equivalence == Equivalence::npn && result.traits[j].lock == 0;
    add_output(kernels, function[j], may_negate, result, j, evidence);
  }

  // Inputs without a phase come first, then those with one, then the locked ones in their order.
  PerInput<std::pair<std::size_t, std::uint64_t>> key{};
  for (unsigned i = 0; i < inputs; ++i) {
    const auto lock = std::ranges::find(locked.inputs, i);
    const std::uint64_t odd = evidence[i].odd;
    if (lock != locked.inputs.end()) {
      key[i] = {2 + (lock - locked.inputs.begin()), 0};
    } else if (equivalence != Equivalence::p && odd == 0) {
      key[i] = {0, evidence[i].even};
      ++result.ties.unphased;
    } else {
      const bool negated = equivalence != Equivalence::p && odd >> 63 != 0;
      result.map.origin |= InputSet{negated} << i;
      key[i] = {1, mix(evidence[i].even, negated ? -odd : odd)};
    }
  }
  PerInput<std::uint8_t>& order = result.map.source;
  std::stable_sort(order.begin(), order.begin() + inputs,
                   [&](unsigned i, unsigned j) { return key[i] < key[j]; });
  result.ties.starts = 1 | input_bit(inputs);
  for (unsigned p = 1; p < inputs; ++p) {
    result.ties.starts |= InputSet{key[order[p - 1]] != key[order[p]]} << p;
  }

  const std::size_t words = word_count(inputs);
  result.tables.resize(words * function.outputs());
  for (std::size_t j = 0; j < function.outputs(); ++j) {
    kernels.pull_back(FilledTable(function[j]).words(), dimension_of(inputs), result.map,
                      result.negated[j], &result.tables[j * words]);
  }
  return result;
}

}  // namespace boolmatch
