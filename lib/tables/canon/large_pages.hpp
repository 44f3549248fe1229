// Faulting in small pages would take longer than finding the forms that fill them.
#pragma once

#include <cstddef>
#include <memory>
#include <memory_resource>

namespace boolmatch {

/// Puts large blocks on large pages, where the system has those. It has no state.
std::pmr::memory_resource* large_pages();

/// Uninitialised numbers from there.
template <class Number>
class LargeArray {
 public:
  LargeArray() = default;
  explicit LargeArray(std::size_t size)
      : numbers_(static_cast<Number*>(large_pages()->allocate(size * sizeof(Number), alignment)),
                 Release{size}) {}

  std::size_t size() const { return numbers_.get_deleter().size; }
  Number* begin() const { return numbers_.get(); }
  Number* end() const { return begin() + size(); }
  Number& operator[](std::size_t index) const { return begin()[index]; }

 private:
  static constexpr std::size_t alignment = 64;

  struct Release {
    std::size_t size;
    void operator()(Number* numbers) const {
      large_pages()->deallocate(numbers, size * sizeof(Number), alignment);
    }
  };

  std::unique_ptr<Number, Release> numbers_{nullptr, Release{0}};
};

}  // namespace boolmatch
