// The definitions, written naively, for the verifier's tests to compare with.
#pragma once

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier::reference {

using Tables = std::vector<std::string>;

inline bool value(const std::string& hex, unsigned x) {
  const char digit = hex[hex.size() - 1 - x / 4];
  return (((digit <= '9' ? digit - '0' : digit - 'a' + 10) >> (x % 4)) & 1) != 0;
}

inline std::string table(int inputs, const std::function<bool(unsigned)>& function) {
  std::string hex;
  for (unsigned first = 0; first < 1U << inputs; first += 4) {
    unsigned digit = 0;
    for (unsigned x = first; x < std::min(first + 4, 1U << inputs); ++x) {
      digit |= function(x) ? 1U << (x % 4) : 0;
    }
    hex += "0123456789abcdef"[digit];
  }
  return {hex.rbegin(), hex.rend()};
}

inline unsigned wired_point(const Transform& t, unsigned x) {
  unsigned y = 0;
  for (std::size_t i = 0; i < t.in.size(); ++i) {
    y |= ((t.in[i] < 0 ? 0 : (x >> t.in[i]) & 1) ^ t.in_neg[i]) << i;
  }
  return y;
}

inline Tables transformed(const Tables& f, const Transform& t) {
  Tables g;
  for (std::size_t j = 0; j < f.size(); ++j) {
    g.push_back(table(static_cast<int>(t.in.size()), [&](unsigned x) {
      return value(f[t.out[j]], reference::wired_point(t, x)) != (t.out_neg[j] == 1);
    }));
  }
  return g;
}

inline Transform identity(int inputs, std::size_t outputs) {
  Transform t{std::vector<int>(inputs), std::vector<int>(inputs), std::vector<int>(outputs),
              std::vector<int>(outputs)};
  std::iota(t.in.begin(), t.in.end(), 0);
  std::iota(t.out.begin(), t.out.end(), 0);
  return t;
}

inline Transform random_transform(const Record& record, std::mt19937& random) {
  Transform t = identity(record.inputs, record.f.size());
  std::shuffle(t.in.begin(), t.in.end(), random);
  std::shuffle(t.out.begin(), t.out.end(), random);
  for (int& flag : t.in_neg) flag = record.equivalence != Equivalence::p && random() % 2 == 1;
  for (int& flag : t.out_neg) flag = record.equivalence == Equivalence::npn && random() % 2 == 1;
  return t;
}

inline bool is_witness(const Transform& t, const Record& record) {
  for (const auto& [i, j] : record.locked_inputs) {
    if (t.in[i] != j || t.in_neg[i] != 0) return false;
  }
  for (const auto& [k, j] : record.locked_outputs) {
    if (t.out[j] != k || t.out_neg[j] != 0) return false;
  }
  return transformed(record.f, t) == record.g;
}

// Counts in binary; false once it is back at 0.
inline bool next_flags(std::vector<int>& flags) {
  for (int& flag : flags) {
    flag ^= 1;
    if (flag == 1) return true;
  }
  return false;
}

inline bool equivalent_by_brute_force(const Record& record) {
  Transform t = identity(record.inputs, record.f.size());
  while (!is_witness(t, record)) {
    if (!std::next_permutation(t.in.begin(), t.in.end()) &&
        !std::next_permutation(t.out.begin(), t.out.end()) &&
        !(record.equivalence != Equivalence::p && next_flags(t.in_neg)) &&
        !(record.equivalence == Equivalence::npn && next_flags(t.out_neg))) {
      return false;
    }
  }
  return true;
}

// Every way to drive the inputs of f that the record allows. The outputs are left empty.
inline void for_each_input_wiring(const Record& record, int of_f, int of_g,
                                  const std::function<void(const Transform&)>& visit,
                                  Transform t = {}) {
  const int i = static_cast<int>(t.in.size());
  if (i == of_f) return visit(t);
  t.in.push_back(0);
  t.in_neg.push_back(0);
  for (t.in[i] = record.tie ? -1 : 0; t.in[i] < of_g; ++t.in[i]) {
    if (!record.tie && std::ranges::count(t.in, t.in[i]) > 1) continue;
    const int phases = t.in[i] >= 0 && record.equivalence == Equivalence::p ? 1 : 2;
    for (t.in_neg[i] = 0; t.in_neg[i] < phases; ++t.in_neg[i]) {
      const auto is_broken = [&](const auto& lock) {
        return lock.first == i && (lock.second != t.in[i] || t.in_neg[i] == 1);
      };
      if (std::ranges::none_of(record.locked_inputs, is_broken)) {
        for_each_input_wiring(record, of_f, of_g, visit, t);
      }
    }
  }
}

inline Record pair(int inputs, Tables f, Tables g, Claim claim,
                   Equivalence equivalence = Equivalence::npn) {
  Record record;
  record.inputs = inputs;
  record.equivalence = equivalence;
  record.f = std::move(f);
  record.g = std::move(g);
  record.claim = claim;
  return record;
}

inline Options pure() {
  Options options;
  options.pure = true;
  return options;
}

}  // namespace boolmatch::verifier::reference
