// What signals do to the program.
#pragma once

#include <stop_token>
#include <string>
#include <thread>

namespace boolmatch::cli {

/// Makes a closed pipe, a closed stream and a limit on file size into failed writes, which are
/// reported like any other.
void prepare_process();

/// A path that is removed when this ends, or when a signal ends the program.
class TemporaryPath {
 public:
  explicit TemporaryPath(std::string path);
  TemporaryPath(const TemporaryPath&) = delete;
  TemporaryPath& operator=(const TemporaryPath&) = delete;
  ~TemporaryPath();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// While this lives, the first Ctrl-C cancels the work through its token, so that what was found is
/// still reported. A second one ends the program.
class Interruption {
 public:
  Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  std::stop_token token() const { return stop_.get_token(); }

 private:
  std::stop_source stop_;
  std::thread waiter_;
};

}  // namespace boolmatch::cli
