// Faulting in small pages would take longer than finding the forms that fill them.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>
#include <new>

namespace boolmatch {

/// Uninitialised numbers, on large pages if there are enough of them and the system has those.
template <class Number>
class LargeArray {
 public:
  static constexpr std::size_t large_page = std::size_t{2} << 20;

  LargeArray() = default;
  explicit LargeArray(std::size_t size) : size_(size) {
    std::size_t bytes = size * sizeof(Number);
    const bool large = bytes >= large_page / 8;
    if (large) bytes = (bytes + large_page - 1) / large_page * large_page;
    const Release release{std::align_val_t{large ? large_page : 64}};
    numbers_ = {static_cast<Number*>(::operator new(bytes, release.alignment)), release};
#ifdef MADV_HUGEPAGE
    if (large) ::madvise(numbers_.get(), bytes, MADV_HUGEPAGE);
#endif
  }

  std::size_t size() const { return size_; }
  Number* begin() const { return numbers_.get(); }
  Number* end() const { return begin() + size_; }
  Number& operator[](std::size_t index) const { return begin()[index]; }

 private:
  struct Release {
    std::align_val_t alignment;
    void operator()(Number* numbers) const { ::operator delete(numbers, alignment); }
  };

  std::unique_ptr<Number, Release> numbers_{nullptr, Release{}};
  std::size_t size_ = 0;
};

}  // namespace boolmatch
