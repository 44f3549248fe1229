#include "base/core/threads.hpp"

#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace boolmatch {

void side_by_side(unsigned threads, std::size_t jobs, const std::function<void(std::size_t)>& job) {
  std::vector<std::exception_ptr> errors(jobs);
  std::atomic<std::size_t> next = 1;
  const auto serve = [&](std::size_t at) {
    for (; at < jobs; at = next++) {
      try {
        job(at);
      } catch (...) {
        errors[at] = std::current_exception();
        next = jobs;
      }
    }
  };
  std::vector<std::jthread> others;
  try {
    while (others.size() + 1 < std::min<std::size_t>(threads, jobs))
      others.emplace_back([&] { serve(next++); });
  } catch (const std::system_error&) {
    // The threads that did start will do.
  }
  serve(0);
  others.clear();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace boolmatch
