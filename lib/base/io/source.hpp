// Bytes and text from a file, a pipe or a stream. Every reader gets its input here, so all of them
// take gzip, xz, byte-order marks, UTF-16 and any line ending.
#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

namespace boolmatch::io {

class Source {
 public:
  /// "-" is standard input. Throws InputError if the file cannot be opened.
  static Source open(const std::string& path);
  /// `stream` must outlive the source.
  static Source of_stream(std::istream& stream, std::string name);
  /// `bytes` must outlive the source.
  static Source of_bytes(std::string_view bytes, std::string name);

  /// For messages, and for its extension.
  const std::string& name() const { return name_; }
  /// The extension of the name in lower case, such as ".pla". A ".gz" or ".xz" after it is passed
  /// over.
  std::string extension() const;
  /// The bytes are unpacked from gzip or xz, so their offsets are not the file's.
  bool packed() const { return packed_; }

  /// Reads what has arrived, waiting for at least one byte. Returns 0 at the end.
  std::size_t read(char* buffer, std::size_t capacity);
  /// The next bytes, left unread: at least `count` of them unless the input ends first.
  std::string_view peek(std::size_t count);
  /// The rest of the input. Throws InputError past `limit` bytes. Calls `between` after each block.
  std::string read_all(std::size_t limit, const std::function<void()>& between = {});

 private:
  using Reader = std::function<std::size_t(char*, std::size_t)>;
  friend Source as_text(Source bytes);

  Source(Reader reader, std::string name) : reader_(std::move(reader)), name_(std::move(name)) {}

  static Source unpacked(Source bytes);

  Reader reader_;
  std::string name_;
  std::string peeked_;
  bool packed_ = false;
};

/// The same input as UTF-8 without a byte-order mark, with each line ending as one '\n'. Reading
/// throws InputError at a NUL byte, which no text holds.
Source as_text(Source bytes);

/// The path without a ".gz" or ".xz" at its end.
std::string_view unpacked_name(std::string_view path);

/// The number of line endings.
std::size_t count_lines(std::string_view text);

}  // namespace boolmatch::io
