#include "signals.hpp"

#include <fcntl.h>
#include <semaphore.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <stdexcept>

namespace boolmatch::cli {
namespace {

// All that a handler may touch.
std::array<std::atomic<const char*>, 8> temporary_paths{};
std::atomic<bool> interruptible = false;
sem_t interrupted;

void on_signal(int number) {
  if (number == SIGINT && interruptible.exchange(false)) {
    ::sem_post(&interrupted);
    return;
  }
  for (const auto& slot : temporary_paths) {
    if (const char* path = slot.load()) ::unlink(path);
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// A signal that the caller has had ignored, as `nohup` does, stays so.
void catch_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2}) {
    if (std::signal(number, on_signal) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

}  // namespace

void prepare_process() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // Otherwise the next file to be opened would become that stream.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0)
      ::open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

TemporaryPath::TemporaryPath(std::string path) : path_(std::move(path)) {
  catch_signals();
  for (auto& slot : temporary_paths) {
    const char* empty = nullptr;
    if (slot.compare_exchange_strong(empty, path_.c_str())) return;
  }
  throw std::length_error("too many output files at once");
}

TemporaryPath::~TemporaryPath() {
  ::unlink(path_.c_str());
  for (auto& slot : temporary_paths) {
    if (slot == path_.c_str()) slot = nullptr;
  }
}

Interruption::Interruption() {
  ::sem_init(&interrupted, 0, 0);
  // A handler may not cancel anything itself.
  waiter_ = std::thread([this] {
    while (::sem_wait(&interrupted) != 0) continue;
    stop_.request_stop();
  });
  interruptible = true;
  catch_signals();
}

Interruption::~Interruption() {
  interruptible = false;
  ::sem_post(&interrupted);
  waiter_.join();
}

}  // namespace boolmatch::cli
