// The one job runner. Streams jobs through several threads and finishes them in order, so that the
// output never depends on the number of threads. A bounded number of jobs is under way at a time.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace boolmatch::bulk {

/// `Task` provides:
///   Job                     reused from one piece of work to the next
///   bool read(Job&)         one thread at a time; false at the end
///   make_worker(thread)     once a thread, counted from 0; gives an object with `work(Job&)`
///   void finish(Job&)       one thread at a time, in the order of reading
///
/// A job that fails while being worked on is finished as far as it got. Then `on_error` gets the
/// error at once, since other threads may be waiting for input that never comes, and `run` throws
/// it.
template <class Task>
class OrderedJobs {
 public:
  using OnError = std::function<void(const std::exception_ptr&)>;

  OrderedJobs(Task& task, unsigned threads, OnError on_error = {})
      : task_(task), threads_(threads), on_error_(std::move(on_error)) {}

  void run() {
    std::vector<std::jthread> others;
    try {
      for (unsigned t = 1; t < threads_; ++t) others.emplace_back([this, t] { serve(t); });
    } catch (const std::system_error&) {
      // The threads that did start will do.
    }
    serve(0);
    others.clear();
    if (error_) std::rethrow_exception(error_);
  }

 private:
  struct Slot {
    typename Task::Job job;
    std::size_t number = 0;
    bool was_read = false;
    std::exception_ptr error;
  };

  void serve(unsigned thread) {
    try {
      auto worker = task_.make_worker(thread);
      std::unique_ptr<Slot> slot = take_slot();
      for (; read(*slot); slot = take_slot()) {
        try {
          if (slot->was_read) worker.work(slot->job);
        } catch (...) {
          slot->error = std::current_exception();
        }
        hand_in(std::move(slot));
      }
      const std::lock_guard lock(mutex_);
      release(std::move(slot));
    } catch (...) {
      fail(std::current_exception());
    }
  }

  void fail(const std::exception_ptr& error) {
    {
      const std::lock_guard lock(mutex_);
      if (error_) return;
      error_ = error;
      failed_ = true;
    }
    room_.notify_all();
    if (on_error_) on_error_(error);
  }

  std::unique_ptr<Slot> take_slot() {
    std::unique_lock lock(mutex_);
    room_.wait(lock, [this] { return failed_ || under_way_ < slots_per_thread * threads_; });
    ++under_way_;
    if (spare_.empty()) return std::make_unique<Slot>();
    std::unique_ptr<Slot> slot = std::move(spare_.back());
    spare_.pop_back();
    return slot;
  }

  void release(std::unique_ptr<Slot> slot) {
    spare_.push_back(std::move(slot));
    --under_way_;
    room_.notify_one();
  }

  /// True if the slot now holds a job or an error.
  bool read(Slot& slot) {
    const std::lock_guard lock(read_mutex_);
    if (ended_ || failed_) return false;
    slot.number = next_read_++;
    slot.was_read = false;
    try {
      slot.was_read = task_.read(slot.job);
    } catch (...) {
      slot.error = std::current_exception();
    }
    ended_ = !slot.was_read;
    return slot.was_read || slot.error;
  }

  /// Whichever thread hands in the next job in line finishes all that are ready.
  void hand_in(std::unique_ptr<Slot> slot) {
    std::unique_lock lock(mutex_);
    const std::size_t number = slot->number;
    ready_.emplace(number, std::move(slot));
    while (auto next = ready_.extract(next_finished_)) {
      lock.unlock();
      if (next.mapped()->was_read) task_.finish(next.mapped()->job);
      if (next.mapped()->error) std::rethrow_exception(next.mapped()->error);
      lock.lock();
      ++next_finished_;
      release(std::move(next.mapped()));
    }
  }

  static constexpr std::size_t slots_per_thread = 8;

  Task& task_;
  const unsigned threads_;
  const OnError on_error_;
  std::atomic<bool> failed_ = false;

  std::mutex read_mutex_;
  std::size_t next_read_ = 0;
  bool ended_ = false;

  std::mutex mutex_;
  std::exception_ptr error_;
  std::condition_variable room_;
  std::size_t under_way_ = 0;
  std::size_t next_finished_ = 0;
  std::map<std::size_t, std::unique_ptr<Slot>> ready_;
  std::vector<std::unique_ptr<Slot>> spare_;
};

}  // namespace boolmatch::bulk
