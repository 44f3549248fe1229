// 64-bit hashing. `hash_words` is no part of the canonical form's definition.
#pragma once

#include <cstdint>
#include <span>

#include "base/kernels/form_v1.hpp"

namespace boolmatch {

using form_v1::mix;

inline std::uint64_t hash_words(std::span<const std::uint64_t> words, std::uint64_t seed) {
  // The terms do not depend on each other, so the loop runs at the multiplier's full rate.
  std::uint64_t sum = 0;
  std::uint64_t position = seed * 0xd6e8feb86659fd93;
  for (const std::uint64_t word : words) {
    position += 0x9e3779b97f4a7c15;
    sum += mix(word + position);
  }
  return sum;
}

}  // namespace boolmatch
