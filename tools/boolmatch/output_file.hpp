// A file that appears whole or not at all, and never in place of an input or a stream.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "signals.hpp"

namespace boolmatch::cli {

class OutputFile {
 public:
  /// "-" is standard output. A device, a pipe or a file that the program has open as a stream is
  /// written as it is. Throws UsageError if `path` is one of the `inputs`.
  explicit OutputFile(const std::string& path, const std::vector<std::string>& inputs);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// The same check alone, for use before long work.
  static void refuse_inputs(const std::string& path, const std::vector<std::string>& inputs);

  /// If so, it takes the place of the report.
  bool is_standard_output() const { return standard_output_; }
  /// Whether the two would end up in one place.
  bool clashes_with(const OutputFile& other) const;
  void write(std::string_view text);
  /// What was there before stays until now.
  void commit();

 private:
  void flush();
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;
  /// Empty once committed, or if the target is written directly.
  std::optional<TemporaryPath> temporary_;
  std::string buffer_;
  int descriptor_ = -1;
  bool standard_output_ = false;
};

}  // namespace boolmatch::cli
