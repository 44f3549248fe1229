// 64-bit hashing. `mix` is part of the canonical form's definition; `hash_words` is not.
#pragma once

#include <cstdint>
#include <span>

namespace boolmatch {

constexpr std::uint64_t mix(std::uint64_t value) {
  value = (value ^ (value >> 31)) * 0x9e3779b97f4a7c15 + 0x2545f4914f6cdd1d;
  value = (value ^ (value >> 29)) * 0xd6e8feb86659fd93;
  return value ^ (value >> 32);
}

constexpr std::uint64_t mix(std::uint64_t first, std::uint64_t second) {
  return mix(mix(first) + second);
}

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
