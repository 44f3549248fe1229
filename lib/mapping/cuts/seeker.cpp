#include "mapping/cuts/seeker.hpp"

#include <algorithm>

#include "base/core/access.hpp"
#include "boolmatch/canonical.hpp"

namespace boolmatch::cuts {
namespace {

constexpr std::size_t most_steps_a_gate = std::size_t{1} << 18;
constexpr std::size_t most_inner_gates = 2000;
constexpr std::size_t most_verdicts_words = std::size_t{1} << 24;

using ForcedLimits = std::vector<std::array<std::uint8_t, 65>>;

/// Goes through the sets of up to 6 inputs. `cofactors` are those on the set so far that are not
/// constant, and `fixed` counts the others.
void add_subsets(const std::vector<TruthTable>& cofactors, std::array<unsigned, 2> fixed,
                 unsigned size, unsigned first, ForcedLimits& limits) {
  for (unsigned v = 0; v < 2; ++v) {
    for (unsigned zeros = 0; zeros <= fixed[v]; ++zeros) {
      limits[size][zeros] = std::max<unsigned>(limits[size][zeros], fixed[1 - v] + 1);
    }
  }
  if (size + 1 == limits.size()) return;
  for (unsigned input = first; !cofactors.empty() && input < cofactors.front().inputs(); ++input) {
    std::vector<TruthTable> halves;
    std::array<unsigned, 2> more = {2 * fixed[0], 2 * fixed[1]};
    for (const TruthTable& table : cofactors) {
      for (const bool value : {false, true}) {
        const std::size_t ones = halves.emplace_back(table.cofactor(input, value)).count_ones();
        if (ones % table.size() != 0) continue;
        ++more[ones != 0];
        halves.pop_back();
      }
    }
    add_subsets(halves, more, size + 1, input + 1, limits);
  }
}

}  // namespace

Seeker::Seeker(const Circuit& circuit, const std::vector<bool>& eligible, const TruthTable& wanted,
               const Deadline& deadline)
    : circuit_(circuit),
      eligible_(eligible),
      deadline_(deadline),
      size_(wanted.inputs()),
      ones_(wanted.count_ones()),
      form_(canonical_form(wanted).form[0]),
      // Wide tables have too many sets of 6 inputs.
      most_forced_(1 + std::min(size_ - 1, size_ <= 12 ? word_inputs : 3)),
      paths_(circuit),
      forced_(circuit.size()),
      row_(circuit.size()) {
  add_subsets({wanted}, {}, 0, 0, most_forced_);
}

bool Seeker::seek(Node root, std::vector<Cut>& found) {
  found_ = &found;
  steps_ = 0;
  inner_ = {root};
  frontiers_ = {circuit_.gate(root).left.node(), circuit_.gate(root).right.node()};
  step(0);
  return steps_ < most_steps_a_gate;
}

/// The frontier starts at `begin`.
void Seeker::step(std::size_t begin) {
  const std::size_t end = frontiers_.size();
  const std::size_t room = size_ - leaves_.size();
  if (begin == end) return room == 0 ? conclude() : void();
  if (inner_.size() > most_inner_gates) steps_ = most_steps_a_gate;
  if (room == 0 || ++steps_ >= most_steps_a_gate) return;
  if (steps_ % 1024 == 1) deadline_.check();
  if (end - begin > room && paths_.exceed(std::span(frontiers_).subspan(begin), room)) return;

  const Node node = frontiers_.back();
  if (eligible_[node]) {
    frontiers_.pop_back();
    leaves_.push_back(node);
    if (!forces_too_much()) step(begin);
    leaves_.pop_back();
    frontiers_.push_back(node);
  }
  if (!circuit_.is_gate(node)) return;
  const std::array fanins = {circuit_.gate(node).left.node(), circuit_.gate(node).right.node()};
  frontiers_.resize(2 * end - begin + 1);
  Node* const stack = frontiers_.data();
  frontiers_.resize(
      std::set_union(stack + begin, stack + end - 1, fanins.begin(), fanins.end(), stack + end) -
      stack);
  inner_.push_back(node);
  step(end);
  inner_.pop_back();
  frontiers_.resize(end);
}

bool Seeker::forces_too_much() {
  const std::size_t count = leaves_.size();
  if (count >= most_forced_.size()) return false;
  const auto of = [&](Signal signal) {
    // All nodes from the last leaf up have been decided, and none below it.
    const Forced forced = signal.node() < leaves_.back() ? Forced{} : forced_[signal.node()];
    return signal.negated() ? Forced{forced[1], forced[0]} : forced;
  };
  forced_[leaves_.back()] = {~literal_word[count - 1], literal_word[count - 1]};
  for (std::size_t at = inner_.size(); at-- > 0;) {
    const Forced left = of(circuit_.gate(inner_[at]).left);
    const Forced right = of(circuit_.gate(inner_[at]).right);
    forced_[inner_[at]] = {left[0] | right[0], left[1] & right[1]};
  }
  const auto [zeros, ones] = forced_[inner_.front()];
  return std::popcount(ones & used_bits(count)) >=
         most_forced_[count][std::popcount(zeros & used_bits(count))];
}

void Seeker::conclude() {
  Cut cut{{size_}, TruthTable(size_)};
  for (unsigned i = 0; i < size_; ++i) {
    const Node leaf = cut.leaves.nodes[i] = leaves_[size_ - 1 - i];
    cut.leaves.digest |= std::uint64_t{1} << (leaf % 64);
    row_[leaf] = i;
  }
  const std::size_t words = word_count(size_);
  values_.resize((size_ + inner_.size()) * words);
  for (unsigned i = 0; i < size_; ++i) {
    for (std::size_t w = 0; w < words; ++w) {
      values_[i * words + w] =
          i < word_inputs ? literal_word[i] : all_if(contains(w, i - word_inputs));
    }
  }
  for (std::size_t at = inner_.size(), row = size_; at-- > 0; ++row) {
    const auto [left, right] = circuit_.gate(inner_[at]);
    row_[inner_[at]] = row;
    for (std::size_t w = 0; w < words; ++w) {
      values_[row * words + w] =
          (values_[row_[left.node()] * words + w] ^ all_if(left.negated())) &
          (values_[row_[right.node()] * words + w] ^ all_if(right.negated()));
    }
  }
  std::ranges::transform(std::span(values_).last(words), writable_words(cut.table).begin(),
                         [this](Word word) { return word & used_bits(size_); });
  if (is_wanted(cut.table)) found_->push_back(std::move(cut));
}

bool Seeker::is_wanted(const TruthTable& table) {
  const std::size_t ones = table.count_ones();
  if (ones != ones_ && ones != table.size() - ones_) return false;
  if (verdicts_.size() * (word_count(size_) + 12) > most_verdicts_words) verdicts_.clear();
  const auto [verdict, added] = verdicts_.try_emplace(table);
  if (added) verdict->second = canonical_form(table).form[0] == form_;
  return verdict->second;
}

}  // namespace boolmatch::cuts
