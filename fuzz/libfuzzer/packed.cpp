// libFuzzer entry point for gzip and xz: the bytes come out the same in reads of any size.
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include "base/io/source.hpp"
#include "boolmatch/error.hpp"

namespace {

std::optional<std::string> first_bytes(std::string_view packed, std::size_t at_once) {
  constexpr std::size_t most = std::size_t{1} << 16;
  try {
    auto source = boolmatch::io::Source::of_bytes(packed, "fuzz");
    std::string all;
    std::string block(at_once, '\0');
    while (all.size() < most) {
      const std::size_t count = source.read(block.data(), block.size());
      if (count == 0) break;
      all.append(block, 0, count);
    }
    return all.substr(0, most);
  } catch (const boolmatch::InputError&) {
    return std::nullopt;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view packed(reinterpret_cast<const char*>(data), size);
  const std::optional<std::string> small = first_bytes(packed, 7);
  const std::optional<std::string> large = first_bytes(packed, 4096);
  if (small && large && small != large) std::abort();
  return 0;
}
