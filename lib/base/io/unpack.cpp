// Reads gzip and xz as they arrive, whatever the file is called.
#include <lzma.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <memory>

#include "base/core/text.hpp"
#include "base/io/source.hpp"
#include "boolmatch/error.hpp"

namespace boolmatch::io {
namespace {

using namespace std::string_view_literals;

constexpr std::uint64_t max_unpacked_bytes = std::uint64_t{16} << 30;
constexpr std::uint64_t max_xz_memory = std::uint64_t{256} << 20;
constexpr std::size_t packed_block_size = std::size_t{1} << 16;

/// What the two formats share: the packed bytes, and the count of those that came out.
class Unpacker {
 public:
  Unpacker(Source packed, const char* format) : packed_(std::move(packed)), format_(format) {}
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  virtual ~Unpacker() = default;

  std::size_t read(char* buffer, std::size_t capacity) {
    std::size_t count = 0;
    while (count == 0 && !finished_) {
      if (pending_.empty() && !drained_ && !was_full_) {
        pending_ = {block_.data(), packed_.read(block_.data(), block_.size())};
        drained_ = pending_.empty();
      }
      capacity = std::min(capacity, packed_block_size * 16);
      count = step(reinterpret_cast<std::uint8_t*>(buffer), capacity);
      was_full_ = count == capacity;
      if (count == 0 && drained_ && !finished_) fail("is cut short");
    }
    total_ += count;
    if (total_ > max_unpacked_bytes) {
      fail(concat("unpacks to more than the limit of ", max_unpacked_bytes >> 30, " GiB"));
    }
    return count;
  }

 protected:
  /// Takes from `pending_`, and returns how many bytes it wrote.
  virtual std::size_t step(std::uint8_t* buffer, std::size_t capacity) = 0;

  template <class Stream, class Run>
  auto run(Stream& stream, std::uint8_t* buffer, std::size_t capacity, const Run& code) {
    stream.next_in =
        reinterpret_cast<std::uint8_t*>(block_.data()) + (pending_.data() - block_.data());
    stream.avail_in = static_cast<unsigned>(pending_.size());
    stream.next_out = buffer;
    stream.avail_out = static_cast<unsigned>(capacity);
    const auto status = code();
    pending_.remove_prefix(pending_.size() - stream.avail_in);
    return status;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(packed_.name(), 0, concat("the ", format_, " file ", cause));
  }

  Source packed_;
  const char* format_;
  std::string block_ = std::string(packed_block_size, '\0');
  std::string_view pending_ = std::string_view(block_).substr(0, 0);
  bool drained_ = false;
  bool finished_ = false;

 private:
  /// More may come out before more goes in.
  bool was_full_ = false;
  std::uint64_t total_ = 0;
};

class Gzip final : public Unpacker {
 public:
  explicit Gzip(Source packed) : Unpacker(std::move(packed), "gzip") {
    constexpr int gzip_header = 16;
    if (inflateInit2(&stream_, gzip_header + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  std::size_t step(std::uint8_t* buffer, std::size_t capacity) override {
    // Files that were joined with cat are one, and tape pads them with zeros.
    if (between_members_) {
      pending_.remove_prefix(std::min(pending_.find_first_not_of('\0'), pending_.size()));
      finished_ = drained_;
      if (pending_.empty()) return 0;
      inflateReset(&stream_);
    }
    const int status =
        run(stream_, buffer, capacity, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    between_members_ = status == Z_STREAM_END;
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) fail("is damaged");
    return capacity - stream_.avail_out;
  }

  z_stream stream_{};
  bool between_members_ = false;
};

class Xz final : public Unpacker {
 public:
  explicit Xz(Source packed) : Unpacker(std::move(packed), "xz") {
    if (lzma_stream_decoder(&stream_, max_xz_memory, LZMA_CONCATENATED) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }
  ~Xz() override { lzma_end(&stream_); }

 private:
  std::size_t step(std::uint8_t* buffer, std::size_t capacity) override {
    const lzma_ret status = run(stream_, buffer, capacity, [&] {
      return lzma_code(&stream_, drained_ ? LZMA_FINISH : LZMA_RUN);
    });
    finished_ = status == LZMA_STREAM_END;
    if (status == LZMA_MEMLIMIT_ERROR) {
      fail(concat("needs more memory than the limit of ", max_xz_memory >> 20, " MiB"));
    }
    if (status != LZMA_OK && status != LZMA_BUF_ERROR && !finished_) fail("is damaged");
    return capacity - stream_.avail_out;
  }

  lzma_stream stream_{};
};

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
  std::shared_ptr<Unpacker> unpacker;
  if (starts_with(bytes, "\x1f\x8b")) {
    unpacker = std::make_shared<Gzip>(std::move(bytes));
  } else if (starts_with(bytes, "\xfd\x37zXZ\0"sv)) {
    unpacker = std::make_shared<Xz>(std::move(bytes));
  } else {
    return bytes;
  }
  Source result(
      [unpacker](char* buffer, std::size_t capacity) { return unpacker->read(buffer, capacity); },
      std::move(name));
  result.packed_ = true;
  return result;
}

}  // namespace boolmatch::io
