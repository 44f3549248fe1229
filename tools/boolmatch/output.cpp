#include "output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "boolmatch/error.hpp"
#include "command.hpp"

namespace boolmatch::cli {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

bool try_writing(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) text.remove_prefix(written);
  }
  return true;
}

}  // namespace

void write_all(int descriptor, std::string_view text, std::string_view name) {
  if (try_writing(descriptor, text)) return;
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), fmt::format("{}: cannot write", name));
}

void print(std::string_view text) { write_all(STDOUT_FILENO, text, "<stdout>"); }

std::string as_flag(std::string_view option) {
  std::string flag = fmt::format("--{}", option);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

void note(std::string_view message) {
  try_writing(STDERR_FILENO, fmt::format("{}boolmatch: {}\n",
                                         ::isatty(STDERR_FILENO) != 0 ? erase_line : "", message));
}

void warn(std::string_view message) { note(fmt::format("warning: {}", message)); }

void warn_all(const std::vector<std::string>& messages) { std::ranges::for_each(messages, warn); }

void report_error(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const UsageError& usage) {
    note(fmt::format("{} (see --help)", usage.what()));
  } catch (const InputError& input) {
    note(input.text(as_flag));
  } catch (const std::bad_alloc&) {
    note("out of memory");
  } catch (const std::exception& other) {
    note(other.what());
  }
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : noun.ends_with('s') ? "es" : "s");
}

Progress::Progress(bool results_stream)
    : enabled_(::isatty(STDERR_FILENO) != 0 && !(results_stream && ::isatty(STDOUT_FILENO) != 0)) {}

void Progress::show(const std::function<std::string()>& words) {
  if (!enabled_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now - last_ < std::chrono::milliseconds(200)) return;
  last_ = now;
  shown_ = true;
  try_writing(STDERR_FILENO, fmt::format("{}{}", erase_line, words()));
}

std::function<void(std::size_t)> Progress::counter(std::string_view noun) {
  return [this, noun](std::size_t done) { show([&] { return counted(done, noun) + " done"; }); };
}

void Progress::clear() {
  if (std::exchange(shown_, false)) try_writing(STDERR_FILENO, erase_line);
}

}  // namespace boolmatch::cli
