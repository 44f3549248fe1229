// Reads gzip and xz as they arrive, whatever the file is called.
#include <lzma.h>

#include <array>
#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <memory>
#include <optional>
#include <stdexcept>

#include "base/core/text.hpp"
#include "base/io/source.hpp"

namespace boolmatch::io {
namespace {

namespace streams = boost::iostreams;
using namespace std::string_view_literals;

constexpr std::uint64_t max_unpacked_bytes = std::uint64_t{16} << 30;
/// Small, since it may unpack to thousands of times as much.
constexpr std::size_t packed_block_size = 4096;
constexpr std::uint64_t max_xz_memory = std::uint64_t{256} << 20;

/// In the shape of Boost's filter, whose own limit of memory is too low for large dictionaries.
class XzDecompressor {
 public:
  XzDecompressor() {
    if (lzma_stream_decoder(&stream_, max_xz_memory, LZMA_CONCATENATED) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }
  XzDecompressor(const XzDecompressor&) = delete;
  XzDecompressor& operator=(const XzDecompressor&) = delete;
  ~XzDecompressor() { lzma_end(&stream_); }

  void write(auto& sink, const char* packed, std::size_t size, lzma_action action = LZMA_RUN) {
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(packed);
    stream_.avail_in = size;
    for (bool more = true; more;) {
      std::array<char, packed_block_size> plain;
      stream_.next_out = reinterpret_cast<std::uint8_t*>(plain.data());
      stream_.avail_out = plain.size();
      const lzma_ret status = lzma_code(&stream_, action);
      if (status == LZMA_MEMLIMIT_ERROR) throw std::length_error("xz");
      if (status != LZMA_OK && status != LZMA_STREAM_END) throw std::ios_base::failure("xz");
      sink.write(plain.data(), static_cast<std::streamsize>(plain.size() - stream_.avail_out));
      more = status == LZMA_OK &&
             (action == LZMA_FINISH || stream_.avail_in > 0 || stream_.avail_out == 0);
    }
  }
  void close(auto& sink, std::ios_base::openmode /*mode*/) { write(sink, nullptr, 0, LZMA_FINISH); }

 private:
  lzma_stream stream_{};
};

template <class Decompressor>
class Unpacker {
 public:
  Unpacker(Source packed, const char* format) : packed_(std::move(packed)), format_(format) {}

  std::size_t read(char* buffer, std::size_t capacity) {
    while (taken_ == plain_.size() && !ended_) unpack_block();
    const std::size_t count = plain_.copy(buffer, capacity, taken_);
    taken_ += count;
    return count;
  }

 private:
  void unpack_block() {
    plain_.clear();
    taken_ = 0;
    std::array<char, packed_block_size> block;
    std::string_view rest(block.data(), packed_.read(block.data(), block.size()));
    ended_ = rest.empty();
    auto sink = streams::back_inserter(plain_);
    // Zeros go in by themselves, because tape pads a gzip file with them, and Boost takes those for
    // a bad header.
    for (bool more = true; more; more = !rest.empty()) {
      const bool zeros = rest.starts_with('\0');
      const std::string_view run =
          rest.substr(0, zeros ? rest.find_first_not_of('\0') : rest.find('\0'));
      rest.remove_prefix(run.size());
      try {
        if (!filter_ && !ended_) filter_.emplace();
        if (!ended_) filter_->write(sink, run.data(), std::ssize(run));
        if (ended_ && filter_) filter_->close(sink, std::ios_base::out);
      } catch (const streams::gzip_error& error) {
        if (!zeros || error.error() != streams::gzip::bad_header) fail_to_unpack();
        filter_.reset();
      } catch (const std::ios_base::failure&) {
        fail_to_unpack();
      } catch (const std::length_error&) {
        fail(concat("needs more memory than the limit of ", max_xz_memory >> 20, " MiB"));
      }
    }
    total_ += plain_.size();
    if (total_ > max_unpacked_bytes) {
      fail(concat("unpacks to more than the limit of ", max_unpacked_bytes >> 30, " GiB"));
    }
  }

  [[noreturn]] void fail_to_unpack() const {
    fail(ended_ ? "is cut short or damaged" : "is damaged");
  }
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(packed_.name(), 0, concat("the ", format_, " file ", cause));
  }

  Source packed_;
  const char* format_;
  /// Empty in the padding after a gzip member.
  std::optional<Decompressor> filter_;
  std::string plain_;
  std::size_t taken_ = 0;
  std::uint64_t total_ = 0;
  bool ended_ = false;
};

template <class Decompressor>
auto unpacker_of(Source packed, const char* format) {
  return [unpacker = std::make_shared<Unpacker<Decompressor>>(std::move(packed), format)](
             char* buffer, std::size_t capacity) { return unpacker->read(buffer, capacity); };
}

// Waits only for bytes that could still make the mark: a pipe may hold one short line.
bool starts_with(Source& bytes, std::string_view mark) {
  for (std::size_t length = 1; length <= mark.size(); ++length) {
    if (!bytes.peek(length).starts_with(mark.substr(0, length))) return false;
  }
  return true;
}

}  // namespace

Source Source::unpacked(Source bytes) {
  // Raw words can start with any bytes.
  if (lower_case(bytes.name()).ends_with(".tt")) return bytes;
  const std::pair<std::string_view, const char*> others[] = {{"BZh91AY&SY", "bzip2"},
                                                             {"\x28\xb5\x2f\xfd", "zstd"},
                                                             {"7z\xbc\xaf", "7z"},
                                                             {"\x04\x22\x4d\x18", "lz4"}};
  for (const auto& [mark, format] : others) {
    if (!starts_with(bytes, mark)) continue;
    throw InputError(bytes.name(), 0,
                     concat(format, " is not read: unpack the file, or pack it with gzip or xz"));
  }
  std::string name = bytes.name();
  const bool is_gzip = starts_with(bytes, "\x1f\x8b");
  if (!is_gzip && !starts_with(bytes, "\xfd\x37zXZ\0"sv)) return bytes;
  Source result(is_gzip ? Reader(unpacker_of<streams::gzip_decompressor>(std::move(bytes), "gzip"))
                        : unpacker_of<XzDecompressor>(std::move(bytes), "xz"),
                std::move(name));
  result.packed_ = true;
  return result;
}

}  // namespace boolmatch::io
