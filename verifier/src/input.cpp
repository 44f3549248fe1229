// The first bytes tell the format, so a pipe works like a file.
#include "input.hpp"

#include <iconv.h>
#include <lzma.h>

#include <algorithm>
#include <array>
#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <cerrno>
#include <istream>
#include <system_error>
#include <utility>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier {
namespace {

namespace streams = boost::iostreams;

// Small, since a block may unpack to thousands of times as much.
constexpr std::size_t block_bytes = 8192;
constexpr std::uint64_t max_unpacked_gibibytes = 4;
// Two sides of 2^31 bits and their care sets take 2,048 MiB in hex.
constexpr std::size_t max_json_line_mebibytes = 2304;
constexpr std::size_t max_plain_line_mebibytes = 64;

// Stands in for Boost's filter, which has too little memory for large dictionaries.
class Xz {
 public:
  Xz() {
    constexpr std::uint64_t gibibyte = 1 << 30;
    if (lzma_stream_decoder(xz_.get(), gibibyte, LZMA_CONCATENATED) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }

  void write(auto& sink, const char* data, std::size_t size) {
    xz_->next_in = reinterpret_cast<const std::uint8_t*>(data);
    xz_->avail_in = size;
    while (xz_->avail_in > 0) step(sink, LZMA_RUN);
  }
  void close(auto& sink, std::ios_base::openmode /*mode*/) {
    while (step(sink, LZMA_FINISH) != LZMA_STREAM_END) {
    }
  }

 private:
  lzma_ret step(auto& sink, lzma_action action) {
    std::array<char, block_bytes> text;
    xz_->next_out = reinterpret_cast<std::uint8_t*>(text.data());
    xz_->avail_out = text.size();
    const lzma_ret status = lzma_code(xz_.get(), action);
    if (status == LZMA_MEMLIMIT_ERROR) throw Error("the xz data needs over 1 GiB of memory");
    if (status != LZMA_OK && status != LZMA_STREAM_END) throw std::ios_base::failure("xz");
    sink.write(text.data(), static_cast<std::streamsize>(text.size() - xz_->avail_out));
    return status;
  }

  lzma_stream state_{};
  std::unique_ptr<lzma_stream, void (*)(lzma_stream*)> xz_{&state_, lzma_end};
};

// Boost takes the zeros that may pad a gzip file for a bad header, so each run of them goes in
// alone.
template <class Decompressor>
Input::Stage unpacker(const std::string& format) {
  return [format, filter = std::make_shared<std::optional<Decompressor>>(),
          total = std::uint64_t{0}](std::string& block, bool is_last) mutable {
    const std::string packed = std::exchange(block, {});
    auto sink = streams::back_inserter(block);
    try {
      for (std::size_t at = 0, end = 0; at < packed.size(); at = end) {
        const bool zeros = packed[at] == '\0';
        end = std::min(zeros ? packed.find_first_not_of('\0', at) : packed.find('\0', at),
                       packed.size());
        try {
          if (!*filter) filter->emplace();
          (*filter)->write(sink, &packed[at], static_cast<std::streamsize>(end - at));
        } catch (const streams::gzip_error& error) {
          if (!zeros || error.error() != streams::gzip::bad_header) throw;
          filter->reset();
        }
      }
      if (is_last && *filter) (*filter)->close(sink, std::ios_base::out);
    } catch (const std::ios_base::failure&) {
      throw Error("the " + format + " data is cut short or damaged");
    }
    if ((total += block.size()) > max_unpacked_gibibytes << 30) {
      throw Error("it unpacks to more than " + std::to_string(max_unpacked_gibibytes) +
                  " GiB; unpack it into a pipe");
    }
  };
}

Input::Stage from_utf16() {
  const std::shared_ptr<void> converter(iconv_open("UTF-8", "UTF-16"), iconv_close);
  return [converter, units = std::string()](std::string& block, bool is_last) mutable {
    units += block;
    block.resize(2 * units.size());
    char* from = units.data();
    char* to = block.data();
    std::size_t left = units.size();
    std::size_t room = block.size();
    iconv(converter.get(), &from, &left, &to, &room);
    if (left > 0 && (is_last || errno != EINVAL))
      throw Error("the UTF-16 text is cut short or damaged");
    block.resize(block.size() - room);
    units.erase(0, units.size() - left);
  };
}

}  // namespace

std::string_view Input::read() {
  for (block_.clear(); block_.empty() && !stream_.eof();) {
    block_.resize(block_bytes);
    errno = 0;
    stream_.read(block_.data(), block_bytes);
    if (stream_.bad() || (stream_.fail() && !stream_.eof())) {
      throw Error("cannot read: " + std::generic_category().message(errno != 0 ? errno : EIO));
    }
    block_.resize(stream_.gcount());
    if (!unpack_) {
      unpack_ = block_.starts_with("\x1f\x8b")   ? unpacker<streams::gzip_decompressor>("gzip")
                : block_.starts_with("\3757zXZ") ? unpacker<Xz>("xz")
                                                 : [](std::string&, bool) {};
    }
    unpack_(block_, stream_.eof());
    if (!decode_ && !block_.empty()) {
      const bool is_utf16 = block_.starts_with("\xfe\xff") || block_.starts_with("\xff\xfe");
      decode_ = is_utf16 ? from_utf16() : [](std::string&, bool) {};
    }
    if (decode_) decode_(block_, stream_.eof());
  }
  return block_;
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
