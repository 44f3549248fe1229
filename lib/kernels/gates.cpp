#include "kernels/gates.hpp"

#include <cstring>

namespace boolmatch {

// The loop is plain enough for the compiler to vectorise for each target.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
void simulate_gates(std::span<const RowGate> gates, Word* rows, std::size_t words) {
  using Block = Word __attribute__((vector_size(64)));
  constexpr std::size_t block_words = sizeof(Block) / sizeof(Word);
  for (const RowGate& gate : gates) {
    const Word* left = rows + gate.left / 2 * words;
    const Word* right = rows + gate.right / 2 * words;
    const Word negate_left = all_if(gate.left % 2 != 0);
    const Word negate_right = all_if(gate.right % 2 != 0);
    Word* result = rows + gate.row * words;
    std::size_t w = 0;
    for (; w + block_words <= words; w += block_words) {
      Block a;
      Block b;
      std::memcpy(&a, left + w, sizeof a);
      std::memcpy(&b, right + w, sizeof b);
      a = (a ^ negate_left) & (b ^ negate_right);
      std::memcpy(result + w, &a, sizeof a);
    }
    for (; w < words; ++w) result[w] = (left[w] ^ negate_left) & (right[w] ^ negate_right);
  }
}

}  // namespace boolmatch
