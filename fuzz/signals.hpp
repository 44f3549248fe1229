// What signals do to the fuzzer: it prints the replay command when a trial crashes, trips a
// sanitizer or never ends, and it leaves no child behind.
#pragma once

#include <sys/types.h>

#include <string>

namespace boolmatch::fuzz {

/// A signal that the caller has had ignored stays so.
void catch_signals();

/// The process group is killed by `end_group`, or by a signal that ends us.
void adopt_group(pid_t leader);
void end_group();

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
