// Undoes what editors and spreadsheets do to a text file: its encoding and its line endings.
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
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
    if (start.starts_with("\xfe\xff") || start.starts_with("\xff\xfe")) {
      utf16_.reset(iconv_open("UTF-8", "UTF-16"), iconv_close);
    }
    std::array<char, 3> mark{};
    if (start.starts_with("\xef\xbb\xbf")) bytes_.read(mark.data(), mark.size());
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
      // Enough for any one character.
      std::string units(bytes_.peek(4));
      if (units.empty()) return 0;
      decoded_.resize(2 * units.size());
      char* from = units.data();
      char* to = decoded_.data();
      std::size_t left = units.size();
      std::size_t room = decoded_.size();
      iconv(utf16_.get(), &from, &left, &to, &room);
      decoded_.resize(decoded_.size() - room);
      if (left == units.size()) {
        throw InputError(bytes_.name(), line_,
                         errno == EINVAL ? "the UTF-16 text ends in mid-character"
                                         : "the UTF-16 text is damaged");
      }
      bytes_.read(units.data(), units.size() - left);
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
  /// iconv's converter, if the text is UTF-16.
  std::shared_ptr<void> utf16_;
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
