// Runs another program, with no shell and no temporary file.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/scan.hpp"

namespace boolmatch::formats::rtl {

class Descriptor {
 public:
  /// Takes what a system call returned, and throws InputError if that failed.
  Descriptor(int number, const std::string& name);
  explicit Descriptor(const std::string& folder);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  /// A file that exists only in memory.
  static Descriptor of_text(std::string_view text);

  int number() const { return number_; }
  /// It holds in a child that is given the descriptor, too.
  std::string path() const { return concat("/dev/fd/", number_); }

 private:
  int number_;
};

/// Its absolute path, if it is on the PATH.
std::optional<std::string> find_program(std::string_view name);

struct Ending {
  /// The exit code, or the signal negated.
  int status = 0;
  /// Its standard output and error.
  std::string log{};
};

/// The child works in `folder`, and inherits `shared`. It ends with the deadline, and with us.
Ending run_child(std::vector<std::string> command, int folder, std::span<const int> shared,
                 const Deadline& deadline);

}  // namespace boolmatch::formats::rtl
