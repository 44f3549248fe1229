// Someone else's program, which answers each line with a line.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <stdexcept>
#include <string>

namespace boolmatch::fuzz {

/// The program hung, died or printed nonsense. The message completes "the program".
struct Breakdown : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One at a time. It and all that it starts end with this object, or with a signal that ends us.
class Child {
 public:
  /// `command` is for the shell.
  Child(std::string command, std::chrono::duration<double> timeout);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// The next line that is not blank, without the blanks around it. Throws Breakdown.
  std::string ask(const std::string& question);

 private:
  using Clock = std::chrono::steady_clock;

  /// Waits a little for either pipe, and moves what it can. False at the end of the output.
  bool exchange(std::string_view& unsent, int milliseconds);
  /// How it ended, if it does so within `time`.
  std::string ending(std::chrono::milliseconds time) const;

  std::chrono::duration<double> timeout_;
  pid_t pid_ = 0;
  int to_ = -1;
  int from_ = -1;
  std::string received_;
};

}  // namespace boolmatch::fuzz
