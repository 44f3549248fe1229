#include "circuits/prove/enumeration.hpp"

#include <algorithm>
#include <bit>

#include "base/core/threads.hpp"

namespace boolmatch::prove {
namespace {

/// The work of one job, and the jobs between two looks at the results and the clock.
constexpr Work job_work = 4 * megasteps;
constexpr std::uint64_t jobs_per_step = 32;

}  // namespace

/// Orders the inputs, and gives each node the place of the fastest input that reaches it.
std::vector<std::size_t> Enumeration::rank_inputs(const Circuit& circuit,
                                                  const std::vector<bool>& live) {
  const std::vector<Node> given = inputs_;
  std::vector<Word> reads(circuit.size());
  std::vector<Node> unranked = given;
  for (std::size_t i = 0; i < given.size(); ++i) reads[given[i]] = Word{1} << i;
  for (Node node = 1; node < circuit.size(); ++node) {
    if (!live[node] || !circuit.is_gate(node)) continue;
    reads[node] = reads[circuit.gate(node).left.node()] | reads[circuit.gate(node).right.node()];
    unranked.push_back(node);
  }
  std::vector<std::size_t> ranks(circuit.size(), counting_);
  for (std::size_t rank = 0; rank < counting_; ++rank) {
    budget_.spend(2 * inputs_.size() * unranked.size());
    const auto rest = std::span(inputs_).subspan(rank);
    std::vector<std::size_t> reached;
    for (const Node input : rest) {
      reached.push_back(std::ranges::count_if(
          unranked, [&](Node node) { return (reads[node] & reads[input]) != 0; }));
    }
    std::swap(rest.front(), rest[std::ranges::min_element(reached) - reached.begin()]);
    for (const Node node : unranked) {
      if ((reads[node] & reads[rest.front()]) != 0) ranks[node] = rank;
    }
    std::erase_if(unranked, [&](Node node) { return ranks[node] == rank; });
  }
  return ranks;
}

Enumeration::Enumeration(const Circuit& circuit, std::vector<Node> inputs,
                         std::vector<Claim*> claims, Budget& budget)
    : budget_(budget),
      sources_(circuit.inputs().size()),
      inputs_(std::move(inputs)),
      counting_(inputs_.size() - std::min(inputs_.size(), block_variables)),
      claims_(std::move(claims)),
      first_gate_(counting_ + 1),
      first_claim_(counting_ + 1) {
  std::vector<Signal> roots;
  for (const Claim* claim : claims_) roots.insert(roots.end(), {claim->a, claim->b});
  const std::vector<bool> live = circuit.cone(roots);
  const std::vector<std::size_t> ranks = rank_inputs(circuit, live);
  const auto rank_of = [&](const Claim* claim) {
    return std::min(ranks[claim->a.node()], ranks[claim->b.node()]);
  };
  std::ranges::stable_sort(claims_, std::greater(), rank_of);
  std::vector<std::vector<Node>> gates(counting_ + 1);
  for (Node node = 1; node < circuit.size(); ++node) {
    if (live[node] && circuit.is_gate(node)) gates[ranks[node]].push_back(node);
  }

  Circuit sorted = with_inputs(inputs_.size());
  std::vector<Signal> copies(circuit.size());
  const auto copy_of = [&](Signal s) { return copies[s.node()].negated_if(s.negated()); };
  for (std::size_t i = 0; i < inputs_.size(); ++i) copies[inputs_[i]] = input_signal(i);
  // As roots, the gates that faster ones read keep their rows.
  std::vector<Signal> kept;
  for (std::size_t rank = counting_ + 1; rank-- > 0;) {
    first_gate_[rank] = sorted.gates();
    first_claim_[rank] = std::ranges::count_if(claims_, [&](auto* c) { return rank_of(c) > rank; });
    for (const Node node : gates[rank]) {
      const auto [left, right] = circuit.gate(node);
      copies[node] = sorted.both(copy_of(left), copy_of(right));
      for (const Signal fanin : {left, right}) {
        if (ranks[fanin.node()] > rank) kept.push_back(copy_of(fanin));
      }
    }
  }
  roots.clear();
  for (const Claim* claim : claims_)
    roots.insert(roots.end(), {copy_of(claim->a), copy_of(claim->b)});
  roots.insert(roots.end(), kept.begin(), kept.end());
  simulator_.emplace(sorted, roots);
  budget_.spend(10 * Work{circuit.size()} + 100 * Work{sorted.size()});
  for (std::size_t rank = 0; rank <= counting_; ++rank) {
    const Work once =
        50 + 2 * (sorted.gates() - first_gate_[rank]) + 8 * (claims_.size() - first_claim_[rank]);
    work_ += once << (counting_ - std::min(rank + 1, counting_));
  }
}

/// The first point in these blocks at which each claim fails.
std::vector<Enumeration::Failure> Enumeration::simulate(std::uint64_t first_block,
                                                        std::uint64_t blocks) const {
  Simulator simulator = simulator_.value();
  for (std::size_t i = counting_; i < inputs_.size(); ++i)
    simulator.input(i) = Lanes::counting(i - counting_, 0);
  std::vector<Failure> failures;
  std::vector<bool> has_failed(claims_.size());
  for (std::uint64_t block = first_block; block < first_block + blocks; ++block) {
    const std::size_t slowest = block == first_block ? counting_ : std::countr_zero(block);
    for (std::size_t i = 0; i <= slowest && i < counting_; ++i)
      simulator.input(i) = Lanes::constant((block >> i & 1) != 0);
    simulator.run_from(first_gate_[slowest]);
    for (std::size_t at = first_claim_[slowest]; at < claims_.size(); ++at) {
      const Lanes wrong = simulator.root(2 * at) ^ simulator.root(2 * at + 1);
      if (!wrong.any() || has_failed[at]) continue;
      has_failed[at] = true;
      failures.push_back({claims_[at], block | std::uint64_t{wrong.find()} << counting_});
    }
  }
  return failures;
}

void Enumeration::run(bool all_or_nothing) {
  const std::uint64_t blocks = std::uint64_t{1} << counting_;
  const std::uint64_t jobs = std::min(blocks, std::bit_ceil(work_ / job_work));
  const std::uint64_t each = blocks / jobs;
  std::vector<std::vector<Failure>> failures(std::min(jobs, jobs_per_step));
  std::size_t refuted = 0;
  for (std::uint64_t first = 0; first < jobs; first += failures.size()) {
    side_by_side(budget_.threads, failures.size(), [&](std::size_t job) {
      budget_.deadline().check();
      failures[job] = simulate((first + job) * each, each);
    });
    for (const std::vector<Failure>& found : failures) {
      for (const auto [claim, point] : found) {
        if (claim->status == Claim::Status::refuted) continue;
        ++refuted;
        claim->status = Claim::Status::refuted;
        claim->counterexample.resize(sources_);
        for (std::size_t i = 0; i < inputs_.size(); ++i)
          claim->counterexample[inputs_[i] - 1] = (point >> i & 1) != 0;
      }
    }
    budget_.spend(work_ / jobs * failures.size());
    if (refuted == claims_.size() || (refuted > 0 && all_or_nothing)) return;
  }
  for (Claim* claim : claims_) {
    if (claim->status == Claim::Status::open) claim->status = Claim::Status::proved;
  }
}

}  // namespace boolmatch::prove
