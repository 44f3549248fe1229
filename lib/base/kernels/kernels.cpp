// Compiles the kernels for each Highway target and picks one at run time.
//
// Highway is used through its headers alone. Its shared library calibrates a timer whenever it is
// loaded, which takes longer than classifying ten thousand small tables.

// The kernels are written for vectors of a fixed size. Of the AVX-512 targets only the first with a
// vector popcount is built; the later ones have the bits below its own.
#define HWY_WANT_AVX3_DL
#ifdef BOOLMATCH_WITHOUT_AVX512
#define BEST_TARGET HWY_AVX2
#else
#define BEST_TARGET HWY_AVX3_DL
#endif
#define HWY_DISABLED_TARGETS                                                                    \
  ((BEST_TARGET - 1) | HWY_AVX3 | HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | \
   HWY_RVV)
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C

#include "base/kernels/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include <hwy/base.h>

// With a sanitizer's checks in every copy, unrolling and forced inlining take minutes to compile.
#if HWY_IS_ASAN || HWY_IS_TSAN || !defined(__OPTIMIZE__)
#define UNROLLS 0
#define UNROLLED(times)
#undef HWY_INLINE
#undef HWY_FLATTEN
#define HWY_INLINE inline
#define HWY_FLATTEN
#else
#define UNROLLS 1
#define UNROLLED(times) HWY_PRAGMA(GCC unroll times)
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/kernels/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace boolmatch::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// These are compiled once a target, so they have no include guards, and their order matters.
#include "base/kernels/vectors.inc"

#include "base/kernels/counts.inc"
#include "base/kernels/gates.inc"
#include "base/kernels/hex.inc"
#include "base/kernels/lane_tables.inc"
#include "base/kernels/moves.inc"
#include "base/kernels/presort.inc"
#include "base/kernels/ranks.inc"
#include "base/kernels/sensitivity.inc"
#include "base/kernels/spectrum.inc"

[[maybe_unused]] constexpr Kernels target_kernels = {
    .target = HWY_TARGET == HWY_AVX3_DL ? "AVX512"
              : HWY_TARGET == HWY_AVX2  ? "AVX2"
              : HWY_TARGET == HWY_SSE4  ? "SSE4"
                                        : "baseline",
    .count_ones = count_ones,
    .cofactor_counts = cofactor_counts,
    .influences = influences,
    .pull_back = pull_back,
    .keeps_swap = keeps_swap,
    .keeps_shift = keeps_shift,
    .sensitivity_histogram = sensitivity_histogram,
    .sensitivity_domain = sensitivity_domain,
    .walsh_spectrum = walsh_spectrum,
    .subset_sums = subset_sums,
    .point_scores = point_scores,
    .sort_inputs = sort_inputs,
    .highest_key = highest_key,
    .find_key = find_key,
    .parse_hex = parse_hex,
    .presort_in_lanes = presort_in_lanes,
    .least_under_four_inputs = least_under_four_inputs,
    .simulate_gates = simulate_gates,
};

}  // namespace
}  // namespace boolmatch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace boolmatch {
namespace {

/// The quickest first; null where the CPU or the build lacks a target.
std::array<const Kernels*, 4> candidates() {
  std::array<const Kernels*, 4> found = {nullptr, nullptr, nullptr,
                                         &HWY_STATIC_DISPATCH(target_kernels)};
#if HWY_ARCH_X86
  __builtin_cpu_init();
#endif
#if HWY_TARGETS & HWY_AVX3_DL
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi") &&
      __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512bitalg") &&
      __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("avx512vnni") &&
      __builtin_cpu_supports("gfni")) {
    found[0] = &N_AVX3_DL::target_kernels;
  }
#endif
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma")) {
    found[1] = &N_AVX2::target_kernels;
  }
#endif
#if HWY_TARGETS & HWY_SSE4
  if (__builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt")) {
    found[2] = &N_SSE4::target_kernels;
  }
#endif
  return found;
}

}  // namespace

std::vector<const Kernels*> supported_kernels() {
  std::vector<const Kernels*> supported;
  for (const Kernels* candidate : candidates()) {
    if (candidate != nullptr) supported.push_back(candidate);
  }
  return supported;
}

const Kernels& kernels() {
  static const Kernels* const quickest = [] {
    const auto found = candidates();
    return *std::ranges::find_if(found, [](const Kernels* target) { return target != nullptr; });
  }();
  return *quickest;
}

void simulate_gates(std::span<const RowGate> gates, Word* rows, std::size_t words) {
  kernels().simulate_gates(gates, rows, words);
}

}  // namespace boolmatch
#endif
