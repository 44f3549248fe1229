#include "circuits/prove/traces.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace boolmatch::prove {
namespace {

/// The latest of the sweeps' patterns reach logic that random ones leave idle.
constexpr std::size_t learned_words = 3;
constexpr Work work_per_lookup = 100;

Trace negated_if(Trace trace, bool condition) {
  for (Word& word : trace) word ^= all_if(condition);
  return trace;
}

}  // namespace

Trace Trace::operator^(const Trace& other) const {
  Trace result;
  for (std::size_t w = 0; w < size(); ++w) result[w] = (*this)[w] ^ other[w];
  return result;
}

std::uint64_t Trace::key() const {
  const Word phase = all_if((front() & 1) != 0);
  std::uint64_t key = 0;
  for (const Word word : *this) key = (std::rotl(key, 29) ^ word ^ phase) * 0x9e3779b97f4a7c15;
  return key;
}

bool Trace::is_constant() const {
  return std::ranges::all_of(*this, [&](Word word) { return word == all_if(front() != 0); });
}

bool Trace::is_lively() const {
  std::size_t ones = 0;
  for (const Word word : *this) ones += std::popcount(word);
  return std::min(ones, 64 * size() - ones) >= 2 * size();
}

Trace majority(const Trace& x, const Trace& y, const Trace& z) {
  Trace result;
  for (std::size_t w = 0; w < x.size(); ++w) result[w] = (x[w] & y[w]) | (z[w] & (x[w] | y[w]));
  return result;
}

void Traces::Index::assign(std::vector<std::pair<std::uint64_t, Node>> entries) {
  std::ranges::sort(entries);
  const unsigned bits = std::bit_width(entries.size()) + 1;
  shift_ = 64 - bits;
  buckets_.resize((std::size_t{1} << bits) + 1);
  for (const auto& [key, node] : entries) {
    keys_.push_back(key);
    nodes_.push_back(node);
    ++buckets_[(key >> shift_) + 1];
  }
  std::partial_sum(buckets_.begin(), buckets_.end(), buckets_.begin());
}

std::span<const Node> Traces::Index::operator[](std::uint64_t key) const {
  const std::size_t bucket = key >> shift_;
  const auto found = std::ranges::equal_range(keys_.begin() + buckets_[bucket],
                                              keys_.begin() + buckets_[bucket + 1], key);
  return std::span(nodes_).subspan(found.begin() - keys_.begin(), found.size());
}

Traces::Traces(const Circuit& circuit, const Miter& miter, Budget& budget)
    : circuit_(circuit),
      budget_(budget),
      searched_(circuit.size()),
      traces_(circuit.inputs().size() + 1),
      levels_(traces_.size()) {
  Rng random(budget.spent());
  const std::vector<bool> negated = read_mostly_negated(circuit);
  for (std::size_t input = 0; input + 1 < traces_.size(); ++input) {
    Trace& values = traces_[input + 1];
    for (Word& word : values) word = random.word();
    // Long carries and the top bits of a product need many ones or many zeros.
    for (std::size_t w = 0; w < values.size(); w += 8) {
      values[w + 1] = random.sparse(3);
      values[w + 2] = ~random.sparse(3);
      values[w + 3] = ~random.sparse(2);
    }
    values = negated_if(values, negated[input + 1]);
    for (std::size_t w = 1; w <= std::min(learned_words, miter.learned.size()); ++w)
      values[values.size() - w] = miter.learned[miter.learned.size() - w][input];
  }
  traces_.reserve(searched_);
  catch_up();
  std::vector<std::pair<std::uint64_t, Node>> entries;
  entries.reserve(searched_);
  for (Node node = 0; node < searched_; ++node) entries.emplace_back(traces_[node].key(), node);
  budget.spend(work_per_lookup * searched_);
  by_value_.assign(std::move(entries));
}

void Traces::catch_up() {
  for (auto node = static_cast<Node>(traces_.size()); node < circuit_.size(); ++node) {
    budget_.spend(50);
    const auto [left, right] = circuit_.gate(node);
    traces_.push_back(majority(negated_if(traces_[left.node()], left.negated()),
                               negated_if(traces_[right.node()], right.negated()), {}));
    levels_.push_back(1 + std::max(levels_[left.node()], levels_[right.node()]));
  }
}

Trace Traces::operator[](Signal signal) {
  catch_up();
  budget_.spend(10);
  return negated_if(traces_[signal.node()], signal.negated());
}

bool Traces::is_majority(Signal signal, const std::array<Signal, 3>& of) {
  catch_up();
  for (std::size_t w = 0; w < Trace().size(); ++w) {
    budget_.spend(5);
    const auto word = [&](Signal s) { return traces_[s.node()][w] ^ all_if(s.negated()); };
    if (word(signal) != ((word(of[0]) & word(of[1])) | (word(of[2]) & (word(of[0]) | word(of[1])))))
      return false;
  }
  return true;
}

unsigned Traces::level(Signal signal) {
  catch_up();
  return levels_[signal.node()];
}

std::span<const Node> Traces::nodes_like(const Trace& trace) {
  budget_.spend(work_per_lookup);
  return by_value_[trace.key()];
}

std::span<const Node> Traces::gates_adding_to(const Trace& trace) {
  if (by_fanins_.empty()) {
    std::vector<std::pair<std::uint64_t, Node>> entries;
    for (Node node = 0; node < searched_; ++node) {
      if (!circuit_.is_gate(node)) continue;
      const auto [left, right] = circuit_.gate(node);
      entries.emplace_back((traces_[left.node()] ^ traces_[right.node()]).key(), node);
    }
    budget_.spend(work_per_lookup * searched_);
    by_fanins_.assign(std::move(entries));
  }
  budget_.spend(work_per_lookup);
  return by_fanins_[trace.key()];
}

}  // namespace boolmatch::prove
