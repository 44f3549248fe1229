// A mapper's inner loop must not allocate. This program replaces operator new, so it is one of its
// own.
#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "boolmatch/canonical.hpp"
#include "boolmatch/match.hpp"
#include "reference.hpp"

namespace {

std::size_t allocations = 0;

void* allocate(std::size_t size, std::size_t alignment) {
  ++allocations;
  void* memory = std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace

void* operator new(std::size_t size) { return allocate(size, alignof(std::max_align_t)); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return allocate(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { std::free(memory); }

namespace boolmatch {
namespace {

std::size_t allocations_to_match(const TruthTable& f, const TruthTable& g,
                                 Equivalence equivalence) {
  const std::size_t before = allocations;
  canonical_form(f, equivalence);
  if (f.inputs() <= 6) smallest_form(f, equivalence);
  match(f, g, {.equivalence = equivalence, .pipeline = Pipeline::fast});
  return allocations - before;
}

TEST(AllocationTest, TablesOfOneWordNeedNone) {
  Rng rng(6);
  for (unsigned round = 0; round < 600; ++round) {
    for (const fuzz::Family& family : fuzz::families()) {
      const unsigned inputs = round % 2 == 0 ? 6 : round / 2 % 6;
      const TruthTable f = family.make(inputs, rng);
      const TruthTable g = fuzz::random_transform(Equivalence::npn, inputs, 1, rng).apply(f);
      ASSERT_EQ(allocations_to_match(f, g, reference::equivalences[round % 3]), 0) << f.hex();
    }
  }
  EXPECT_GT(allocations_to_match(TruthTable(9), TruthTable(9), Equivalence::npn), 0);
}

}  // namespace
}  // namespace boolmatch
