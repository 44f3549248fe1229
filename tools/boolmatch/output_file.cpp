#include "output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "command.hpp"
#include "output.hpp"

namespace boolmatch::cli {
namespace {

namespace fs = std::filesystem;

bool same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/// The descriptor by which the program writes to that file already, as `/dev/stdout` or `>> log`
/// gives.
std::optional<int> stream_of(const struct stat& file) {
  std::optional<int> lowest;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator("/dev/fd", missing)) {
    const std::string name = entry.path().filename();
    int descriptor = 0;
    std::from_chars(name.data(), name.data() + name.size(), descriptor);
    struct stat open {};
    if (descriptor > 0 && ::fstat(descriptor, &open) == 0 && same_file(open, file) &&
        (::fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY) {
      lowest = std::min(descriptor, lowest.value_or(descriptor));
    }
  }
  return lowest;
}

/// Where the file is or will be. Renaming onto a link would replace the link rather than the file.
fs::path resolved(fs::path path) {
  std::error_code error;
  constexpr int most_links = 40;
  for (int links = 0; links < most_links && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  const fs::path whole = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : whole;
}

/// "-" stands for the stream.
bool look_up(const std::string& path, int stream, struct stat& status) {
  return (path == "-" ? ::fstat(stream, &status) : ::stat(path.c_str(), &status)) == 0;
}

}  // namespace

void OutputFile::refuse_inputs(const std::string& path, const std::vector<std::string>& inputs) {
  struct stat output {};
  if (!look_up(path, STDOUT_FILENO, output) || !S_ISREG(output.st_mode)) return;
  for (const std::string& input : inputs) {
    struct stat status {};
    if (look_up(input, STDIN_FILENO, status) && same_file(output, status)) {
      throw UsageError(fmt::format("'{}' is named twice: writing it would destroy an input", path));
    }
  }
}

bool OutputFile::clashes_with(const OutputFile& other) const {
  return (standard_output_ && other.standard_output_) ||
         (!target_.empty() && target_ == other.target_);
}

OutputFile::OutputFile(const std::string& path, const std::vector<std::string>& inputs)
    : name_(path == "-" ? "<stdout>" : path) {
  struct stat existing {};
  const bool exists = look_up(path, STDOUT_FILENO, existing);
  refuse_inputs(path, inputs);
  // What is sent to the null device is not meant to be the program's output.
  struct stat null {};
  const bool discarded = path != "-" && exists && ::stat("/dev/null", &null) == 0 &&
                         same_file(existing, null) && path != "/dev/stdout";
  const std::optional<int> stream = path == "-"            ? STDOUT_FILENO
                                    : exists && !discarded ? stream_of(existing)
                                                           : std::nullopt;
  if (stream) {
    standard_output_ = stream == STDOUT_FILENO;
    descriptor_ = ::dup(*stream);
  } else if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (!exists || ::access(path.c_str(), W_OK) == 0) {
    target_ = resolved(path);
    // The count keeps two files of one run apart.
    static unsigned made = 0;
    temporary_.emplace(fmt::format("{}.{}-{}.partial", target_, ::getpid(), made++));
    descriptor_ = ::open(temporary_->path().c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                         exists ? existing.st_mode & 0777 : 0666);
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OutputFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), name_ + ": cannot write");
}

void OutputFile::flush() {
  write_all(descriptor_, buffer_, name_);
  buffer_.clear();
}

void OutputFile::write(std::string_view text) {
  constexpr std::size_t write_size = std::size_t{1} << 16;
  if (buffer_.append(text).size() >= write_size) flush();
}

void OutputFile::commit() {
  flush();
  if (temporary_ && ::fsync(descriptor_) != 0) fail();
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
  if (temporary_ && std::rename(temporary_->path().c_str(), target_.c_str()) != 0) fail();
  temporary_.reset();
}

}  // namespace boolmatch::cli
