// The program gets a process group of its own, so that one signal ends all of it. It is not reaped
// before that, which keeps the group's number from being given to another.
#include "child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>
#include <thread>

#include "base/core/text.hpp"
#include "signals.hpp"

namespace boolmatch::fuzz {
namespace {

constexpr std::size_t longest_answer = std::size_t{1} << 20;
constexpr std::string_view blanks = " \t\r\n";

void check(int error) {
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start a program");
}

}  // namespace

Child::Child(std::string command, std::chrono::duration<double> timeout) : timeout_(timeout) {
  std::array<int, 2> in{};
  std::array<int, 2> out{};
  check(pipe2(in.data(), O_CLOEXEC) == 0 && pipe2(out.data(), O_CLOEXEC) == 0 ? 0 : errno);
  // What the program starts then falls to us when it dies, and can be waited for.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  catch_signals();

  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, in[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, out[1], STDOUT_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  std::string shell = "sh";
  std::string flag = "-c";
  const std::array<char*, 4> words = {shell.data(), flag.data(), command.data(), nullptr};
  const int error = posix_spawn(&pid_, "/bin/sh", &streams, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&streams);
  check(error);

  adopt_group(pid_);
  close(in[0]);
  close(out[1]);
  to_ = in[1];
  from_ = out[0];
  fcntl(to_, F_SETFL, O_NONBLOCK);
}

Child::~Child() {
  close(to_);
  ending(std::chrono::milliseconds(500));  // time to clean up after itself
  close(from_);
  end_group();
}

std::string Child::ending(std::chrono::milliseconds time) const {
  for (const auto end = Clock::now() + time;;
       std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
    siginfo_t info{};
    waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT);
    if (info.si_pid != 0 && info.si_code == CLD_EXITED) {
      return concat("ended with exit code ", info.si_status);
    }
    if (info.si_pid != 0) {
      return concat("died of signal ", info.si_status, " (", strsignal(info.si_status), ')');
    }
    if (Clock::now() >= end) return "";
  }
}

bool Child::exchange(std::string_view& unsent, int milliseconds) {
  std::array<pollfd, 2> pipes = {{{from_, POLLIN, 0}, {unsent.empty() ? -1 : to_, POLLOUT, 0}}};
  if (poll(pipes.data(), pipes.size(), milliseconds) <= 0) return true;
  if (pipes[1].revents != 0) {
    const ssize_t count = write(to_, unsent.data(), unsent.size());
    if (count >= 0 || errno == EPIPE) unsent.remove_prefix(count < 0 ? unsent.size() : count);
  }
  if (pipes[0].revents == 0) return true;
  std::array<char, 4096> buffer;
  const ssize_t count = read(from_, buffer.data(), buffer.size());
  if (count > 0) received_.append(buffer.data(), count);
  received_.erase(0, received_.find_first_not_of(blanks));
  return count != 0;
}

std::string Child::ask(const std::string& question) {
  std::string_view unsent;
  exchange(unsent, 0);
  if (!received_.empty()) {
    throw Breakdown(concat("printed ", quoted(received_.substr(0, received_.find('\n'))),
                           " without being asked"));
  }
  const std::string line = question + '\n';
  unsent = line;
  for (const auto start = Clock::now(); received_.find('\n') == std::string::npos;) {
    if (!exchange(unsent, 50)) {
      if (!received_.empty()) break;
      const std::string how = ending(std::chrono::seconds(1));
      throw Breakdown(how.empty() ? "closed its output" : how);
    }
    if (received_.size() > longest_answer) throw Breakdown("printed a line of more than 1 MiB");
    if (Clock::now() - start > timeout_ && received_.find('\n') == std::string::npos) {
      throw Breakdown(concat("hung: no answer within ", timeout_.count(),
                             " s. It must flush each line; --timeout allows more time"));
    }
  }
  std::string answer = received_.substr(0, received_.find('\n'));
  received_.erase(0, received_.find_first_not_of(blanks, answer.size()));
  return answer.erase(answer.find_last_not_of(blanks) + 1);
}

}  // namespace boolmatch::fuzz
