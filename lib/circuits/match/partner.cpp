#include "circuits/match/partner.hpp"

#include "base/core/threads.hpp"

namespace boolmatch::wide {
namespace {

CircuitMatchOptions partner_options(const Worker& first, std::stop_token stop) {
  CircuitMatchOptions options = first.options();
  options.limits = {first.deadline().left().time, std::move(stop)};
  options.on_progress = nullptr;
  options.seed = mix(options.seed + 1);
  return options;
}

}  // namespace

Partner::Partner(Matcher& first)
    : first_(first),
      options_(partner_options(first.worker, stop_.get_token())),
      worker_(first.problem, options_, Deadline(options_.limits)),
      second_(first.problem, worker_) {}

void Partner::run(Work work, const std::function<void()>& others) {
  Worker& own = first_.worker;
  second_.round = first_.round;
  second_.judge.adopt_best(first_.judge);
  second_.judge.adopt_points(first_.judge, heard_);
  reported_ = second_.judge.counterexamples().size();

  const auto first_job = [&] {
    const Quota quota(own, work);
    others();
    const auto has_ended = [&] { return first_.done() || first_.gives_up(); };
    if (!has_ended() && !quota.exhausted() && !first_.judge.seems_complete())
      own.call("overlay", [&] { lay_over(first_, quota.left()); });
    if (has_ended()) stop_.request_stop();
  };
  const auto job = [&](std::size_t at) {
    try {
      at == 0 ? first_job() : worker_.call("overlay", [&] { lay_over(second_, work); });
    } catch (const LimitReached&) {
      // The first matcher meets any limit but the stop by itself.
      if (at != 0) return;
      stop_.request_stop();
      throw;
    }
  };
  const std::stop_callback on_cancel(own.options().limits.cancel, [&] { stop_.request_stop(); });
  const unsigned threads = std::exchange(own.threads, std::max(own.threads, 2U) - 1);
  try {
    side_by_side(threads, 2, job);
  } catch (const LimitReached&) {
    // Only the clock may make the result depend on the threads.
    if (!own.exhausted()) first_.judge.adopt_best(second_.judge);
    throw;
  }
  own.threads = threads;
  if (!first_.done() && !first_.gives_up()) report();
}

void Partner::report() {
  Judge& judge = first_.judge;
  first_.worker.take_over_accounts(worker_);
  judge.adopt_best(second_.judge);
  if (judge.complete()) return;
  judge.adopt_points(second_.judge, reported_);
  heard_ = judge.counterexamples().size();
  if (const Wiring* wiring = second_.judge.candidate())
    first_.worker.book("overlay", [&] { judge.submit(wiring->in, wiring->out); });
}

}  // namespace boolmatch::wide
