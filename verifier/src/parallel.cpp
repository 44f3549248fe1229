// The calling thread works too, and delivers what is ready between its own jobs.
#include "parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace boolmatch::verifier {

void for_each_in_order(std::size_t count, unsigned threads,
                       const std::function<void(std::size_t)>& work,
                       const std::function<void(std::size_t)>& deliver) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::atomic<bool>> done(count);
  std::vector<std::exception_ptr> errors(count);
  const auto work_once = [&] {
    const std::size_t i = next++;
    if (i >= count) return false;
    try {
      work(i);
    } catch (...) {
      errors[i] = std::current_exception();
      next = count;
    }
    done[i] = true;
    done[i].notify_one();
    return true;
  };

  if (threads == 0) threads = std::thread::hardware_concurrency();
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 < std::min<std::size_t>(threads, count)) {
    helpers.emplace_back([&](const std::stop_token& leaving) {
      while (!leaving.stop_requested() && work_once()) {
      }
    });
  }
  for (std::size_t i = 0; i < count; ++i) {
    while (!done[i] && work_once()) {
    }
    done[i].wait(false);
    if (errors[i]) std::rethrow_exception(errors[i]);
    deliver(i);
  }
}

}  // namespace boolmatch::verifier
