// Everything that the program writes. A failed write throws, so that it ends with exit code 2.
#pragma once

#include <chrono>
#include <cstddef>
#include <exception>
#include <string>
#include <string_view>

namespace boolmatch::cli {

/// To standard output, unbuffered: gather small pieces first.
void print(std::string_view text);
/// One line on standard error.
void warn(std::string_view message);
void report_error(const std::exception_ptr& error);

/// A file that appears whole or not at all. What was there before stays until `commit`.
class OutputFile {
 public:
  /// "-" is standard output. A device or a pipe is written as it is.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  void commit();

 private:
  std::string name_;
  std::string target_;
  /// Empty once committed, or if the target is written directly.
  std::string temporary_;
  int descriptor_ = -1;
};

/// A line on standard error that counts work, if that is a terminal and results do not scroll by
/// on it. For one thread at a time.
class Progress {
 public:
  /// `noun` is singular.
  Progress(std::string noun, bool results_stream);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  void show(std::size_t done);
  void clear();

 private:
  std::string noun_;
  bool enabled_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace boolmatch::cli
