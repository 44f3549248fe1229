// Signals are taken by a thread of their own, which may do what a handler may not.
#include "files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <stdexcept>
#include <thread>

namespace boolmatch::verifier {
namespace {

namespace fs = std::filesystem;

void remove_drafts(const std::string& directory) {
  std::error_code error;
  for (fs::directory_iterator file(directory, error), end; file != end; file.increment(error)) {
    if (file->path().string().ends_with(draft_suffix())) fs::remove(file->path(), error);
  }
}

}  // namespace

void hold_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) >= 0) continue;
    if (open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) != stream) {
      throw std::runtime_error("a standard stream is closed");
    }
  }
}

void refuse_to_replace(const std::string& input, const Options& options) {
  std::error_code error;
  for (const fs::path& path : {fs::absolute(input, error), fs::canonical(input, error)}) {
    const std::string name = path.filename().string();
    if (!(name.starts_with("line-") || name.starts_with("classes-")) ||
        !(name.ends_with(".cnf") || name.ends_with(".drat"))) {
      continue;
    }
    for (const std::string& directory : {options.dimacs_directory, options.proof_directory}) {
      if (fs::equivalent(path.parent_path(), directory, error)) {
        throw std::runtime_error(input + " is an input, and a formula or a proof could replace it");
      }
    }
  }
}

DraftGuard::DraftGuard(Options& options) {
  if (options.dimacs_directory.empty() && options.proof_directory.empty()) return;
  options.stop = stop_.get_token();
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action = {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&signals, signal);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread([signals, stop = stop_, options]() mutable {
    int signal = 0;
    if (sigwait(&signals, &signal) != 0) return;
    stop.request_stop();
    // A stopped check opens no more files, but one may be about to.
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    remove_drafts(options.dimacs_directory);
    remove_drafts(options.proof_directory);
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
    std::raise(signal);
  }).detach();
}

void DraftGuard::wait_if_dying() const {
  while (stop_.stop_requested()) pause();
}

}  // namespace boolmatch::verifier
