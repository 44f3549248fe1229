// The bytes of a stream, after gzip or xz and after UTF-16, and its lines. Every fault is an Error.
#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace boolmatch::verifier {

class Input {
 public:
  // Replaces a block by what it stands for. It may hold some back until the last one.
  using Stage = std::function<void(std::string& block, bool is_last)>;

  explicit Input(std::istream& stream) : stream_(stream) {}

  // The next block, which is empty only at the end. It lasts until the next call.
  std::string_view read();
  // A line ends in LF, CR or both. Do not mix this with `read`.
  std::optional<std::string> read_line();

 private:
  std::istream& stream_;
  Stage unpack_, decode_;  // empty until their first bytes have been seen
  std::string block_;
  std::string_view rest_;  // of the block that `read_line` is in
  bool after_cr_ = false;
};

}  // namespace boolmatch::verifier
