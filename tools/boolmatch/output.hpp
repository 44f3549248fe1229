// Standard output and standard error. A failed write throws, so that it ends with exit code 2.
#pragma once

#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace boolmatch::cli {

/// Throws, and names `name`, unless all is written.
void write_all(int descriptor, std::string_view text, std::string_view name);

/// To standard output, unbuffered: gather small pieces first.
void print(std::string_view text);
/// The library's "dont_cares" is --dont-cares here.
std::string as_flag(std::string_view option);

/// Lines on standard error, with the library's options spelled as flags.
void note(std::string_view message);
void warn(std::string_view message);
void warn_all(const std::vector<std::string>& messages);
void report_error(const std::exception_ptr& error);

/// "1 input", "2 inputs".
std::string counted(std::size_t count, std::string_view noun);

/// A line on standard error that shows how far the work is, if that is a terminal and results do
/// not scroll by on it. For one thread at a time.
class Progress {
 public:
  explicit Progress(bool results_stream = false);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  /// `words` is only called when it is time for a new line.
  void show(const std::function<std::string()>& words);
  /// A callback that shows "12 gates done". `noun` is singular.
  std::function<void(std::size_t)> counter(std::string_view noun);
  void clear();

 private:
  bool enabled_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace boolmatch::cli
