#include "last_words.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

/// Null without a sanitizer.
extern "C" [[gnu::weak]] void __sanitizer_set_death_callback(void (*callback)());

namespace boolmatch::fuzz {
namespace {

std::atomic<const std::string*> current = nullptr;

void speak() {
  const std::string* text = current.exchange(nullptr);
  if (text == nullptr) return;
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text->data(), text->size());
}

void speak_and_die(int signal) {
  speak();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// 0 is no limit.
void limit_cpu_time(unsigned seconds) {
  const itimerval timer{{0, 0}, {seconds, 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

bool install() {
  for (const int signal : {SIGABRT, SIGILL, SIGPROF}) std::signal(signal, speak_and_die);
  if (__sanitizer_set_death_callback != nullptr) {
    __sanitizer_set_death_callback(speak);
  } else {
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE}) std::signal(signal, speak_and_die);
  }
  return true;
}

}  // namespace

LastWords::LastWords(std::string text, unsigned cpu_seconds) : text_(std::move(text)) {
  [[maybe_unused]] static const bool installed = install();
  current = &text_;
  limit_cpu_time(cpu_seconds);
}

LastWords::~LastWords() {
  limit_cpu_time(0);
  current = nullptr;
}

}  // namespace boolmatch::fuzz
