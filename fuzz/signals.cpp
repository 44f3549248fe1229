#include "signals.hpp"

#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>

/// Null without a sanitizer.
extern "C" [[gnu::weak]] void __sanitizer_set_death_callback(void (*callback)());

namespace boolmatch::fuzz {
namespace {

std::atomic<const std::string*> current = nullptr;
std::atomic<pid_t> group = 0;

void speak() {
  const std::string* text = current.exchange(nullptr);
  if (text == nullptr) return;
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text->data(), text->size());
}

void on_signal(int signal) {
  // A write to a closed pipe just fails. Unlike an ignored signal, this is not handed down to a
  // child.
  if (signal == SIGPIPE && group != 0) return;
  if (signal != SIGINT && signal != SIGTERM && signal != SIGHUP && signal != SIGPIPE) speak();
  end_group();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// 0 is no limit.
void limit_cpu_time(unsigned seconds) {
  const itimerval timer{{0, 0}, {seconds, 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

bool install() {
  const auto handle = [](std::initializer_list<int> signals) {
    for (const int signal : signals) {
      if (std::signal(signal, on_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
    }
  };
  handle({SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGABRT, SIGILL, SIGPROF});
  if (__sanitizer_set_death_callback != nullptr) {
    __sanitizer_set_death_callback(speak);
  } else {
    handle({SIGSEGV, SIGBUS, SIGFPE});
  }
  return true;
}

}  // namespace

void catch_signals() { [[maybe_unused]] static const bool installed = install(); }

void adopt_group(pid_t leader) { group = leader; }

void end_group() {
  const pid_t leader = group.exchange(0);
  if (leader == 0) return;
  kill(-leader, SIGKILL);
  while (waitpid(-leader, nullptr, 0) > 0 || errno == EINTR) {
  }
}

LastWords::LastWords(std::string text, unsigned cpu_seconds) : text_(std::move(text)) {
  catch_signals();
  current = &text_;
  limit_cpu_time(cpu_seconds);
}

LastWords::~LastWords() {
  limit_cpu_time(0);
  current = nullptr;
}

}  // namespace boolmatch::fuzz
