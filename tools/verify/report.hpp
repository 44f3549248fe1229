// What boolmatch-verify prints: results on standard output, progress on a terminal.
#pragma once

#include <chrono>
#include <cstddef>
#include <string>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier {

// Throws std::runtime_error if standard output did not take all that was written to it.
void flush_output();

class Report {
 public:
  Report(std::string file, bool json);
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;
  ~Report();

  // Text leaves out the records that are confirmed and expected.
  void result(const Result& result);
  void classes_compared(std::size_t done, std::size_t total);
  void summary(const Summary& summary);

 private:
  bool progress_is_due();
  void show_progress(const std::string& text);
  void clear_progress();
  void print(const std::string& line);

  std::string file_;
  bool json_;
  bool on_terminal_;
  bool progress_shown_ = false;
  std::chrono::steady_clock::time_point last_progress_ = std::chrono::steady_clock::now();
  std::size_t results_ = 0;
};

}  // namespace boolmatch::verifier
