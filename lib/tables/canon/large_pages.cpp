#include "tables/canon/large_pages.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace boolmatch {
namespace {

class LargePages final : public std::pmr::memory_resource {
  static constexpr std::size_t large_page = std::size_t{2} << 20;

  /// Clearing one large page takes about as long as faulting in this much of small ones.
  static bool is_large(std::size_t bytes) { return bytes >= large_page / 4; }

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    if (!is_large(bytes)) return ::operator new(bytes, std::align_val_t{alignment});
    bytes = std::max(bytes, large_page);
    void* memory = ::operator new(bytes, std::align_val_t{large_page});
#ifdef MADV_HUGEPAGE
    ::madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memory;
  }

  void do_deallocate(void* memory, std::size_t bytes, std::size_t alignment) override {
    ::operator delete(memory, std::align_val_t{is_large(bytes) ? large_page : alignment});
  }

  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }
};

}  // namespace

std::pmr::memory_resource* large_pages() {
  // Never destroyed, since a static object of the caller's may still hold memory at the exit.
  alignas(LargePages) static std::byte place[sizeof(LargePages)];
  static auto* const resource = new (place) LargePages;
  return resource;
}

}  // namespace boolmatch
