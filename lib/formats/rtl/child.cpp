#include "formats/rtl/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>

namespace boolmatch::formats::rtl {
namespace {

constexpr int poll_milliseconds = 20;
constexpr std::size_t max_log_bytes = std::size_t{1} << 20;
constexpr int not_started = 127;

[[noreturn]] void fail_call(const std::string& name) {
  throw InputError(name, 0, std::generic_category().message(errno));
}

int wait_for(pid_t child) {
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

// posix_spawn cannot tie the child's life to ours.
pid_t start_child(std::vector<std::string>& command, int folder, std::span<const int> shared,
                  const Descriptor& log) {
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t at = 0; at < command.size(); ++at) arguments[at] = command[at].data();
  const Descriptor nothing = Descriptor::of_text({});
  const pid_t parent = ::getpid();
  const pid_t child = ::fork();
  if (child < 0) fail_call(command.front());
  if (child > 0) return child;
  for (const int number : shared) ::fcntl(number, F_SETFD, 0);
  if (::prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && ::getppid() == parent && ::fchdir(folder) == 0 &&
      ::dup2(nothing.number(), STDIN_FILENO) >= 0 && ::dup2(log.number(), STDOUT_FILENO) >= 0 &&
      ::dup2(log.number(), STDERR_FILENO) >= 0) {
    ::execv(arguments.front(), arguments.data());
  }
  ::_exit(not_started);
}

// The end is kept, since an error comes last.
std::string read_log(const Descriptor& pipe, const Deadline& deadline) {
  std::string log;
  std::array<char, 4096> block{};
  for (pollfd ready{pipe.number(), POLLIN, 0};;) {
    deadline.check();
    if (::poll(&ready, 1, poll_milliseconds) <= 0) continue;
    const ssize_t count = ::read(pipe.number(), block.data(), block.size());
    if (count == 0) return log;
    if (count > 0) log.append(block.data(), count);
    if (log.size() > 2 * max_log_bytes) log.erase(0, max_log_bytes);
  }
}

}  // namespace

Descriptor::Descriptor(int number, const std::string& name) : number_(number) {
  if (number < 0) fail_call(name);
}

Descriptor::Descriptor(const std::string& folder)
    : Descriptor(::open(folder.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC), folder) {}

Descriptor::~Descriptor() { ::close(number_); }

Descriptor Descriptor::of_text(std::string_view text) {
  const std::string name = "a file in memory";
  const Descriptor file(::memfd_create("boolmatch", MFD_CLOEXEC), name);
  while (!text.empty()) {
    const ssize_t count = ::write(file.number(), text.data(), text.size());
    if (count < 0) fail_call(name);
    text.remove_prefix(count);
  }
  return {::fcntl(file.number(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1), name};
}

std::optional<std::string> find_program(std::string_view name) {
  const char* folders = std::getenv("PATH");
  for (std::string_view rest = folders != nullptr ? folders : ""; !rest.empty();) {
    const std::string_view folder = rest.substr(0, rest.find(':'));
    rest.remove_prefix(std::min(folder.size() + 1, rest.size()));
    std::error_code ignored;
    const auto path = std::filesystem::absolute(std::filesystem::path(folder) / name, ignored);
    if (is_regular_file(path, ignored) && ::access(path.c_str(), X_OK) == 0) return path.string();
  }
  return std::nullopt;
}

Ending run_child(std::vector<std::string> command, int folder, std::span<const int> shared,
                 const Deadline& deadline) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) fail_call(command.front());
  const Descriptor pipe(ends[0], {});
  const pid_t child = start_child(command, folder, shared, Descriptor(ends[1], {}));
  Ending ending;
  try {
    ending.log = read_log(pipe, deadline);
  } catch (...) {
    ::kill(child, SIGKILL);
    wait_for(child);
    throw;
  }
  ending.status = wait_for(child);
  // Ctrl-C reaches the child too, and may do so first.
  if (ending.status == -SIGINT) throw LimitReached("the call was cancelled");
  return ending;
}

}  // namespace boolmatch::formats::rtl
