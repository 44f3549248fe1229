// The word-parallel loops, compiled once for each instruction set. Every target gives the same
// results, bit for bit: canonical forms depend on that.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/kernels/cube_map.hpp"
#include "base/kernels/form_v1.hpp"
#include "base/kernels/gates.hpp"
#include "base/kernels/words.hpp"

namespace boolmatch {

/// A local sensitivity is at most 24, so it has five bits.
inline constexpr unsigned sensitivity_bits = 5;

/// `[value of f][k]` counts the points with local sensitivity k.
using SensitivityHistogram = std::array<std::array<std::uint32_t, max_dimension + 1>, 2>;

using form_v1::scramble;

/// The most inputs of tables that are presorted several at once.
inline constexpr unsigned widest_in_lanes = 12;

struct LaneRules {
  bool negate_inputs = false;
  bool negate_output = false;
  /// Goes on to flip and swap tied inputs wherever that lowers the table, so that more tables of a
  /// class come out equal. The facts' order and origin do not follow those moves.
  bool descend = false;
};

/// What presorting did to one table, and what it left open.
struct LaneFacts {
  static constexpr int starts_shift = 16;
  static constexpr int count_shift = 32;
  static constexpr Word negated_bit = Word{1} << 40;
  static constexpr Word free_polarity_bit = Word{1} << 41;
  static constexpr Word settled_bit = Word{1} << 42;

  /// The input at each position, in four bits.
  Word order;
  Word bits;

  InputSet origin() const { return bits & 0xffff; }
  InputSet starts() const { return (bits >> starts_shift) & 0xffff; }
  unsigned unphased() const { return (bits >> count_shift) & 0xff; }
  bool negated() const { return (bits & negated_bit) != 0; }
  bool free_polarity() const { return (bits & free_polarity_bit) != 0; }
  /// Every phase is known, and only twins tie.
  bool settled() const { return (bits & settled_bit) != 0; }
};

/// Inputs that were taken out of a table because its spectrum is 0 unless they follow the others.
struct DroppedInputs {
  unsigned count = 0;
  /// What they add to the colour of every set of inputs.
  std::uint32_t colour = 0;
};

/// A table is `max(1, 2^(inputs - 6))` words whose unused bits are 0. A spectrum is 2^inputs
/// two's-complement numbers and needs at least 6 inputs; its index u is a set of inputs.
struct Kernels {
  const char* target;

  std::uint32_t (*count_ones)(const Word* table, unsigned inputs);
  /// Sets `ones[i]` to |f x_i| and returns |f|.
  std::uint32_t (*cofactor_counts)(const Word* table, unsigned inputs, std::uint32_t* ones);
  /// Sets `edges[i]`, at least for the wanted inputs, to the number of pairs of points that differ
  /// in x_i alone and in f.
  void (*influences)(const Word* table, unsigned inputs, InputSet wanted, std::uint32_t* edges);

  /// result(x) = table(map(x)) XOR negate. The two may not overlap.
  void (*pull_back)(const Word* table, unsigned inputs, const CubeMap& map, bool negate,
                    Word* result);
  /// Whether `CubeMap::swap(i, j, negated)` keeps the table.
  bool (*keeps_swap)(const Word* table, unsigned inputs, unsigned i, unsigned j, bool negated);
  /// Whether f(x XOR shift) = f(x) XOR negate everywhere.
  bool (*keeps_shift)(const Word* table, unsigned inputs, InputSet shift, bool negate);

  /// Algorithm 1, bit-sliced.
  void (*sensitivity_histogram)(const Word* table, unsigned inputs,
                                SensitivityHistogram& histogram);
  /// Marks the points whose local sensitivity is k.
  void (*sensitivity_domain)(const Word* table, unsigned inputs, unsigned k, Word* domain);

  /// spectrum[u] = sum over x of (-1)^(f(x) + u.x).
  void (*walsh_spectrum)(const Word* table, unsigned inputs, std::uint32_t* spectrum);
  /// With h(u) = scramble(spectrum[u] + salt + the colours of u's inputs), sets `sums[i]` to the
  /// sum of h over the sets that hold i, and returns the sum over all. Needs 2^(inputs - 2) numbers
  /// of scratch space.
  std::uint32_t (*subset_sums)(const std::uint32_t* spectrum, unsigned inputs,
                               const std::uint32_t* colours, std::uint32_t salt,
                               std::uint32_t* sums, std::uint32_t* scratch);
  /// For each point x below 2^low_inputs, which must be 6 to `inputs`, sets `scores[x]` to the sum
  /// over u of (-1)^(u.x) sign(spectrum[u]) gain(u), negated where the table `negated` is 1 unless
  /// that is null. gain(u) is scramble(|spectrum[u]| + the colours of u's inputs), as a signed
  /// number shifted right by `form_v1::gain_shift`. The spectrum and the gains are those of the
  /// table before it lost the `dropped` inputs, each of which halved the spectrum's values.
  void (*point_scores)(const std::uint32_t* spectrum, unsigned inputs, const std::uint32_t* colours,
                       DroppedInputs dropped, unsigned low_inputs, const Word* negated,
                       std::int32_t* scores);

  /// Lists the inputs in `order` by their two keys, and then by number. Returns the positions where
  /// a run of equal keys starts, and position `inputs`. Keys must be below 2^31 - 1.
  InputSet (*sort_inputs)(const PerInput<std::int32_t>& primary,
                          const PerInput<std::int32_t>& secondary, unsigned inputs,
                          std::uint8_t* order);
  /// `count` is a power of two.
  std::int32_t (*highest_key)(const std::int32_t* keys, std::size_t count);
  /// Lists the places that hold `wanted` and have none of the bits of `avoided`, and returns their
  /// number. At least 8 keys must be readable.
  std::size_t (*find_key)(const std::int32_t* keys, std::size_t count, std::int32_t wanted,
                          std::uint32_t avoided, std::uint32_t* places);

  /// Reads 16 hex digits a word, most significant first. False if a character is no hex digit. A
  /// table has `words` words, a power of two, and its text starts `stride` after the last one's.
  bool (*parse_hex)(const char* digits, std::size_t words, std::span<Word> tables,
                    std::size_t stride);

  /// Does what `presort` does, in place, to `count` tables of up to `widest_in_lanes` inputs. Those
  /// of fewer than 6 come out replicated.
  void (*presort_in_lanes)(Word* tables, std::size_t count, unsigned inputs, const LaneRules& rules,
                           LaneFacts* facts);
  /// The smallest word that permuting the inputs 0 to 3 gives, and negating them if that is
  /// allowed.
  Word (*least_under_four_inputs)(Word table, bool negate_inputs);

  void (*simulate_gates)(std::span<const RowGate> gates, Word* rows, std::size_t words);
};

/// The kernels that this CPU can run, the quickest first.
std::vector<const Kernels*> supported_kernels();
/// The quickest of them.
const Kernels& kernels();

}  // namespace boolmatch
