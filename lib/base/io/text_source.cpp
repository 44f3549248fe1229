// Undoes what editors and spreadsheets do to a text file: its encoding and its line endings.
#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <memory>

#include "base/io/source.hpp"
#include "boolmatch/error.hpp"

namespace boolmatch::io {
namespace {

class TextDecoder {
 public:
  explicit TextDecoder(Source bytes) : bytes_(std::move(bytes)) {
    // Only a possible mark is worth waiting for: a pipe may hold one short line.
    const std::string_view first = bytes_.peek(1);
    if (first.empty() || static_cast<unsigned char>(first.front()) < 0xef) return;
    const std::string_view start = bytes_.peek(3);
    big_endian_ = start.starts_with("\xfe\xff");
    utf16_ = big_endian_ || start.starts_with("\xff\xfe");
    std::array<char, 3> mark{};
    if (utf16_ || start.starts_with("\xef\xbb\xbf")) bytes_.read(mark.data(), utf16_ ? 2 : 3);
  }

  std::size_t read(char* buffer, std::size_t capacity) {
    while (true) {
      const std::size_t count =
          utf16_ ? read_utf16(buffer, capacity) : bytes_.read(buffer, capacity);
      if (count == 0) return 0;
      const std::size_t kept = unify_line_endings(buffer, count);
      reject_nul(buffer, kept);
      if (kept > 0) return kept;
    }
  }

 private:
  std::size_t read_utf16(char* buffer, std::size_t capacity) {
    while (decoded_.empty()) {
      const std::string_view raw = bytes_.peek(4);
      if (raw.empty()) return 0;
      const auto unit = [&](std::size_t at) -> std::uint32_t {
        return static_cast<unsigned char>(raw[at + (big_endian_ ? 0 : 1)]) << 8 |
               static_cast<unsigned char>(raw[at + (big_endian_ ? 1 : 0)]);
      };
      std::size_t used = 0;
      while (used + 2 <= raw.size()) {
        std::uint32_t code = unit(used);
        if (code >> 10 == 0x36) {
          if (used + 4 > raw.size()) break;
          used += 2;
          code = 0x10000 + ((code & 0x3ff) << 10 | (unit(used) & 0x3ff));
        }
        used += 2;
        boost::locale::utf::utf_traits<char>::encode(code, std::back_inserter(decoded_));
      }
      if (used == 0)
        throw InputError(bytes_.name(), line_, "the UTF-16 text ends in mid-character");
      std::string consumed(used, '\0');
      bytes_.read(consumed.data(), used);
    }
    const std::size_t count = decoded_.copy(buffer, capacity);
    decoded_.erase(0, count);
    return count;
  }

  std::size_t unify_line_endings(char* buffer, std::size_t count) {
    if (!after_return_ && std::memchr(buffer, '\r', count) == nullptr) return count;
    std::size_t kept = 0;
    for (std::size_t at = 0; at < count; ++at) {
      const char c = buffer[at];
      if (c != '\n' || !after_return_) buffer[kept++] = c == '\r' ? '\n' : c;
      after_return_ = c == '\r';
    }
    return kept;
  }

  void reject_nul(const char* buffer, std::size_t count) {
    const auto* nul = static_cast<const char*>(std::memchr(buffer, '\0', count));
    line_ += count_lines({buffer, nul != nullptr ? nul : buffer + count});
    if (nul != nullptr) throw InputError(bytes_.name(), line_, "a NUL byte: this is not text");
  }

  Source bytes_;
  bool utf16_ = false;
  bool big_endian_ = false;
  bool after_return_ = false;
  std::size_t line_ = 1;
  std::string decoded_;
};

}  // namespace

std::size_t count_lines(std::string_view text) {
  // Counting in bytes, a run at a time, is the form that compilers vectorise well.
  constexpr std::size_t run = 240;
  std::size_t lines = 0;
  for (; text.size() >= run; text.remove_prefix(run)) {
    std::uint8_t in_run = 0;
    for (std::size_t at = 0; at < run; ++at) in_run += text[at] == '\n';
    lines += in_run;
  }
  return lines + std::ranges::count(text, '\n');
}

Source as_text(Source bytes) {
  std::string name = bytes.name();
  const auto decoder = std::make_shared<TextDecoder>(std::move(bytes));
  return {[decoder](char* buffer, std::size_t capacity) { return decoder->read(buffer, capacity); },
          std::move(name)};
}

}  // namespace boolmatch::io
