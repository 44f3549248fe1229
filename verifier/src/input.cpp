// The first bytes tell the format, so a pipe works like a file.
#include "input.hpp"

#include <lzma.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <istream>
#include <new>
#include <system_error>
#include <utility>
#include <vector>

#include "boolmatch/verifier.hpp"
#include "json.hpp"

namespace boolmatch::verifier {
namespace {

constexpr std::size_t block_bytes = 65536;
constexpr std::uint64_t max_unpacked_gibibytes = 4;
constexpr std::uint64_t max_xz_memory = std::uint64_t{1} << 30;
// Two sides of 2^31 bits and their care sets take 2,048 MiB in hex.
constexpr std::size_t max_json_line_mebibytes = 2304;
constexpr std::size_t max_plain_line_mebibytes = 64;

}  // namespace

class Input::Unpacker {
 public:
  explicit Unpacker(std::istream& stream) : stream_(stream) {}
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  ~Unpacker() {
    if (format_ == Format::gzip) inflateEnd(&gzip_);
    lzma_end(&xz_);
  }

  std::string_view read() {
    if (format_ == Format::unknown) recognise();
    if (format_ == Format::plain) {
      fill();
      return std::exchange(packed_, {});
    }
    std::size_t size = 0;
    while (size < out_.size()) {
      fill();
      if (packed_.empty() && complete_) break;
      if (format_ == Format::gzip && complete_ && packed_.front() == '\0') {  // a tape's padding
        packed_.remove_prefix(std::min(packed_.find_first_not_of('\0'), packed_.size()));
        continue;
      }
      size += format_ == Format::gzip ? step_gzip(size) : step_xz(size);
    }
    if ((unpacked_ += size) > max_unpacked_gibibytes << 30) {
      throw Error("it unpacks to more than " + std::to_string(max_unpacked_gibibytes) +
                  " GiB; unpack it into a pipe");
    }
    return {reinterpret_cast<const char*>(out_.data()), size};
  }

 private:
  enum class Format { unknown, plain, gzip, xz };

  void fill() {
    if (!packed_.empty() || stream_.eof()) return;
    errno = 0;
    stream_.read(in_.data(), block_bytes);
    if (stream_.bad() || (stream_.fail() && !stream_.eof())) {
      throw Error("cannot read: " + std::generic_category().message(errno != 0 ? errno : EIO));
    }
    packed_ = {in_.data(), static_cast<std::size_t>(stream_.gcount())};
  }

  void recognise() {
    fill();
    format_ = Format::plain;
    if (packed_.starts_with("\x1f\x8b")) {
      if (inflateInit2(&gzip_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
      format_ = Format::gzip;
    } else if (packed_.starts_with("\3757zXZ")) {
      if (lzma_stream_decoder(&xz_, max_xz_memory, LZMA_CONCATENATED) != LZMA_OK) {
        throw std::bad_alloc();
      }
      format_ = Format::xz;
    }
  }

  // Runs one call of a library on the buffers, and returns the number of bytes that it wrote.
  template <class Stream, class Call>
  std::size_t step(Stream& stream, std::size_t written, const Call& call) {
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed_.data()));
    stream.avail_in = packed_.size();
    stream.next_out = out_.data() + written;
    stream.avail_out = out_.size() - written;
    call();
    packed_.remove_prefix(packed_.size() - stream.avail_in);
    return out_.size() - written - stream.avail_out;
  }

  std::size_t step_gzip(std::size_t written) {
    if (complete_) inflateReset(&gzip_);  // another member follows
    return step(gzip_, written, [&] {
      const int status = inflate(&gzip_, Z_NO_FLUSH);
      complete_ = status == Z_STREAM_END;
      if (status == Z_BUF_ERROR) throw Error("the gzip data is cut short");
      if (status != Z_OK && !complete_) throw Error("the gzip data is damaged");
    });
  }

  std::size_t step_xz(std::size_t written) {
    return step(xz_, written, [&] {
      const lzma_ret status = lzma_code(&xz_, packed_.empty() ? LZMA_FINISH : LZMA_RUN);
      complete_ = status == LZMA_STREAM_END;
      if (status == LZMA_BUF_ERROR) throw Error("the xz data is cut short");
      if (status == LZMA_MEMLIMIT_ERROR) throw Error("the xz data needs over 1 GiB of memory");
      if (status != LZMA_OK && !complete_) throw Error("the xz data is damaged");
    });
  }

  std::istream& stream_;
  Format format_ = Format::unknown;
  std::vector<char> in_ = std::vector<char>(block_bytes);
  std::vector<Bytef> out_ = std::vector<Bytef>(block_bytes);
  std::string_view packed_;  // the unused part of in_
  std::uint64_t unpacked_ = 0;
  bool complete_ = false;
  z_stream gzip_{};
  lzma_stream xz_{};
};

Input::Input(std::istream& stream) : unpacker_(std::make_unique<Unpacker>(stream)) {}
Input::~Input() = default;

std::string_view Input::read() {
  const std::string_view bytes = unpacker_->read();
  if (!std::exchange(started_, true)) {
    if (bytes.starts_with("\xfe\xff")) high_byte_ = 0;
    if (bytes.starts_with("\xff\xfe")) high_byte_ = 1;
  }
  return high_byte_ ? from_utf16(bytes) : bytes;
}

std::string_view Input::from_utf16(std::string_view bytes) {
  units_ += bytes;
  const auto unit = [&](std::size_t at) {
    return char32_t{static_cast<unsigned char>(units_[at + *high_byte_])} << 8 |
           static_cast<unsigned char>(units_[at + 1 - *high_byte_]);
  };
  text_.clear();
  std::size_t at = 0;
  for (; at + 2 <= units_.size(); at += 2) {
    char32_t code = unit(at);
    if (code >> 10 == 0xd800 >> 10) {
      if (at + 4 > units_.size()) break;
      code = 0x10000 + ((code & 0x3ff) << 10) + (unit(at += 2) & 0x3ff);
    }
    append_utf8(text_, code);
  }
  units_.erase(0, at);
  // Only the last block can be this short.
  if (text_.empty() && !units_.empty()) throw Error("the UTF-16 text is cut short");
  return text_;
}

std::optional<std::string> Input::read_line() {
  std::string line;
  while (!rest_.empty() || !(rest_ = read()).empty()) {
    if (std::exchange(after_cr_, false) && rest_.front() == '\n') {
      rest_.remove_prefix(1);
      continue;
    }
    std::string_view part = rest_.substr(0, rest_.find('\n'));
    part = part.substr(0, part.find('\r'));
    const bool json = std::string_view(line).substr(0, 64).find('{') != std::string_view::npos;
    const std::size_t limit = json ? max_json_line_mebibytes : max_plain_line_mebibytes;
    if (line.size() + part.size() > limit << 20) {
      throw Error("the line is longer than " + std::to_string(limit) + " MiB");
    }
    line += part;
    rest_.remove_prefix(part.size());
    if (rest_.empty()) continue;
    after_cr_ = rest_.front() == '\r';
    rest_.remove_prefix(1);
    return line;
  }
  if (line.empty()) return std::nullopt;
  return line;
}

}  // namespace boolmatch::verifier
