// The bytes of a stream, after gzip or xz and after UTF-16, and its lines. Every fault is an Error.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace boolmatch::verifier {

class Input {
 public:
  explicit Input(std::istream& stream);
  ~Input();

  // The next block, which is empty only at the end. It lasts until the next call.
  std::string_view read();
  // A line ends in LF, CR or both. Do not mix this with `read`.
  std::optional<std::string> read_line();

 private:
  class Unpacker;

  std::string_view from_utf16(std::string_view bytes);

  std::unique_ptr<Unpacker> unpacker_;
  bool started_ = false;
  std::optional<std::size_t> high_byte_;  // for UTF-16, its place in a unit
  std::string units_, text_;              // UTF-16 that is not yet converted, and the last block
  std::string_view rest_;                 // of the block that `read_line` is in
  bool after_cr_ = false;
};

}  // namespace boolmatch::verifier
