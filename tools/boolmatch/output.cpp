#include "output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "command.hpp"
#include "core/text.hpp"

namespace boolmatch::cli {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

[[noreturn]] void fail_writing(const std::string& name) {
  throw std::system_error(errno, std::generic_category(), name + ": cannot write");
}

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) text.remove_prefix(written);
  }
  return true;
}

}  // namespace

void print(std::string_view text) {
  if (!write_all(STDOUT_FILENO, text)) fail_writing("<stdout>");
}

void warn(std::string_view message) {
  write_all(STDERR_FILENO,
            concat(::isatty(STDERR_FILENO) != 0 ? erase_line : "", "boolmatch: ", message, '\n'));
}

void report_error(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const UsageError& usage) {
    warn(concat(usage.what(), " (see --help)"));
  } catch (const std::bad_alloc&) {
    warn("out of memory");
  } catch (const std::exception& other) {
    warn(other.what());
  }
}

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "<stdout>" : path) {
  struct stat existing {};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  if (path == "-") {
    descriptor_ = ::dup(STDOUT_FILENO);
  } else if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (!exists || ::access(path.c_str(), W_OK) == 0) {
    // Renaming onto a link would replace the link rather than the file.
    target_ = exists ? std::filesystem::canonical(path).string() : path;
    temporary_ = concat(target_, '.', ::getpid(), ".partial");
    descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                         exists ? existing.st_mode & 0777 : 0666);
  }
  if (descriptor_ < 0) fail_writing(name_);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view text) {
  if (!write_all(descriptor_, text)) fail_writing(name_);
}

void OutputFile::commit() {
  if (!temporary_.empty() && ::fsync(descriptor_) != 0) fail_writing(name_);
  if (::close(std::exchange(descriptor_, -1)) != 0) fail_writing(name_);
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    fail_writing(name_);
  }
  temporary_.clear();
}

Progress::Progress(std::string noun, bool results_stream)
    : noun_(std::move(noun)),
      enabled_(::isatty(STDERR_FILENO) != 0 && !(results_stream && ::isatty(STDOUT_FILENO) != 0)) {}

void Progress::show(std::size_t done) {
  if (!enabled_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now - last_ < std::chrono::milliseconds(200)) return;
  last_ = now;
  shown_ = true;
  write_all(STDERR_FILENO, concat(erase_line, counted(done, noun_), " done"));
}

void Progress::clear() {
  if (std::exchange(shown_, false)) write_all(STDERR_FILENO, erase_line);
}

}  // namespace boolmatch::cli
