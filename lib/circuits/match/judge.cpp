#include "circuits/match/judge.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace boolmatch::wide {
namespace {

/// A proof is started anew only for a wiring with fewer lone gates by one part in so many.
constexpr std::size_t worthwhile_share = 50;

/// Each output's values, hashed so that the complement differs in `first` alone.
struct Signature {
  std::uint64_t hash = 0;
  bool first = false;
};

std::vector<Signature> signatures(const std::vector<Block>& responses) {
  std::vector<Signature> result(responses.front().size());
  for (std::size_t k = 0; k < result.size(); ++k) {
    result[k].first = responses.front()[k].bit(0);
    for (const Block& block : responses) {
      result[k].hash = hash_words(block[k].negated_if(result[k].first), result[k].hash);
    }
  }
  return result;
}

}  // namespace

std::size_t connected(const std::vector<Connection>& outputs) {
  return static_cast<std::size_t>(std::ranges::count_if(outputs, &Connection::is_pin));
}

std::vector<bool> in_use(const std::vector<Connection>& out, std::size_t outputs) {
  std::vector<bool> used(outputs);
  for (const Connection pair : out) {
    if (pair.is_pin()) used[pair.pin] = true;
  }
  return used;
}

Judge::Judge(const Problem& problem, Worker& worker, Work first_try)
    : problem_(problem), worker_(worker), first_try_(first_try) {
  // Fair bits first, then mostly 0 or mostly 1, which wakes wide gates.
  for (std::size_t at = 0; at <= fair_blocks; ++at) {
    Block block(problem.inputs());
    for (Lanes& lanes : block) {
      for (std::size_t w = 0; w < block_words; ++w) {
        lanes[w] = random_.sparse(at < fair_blocks ? 1 : 2 + static_cast<unsigned>(w / 2)) ^
                   all_if(w % 2 != 0);
      }
    }
    store(std::move(block));
  }
}

void Judge::store(Block block) {
  responses_.push_back(worker_.simulate(side_g, block));
  patterns_.push_back(std::move(block));
}

void Judge::remember(const Assignment& point) {
  constexpr std::size_t lanes_each = 16;
  const std::size_t first = counterexamples_.size() * lanes_each % block_lanes;
  if (first == 0) store(patterns_.front());
  Block& block = patterns_.back();
  for (std::size_t lane = first; lane < first + lanes_each && !point.empty(); ++lane) {
    for (std::size_t i = 0; i < point.size(); ++i) block[i].set(lane, point[i]);
    const Pin flipped = random_.below(point.size());
    if (lane > first) block[flipped].set(lane, !point[flipped]);
  }
  counterexamples_.push_back(point);
  responses_.back() = worker_.simulate(side_g, block);
}

std::vector<Connection> Judge::pair_outputs(const Drivers& drivers,
                                            const std::vector<Connection>& hints) {
  std::vector<Block> values;
  values.reserve(patterns_.size());
  for (const Block& block : patterns_) values.push_back(worker_.simulate(drivers, block));
  const std::vector<Signature> of_f = signatures(values);
  const std::vector<Signature> of_g = signatures(responses_);
  worker_.spend((of_f.size() + of_g.size()) * (100 + 20 * values.size()));

  std::vector<Connection> out(of_g.size());
  std::vector<bool> used(of_f.size());
  const auto offer = [&](Pin j, Pin k) {
    const Connection pair = Connection::to(k, of_f[k].first != of_g[j].first);
    if (out[j].is_pin() || of_f[k].hash != of_g[j].hash || (used[k] && !problem_.tie)) return;
    if (!problem_.allows_output(j, pair)) return;
    if (const auto state = problem_.state(side_f, k)) {
      if (drivers[*state] != Connection::to(*problem_.state(side_g, j), pair.negated)) return;
    }
    out[j] = pair;
    used[k] = true;
  };
  for (Pin j = 0; j < hints.size(); ++j) {
    if (hints[j].is_pin()) offer(j, hints[j].pin);
  }
  std::map<std::uint64_t, Pins> alike;
  for (Pin k = 0; k < of_f.size(); ++k) {
    if (const auto state = problem_.state(side_f, k)) {
      offer(*problem_.next_state(side_g, drivers[*state].pin), k);
    } else {
      alike[of_f[k].hash].push_back(k);
    }
  }
  for (Pin j = 0; j < of_g.size(); ++j) {
    if (out[j].is_pin() || problem_.state(side_g, j)) continue;
    for (const Pin k : alike[of_g[j].hash]) offer(j, k);
  }
  return out;
}

Miter Judge::miter(const Wiring& wiring) const {
  Miter result{with_inputs(problem_.inputs()), {}, patterns_};
  // After one near miss more are likely, and a proof had better find them together.
  result.all_or_nothing = !problem_.partial && counterexamples_.empty();
  std::vector<Signal> drivers(wiring.in.size());
  std::ranges::transform(wiring.in, drivers.begin(), signal_of);
  const std::vector<Signal> inputs = result.circuit.sources();
  const std::vector<Signal> of_f = result.circuit.add_instance(problem_.f().circuit(), drivers);
  const std::vector<Signal> of_g = result.circuit.add_instance(problem_.g().circuit(), inputs);
  for (std::size_t j = 0; j < of_g.size(); ++j) {
    const Connection pair = wiring.out[j];
    if (pair.is_pin()) result.claims.push_back({of_f[pair.pin].negated_if(pair.negated), of_g[j]});
  }
  // The last of the first patterns are biased in g's polarities. These are biased in f's.
  Block& biased = result.patterns.emplace_back(patterns_[fair_blocks]);
  for (const Connection driver : wiring.in) {
    if (driver.is_pin()) biased[driver.pin] = biased[driver.pin].negated_if(driver.negated);
  }
  return result;
}

std::unique_ptr<Judge::Proof> Judge::start_proof(Wiring wiring, std::string_view finder) {
  Wiring claims = wiring;
  for (const std::optional<Wiring>* known : {&best_, &last_proved_}) {
    if (!*known || has_words_) continue;
    std::vector<bool> changed;
    for (std::size_t i = 0; i < wiring.in.size(); ++i)
      changed.push_back(wiring.in[i] != (*known)->in[i]);
    const std::vector<bool> touched = problem_.f().reached_from(changed);
    for (std::size_t j = 0; j < claims.out.size(); ++j) {
      Connection& pair = claims.out[j];
      if (pair.is_pin() && pair == (*known)->out[j] && !touched[pair.pin])
        pair = Connection::open();
    }
  }
  Pins claimed;
  for (Pin j = 0; j < claims.out.size(); ++j) {
    if (claims.out[j].is_pin()) claimed.push_back(j);
  }
  return std::make_unique<Proof>(
      Proof{std::move(wiring), std::move(claimed), Prover(miter(claims), worker_), finder});
}

Candidate Judge::submit(const Drivers& drivers, const std::vector<Connection>& hints) {
  const Candidate outcome = submit(drivers, hints, worker_.progress.stage);
  if (outcome != Candidate::unproved || !seems_complete()) return outcome;
  // A self-dual function, such as a majority, also fits with all pins negated. Only one of the two
  // wirings lets the inner gates agree, and no probe can tell which.
  Drivers dual = drivers;
  for (Connection& driver : dual) driver.negated ^= driver.is_pin();
  if (problem_.allows(dual)) submit(dual, hints, worker_.progress.stage);
  return complete() ? Candidate::complete : outcome;
}

Candidate Judge::submit(const Drivers& drivers, const std::vector<Connection>& hints,
                        std::string_view finder) {
  if (!problem_.allows(drivers)) throw std::logic_error("a search broke the rules of a wiring");
  while (!complete()) {
    Wiring wiring;
    wiring.in = drivers;
    wiring.out = pair_outputs(drivers, hints);
    const std::size_t paired = connected(wiring.out);
    if (!wiring.complete() && paired > (nearest_ ? connected(nearest_->out) : 0)) nearest_ = wiring;
    if (!wiring.complete() && (!problem_.partial || paired <= matched())) return Candidate::spent;
    if (pending_ && pending_->wiring == wiring) return Candidate::unproved;

    // Of two wirings that both seem right, the one with more equal gates is the easier to prove.
    std::unique_ptr<Proof> proof = start_proof(std::move(wiring), finder);
    if (pending_ && paired <= connected(pending_->wiring.out) && !proof->prover.decided()) {
      proof->lone_gates = proof->prover.lone_gates();
      if (paired < connected(pending_->wiring.out) ||
          proof->lone_gates >= pending_->lone_gates - pending_->lone_gates / worthwhile_share) {
        return Candidate::unproved;
      }
    }
    std::unique_ptr<Proof> earlier = std::exchange(pending_, std::move(proof));
    if (!pending_->prover.decided() && pending_->lone_gates == 0) {
      pending_->lone_gates = pending_->prover.lone_gates();
    }
    const std::size_t nodes = problem_.f().circuit().size() + problem_.g().circuit().size();
    advance(std::min(first_try_,
                     sweeping_work(nodes) / (3 * pending_->lone_gates > 2 * nodes ? 8 : 1)));
    if (pending_) return Candidate::unproved;
    if (earlier && !complete() && connected(earlier->wiring.out) > matched())
      pending_ = std::move(earlier);
  }
  return Candidate::complete;
}

void Judge::resume(Work work) {
  if (!pending_) return;
  const Wiring wiring = pending_->wiring;
  const std::string_view finder = pending_->finder;
  if (pair_outputs(wiring.in, wiring.out) == wiring.out) {
    advance(work);
  } else {
    pending_.reset();
  }
  if (!pending_) submit(wiring.in, wiring.out, finder);
}

void Judge::keep(const Wiring& proved, std::string_view finder) {
  finder_ = finder;
  worker_.statistics(finder).gains += connected(proved.out) - matched();
  last_gain_ = worker_.spent();
  best_ = proved;
}

void Judge::adopt_best(const Judge& other) {
  if (other.best_ && other.matched() > matched()) keep(*other.best_, other.finder_);
  worker_.progress.outputs_proved = std::max(worker_.progress.outputs_proved, matched());
  if (other.nearest_ && (!nearest_ || connected(other.nearest_->out) > connected(nearest_->out)))
    nearest_ = other.nearest_;
}

void Judge::adopt_points(const Judge& other, std::size_t first) {
  for (const Assignment& point : std::span(other.counterexamples_).subspan(first)) remember(point);
}

/// Keeps what the pending proof shows, and drops it if it has ended or was refuted anywhere.
void Judge::collect(std::vector<Assignment>& failures) {
  Wiring proved = pending_->wiring;
  for (std::size_t at = 0; at < pending_->claimed.size(); ++at) {
    const Claim& claim = pending_->prover.claims()[at];
    if (claim.status != Claim::Status::proved)
      proved.out[pending_->claimed[at]] = Connection::open();
    if (claim.status == Claim::Status::refuted) failures.push_back(claim.counterexample);
  }
  worker_.progress.outputs_proved = std::max(matched(), connected(proved.out));
  if (proved.complete() || (problem_.partial && connected(proved.out) > matched()))
    keep(proved, pending_->finder);
  last_proved_ = std::move(proved);
  has_words_ |= pending_->prover.took_algebra();
  if (pending_->prover.decided() || !failures.empty()) pending_.reset();
}

void Judge::advance(Work work) {
  std::vector<Assignment> points;
  try {
    worker_.book("proof", [&] { pending_->prover.run(work); });
  } catch (const LimitReached&) {
    collect(points);
    throw;
  }
  collect(points);
  if (complete()) return;
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  for (const Assignment& point : points) remember(point);
  if (!points.empty() && !std::exchange(separated_, true)) separate_outputs();
}

/// Finds patterns for g's outputs that look alike or constant. Otherwise each would cost a failed
/// proof.
void Judge::separate_outputs() {
  const Net& g = problem_.g();
  const Quota quota(worker_, sweeping_work(g.circuit().size()) / 4);
  for (std::size_t known = 0; known != counterexamples_.size() && !quota.exhausted();) {
    known = counterexamples_.size();
    Miter twins{g.circuit(), {}, patterns_};
    const std::vector<Signature> of_g = signatures(responses_);
    const std::vector<Block> zeros(responses_.size(), Block(1));
    const std::uint64_t constant = signatures(zeros).front().hash;
    std::map<std::uint64_t, Signal> first;
    for (std::size_t j = 0; j < of_g.size(); ++j) {
      const Signal output = g.outputs()[j].negated_if(of_g[j].first);
      const auto [at, fresh] = first.emplace(of_g[j].hash, output);
      if (of_g[j].hash == constant) {
        twins.claims.push_back({Signal(), output});
      } else if (!fresh)
        twins.claims.push_back({std::exchange(at->second, output), output});
    }
    Prover prover(std::move(twins), worker_);
    prover.run(quota.left());
    for (const Claim& claim : prover.claims()) {
      if (claim.status == Claim::Status::refuted) remember(claim.counterexample);
    }
  }
}

}  // namespace boolmatch::wide
