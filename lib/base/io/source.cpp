#include "base/io/source.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <istream>
#include <memory>
#include <system_error>

#include "base/core/text.hpp"
#include "boolmatch/error.hpp"

namespace boolmatch::io {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 16;

class File {
 public:
  File(const std::string& path, std::string name)
      : name_(std::move(name)),
        descriptor_(path == "-" ? ::dup(STDIN_FILENO)
                                : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail("cannot open: ");
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { ::close(descriptor_); }

  std::size_t read(char* buffer, std::size_t capacity) {
    // A terminal goes on after its end-of-file key, so the end is remembered.
    while (!ended_) {
      const ssize_t count = ::read(descriptor_, buffer, capacity);
      if (count > 0) return static_cast<std::size_t>(count);
      if (count < 0 && errno != EINTR) fail("cannot read: ");
      ended_ = count == 0;
    }
    return 0;
  }

 private:
  [[noreturn]] void fail(const char* action) const {
    throw InputError(name_, 0, action + std::generic_category().message(errno));
  }

  std::string name_;
  int descriptor_;
  bool ended_ = false;
};

}  // namespace

Source Source::open(const std::string& path) {
  std::string name = path == "-" ? "<stdin>" : path;
  const auto file = std::make_shared<File>(path, name);
  return unpacked(
      {[file](char* buffer, std::size_t capacity) { return file->read(buffer, capacity); },
       std::move(name)});
}

Source Source::of_stream(std::istream& stream, std::string name) {
  if (!stream) throw InputError(name, 0, "cannot read the stream");
  Reader reader = [&stream, name](char* buffer, std::size_t capacity) {
    stream.read(buffer, static_cast<std::streamsize>(capacity));
    if (stream.bad()) throw InputError(name, 0, "cannot read the stream");
    return static_cast<std::size_t>(stream.gcount());
  };
  return unpacked({std::move(reader), std::move(name)});
}

Source Source::of_bytes(std::string_view bytes, std::string name) {
  Reader reader = [bytes](char* buffer, std::size_t capacity) mutable {
    const std::size_t count = bytes.copy(buffer, capacity);
    bytes.remove_prefix(count);
    return count;
  };
  return unpacked({std::move(reader), std::move(name)});
}

std::string_view unpacked_name(std::string_view path) {
  const std::string end =
      lower_case(path.substr(path.size() - std::min<std::size_t>(path.size(), 3)));
  return end == ".gz" || end == ".xz" ? path.substr(0, path.size() - 3) : path;
}

std::string Source::extension() const {
  const std::string_view name = unpacked_name(name_);
  const std::size_t dot = name.find_last_of("./");
  return dot != std::string::npos && name[dot] == '.' ? lower_case(name.substr(dot)) : "";
}

std::size_t Source::read(char* buffer, std::size_t capacity) {
  if (peeked_.empty()) return reader_(buffer, capacity);
  const std::size_t count = peeked_.copy(buffer, capacity);
  peeked_.erase(0, count);
  return count;
}

std::string_view Source::peek(std::size_t count) {
  std::array<char, 4096> block{};
  while (peeked_.size() < count) {
    const std::size_t arrived = reader_(block.data(), block.size());
    if (arrived == 0) break;
    peeked_.append(block.data(), arrived);
  }
  return peeked_;
}

std::string Source::read_all(std::size_t limit, const std::function<void()>& between) {
  std::string all;
  std::string block(block_size, '\0');
  while (const std::size_t count = read(block.data(), block.size())) {
    if (all.size() + count > limit) {
      throw InputError(name_, 0,
                       concat("the file is larger than the limit of ", limit >> 20, " MiB"));
    }
    all.append(block, 0, count);
    if (between) between();
  }
  return all;
}

}  // namespace boolmatch::io
