// Prints the replay command when a trial crashes, trips a sanitizer or never ends.
#pragma once

#include <string>

namespace boolmatch::fuzz {

/// One at a time. While it lives, a process that dies prints `text` first.
class LastWords {
 public:
  /// Ends the process once it has used that much more time, however busy the machine is.
  LastWords(std::string text, unsigned cpu_seconds);
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;
  ~LastWords();

 private:
  std::string text_;
};

}  // namespace boolmatch::fuzz
