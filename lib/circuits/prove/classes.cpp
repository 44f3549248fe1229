#include "circuits/prove/classes.hpp"

#include <algorithm>
#include <bit>

namespace boolmatch::prove {

Classes::Classes(Miter& miter, Budget& budget)
    : miter_(miter),
      budget_(budget),
      gates_(row_gates(miter.circuit)),
      rows_(miter.circuit.size() * block_words),
      keys_(miter.circuit.size()),
      active_words_(miter.circuit.size()),
      class_of_(miter.circuit.size()) {
  const std::size_t inputs = miter.circuit.inputs().size();
  for (const Block& block : miter.patterns) {
    for (std::size_t i = 0; i < inputs; ++i)
      std::ranges::copy(block[i], &rows_[(i + 1) * block_words]);
    absorb(block_words);
  }
  for (std::size_t at = 0; at < miter.learned.size(); ++at) {
    for (std::size_t i = 0; i < inputs; ++i) {
      rows_[(i + 1) * block_words + at % block_words] = miter.learned[at][i];
    }
    if ((at + 1) % block_words == 0 || at + 1 == miter.learned.size()) absorb(block_words);
  }

  std::vector<std::pair<std::uint64_t, Node>> order;
  order.reserve(keys_.size());
  for (Node node = 0; node < keys_.size(); ++node) order.emplace_back(keys_[node], node);
  std::ranges::sort(order);
  budget_.spend(100 * order.size());
  // Class 0 stands for every class of one node.
  members_.emplace_back();
  for (std::size_t at = 1; at < order.size(); ++at) {
    if (order[at].first != order[at - 1].first) continue;
    std::uint32_t& before = class_of_[order[at - 1].second];
    if (before == 0) {
      before = static_cast<std::uint32_t>(members_.size());
      members_.emplace_back();
    }
    class_of_[order[at].second] = before;
  }
}

void Classes::absorb(std::size_t words) {
  budget_.spend(keys_.size() * (4 + 2 * words));
  simulate_gates(gates_, rows_.data(), words);
  if (first_value_.empty()) {
    for (std::size_t node = 0; node < keys_.size(); ++node)
      first_value_.push_back(rows_[node * words] & 1);
  }
  for (std::size_t node = 0; node < keys_.size(); ++node) {
    std::uint64_t key = keys_[node];
    unsigned active = active_words_[node];
    for (std::size_t w = 0; w < words; ++w) {
      const Word word = rows_[node * words + w];
      key = (std::rotl(key, 29) ^ word ^ all_if(first_value_[node] != 0)) * 0x9e3779b97f4a7c15;
      key ^= key >> 32;
      active += word + 1 > 1 ? 1 : 0;
    }
    keys_[node] = key;
    active_words_[node] = static_cast<std::uint8_t>(std::min(active, 200U));
  }

  for (Claim& claim : miter_.claims) {
    for (std::size_t w = 0; w < words && claim.status == Claim::Status::open; ++w) {
      const Word wrong = rows_[claim.a.node() * words + w] ^ rows_[claim.b.node() * words + w] ^
                         all_if(claim.a.negated() != claim.b.negated());
      if (wrong == 0) continue;
      claim.status = Claim::Status::refuted;
      for (std::size_t i = 0; i < miter_.circuit.inputs().size(); ++i) {
        claim.counterexample.push_back(
            (rows_[(i + 1) * words + w] >> std::countr_zero(wrong) & 1) != 0);
      }
    }
  }
}

void Classes::refine(const std::vector<Word>& patterns) {
  std::ranges::copy(patterns, rows_.begin() + 1);
  absorb(1);
  miter_.learned.push_back(patterns);
}

void Classes::enlist(Node node) {
  if (class_of_[node] != 0) members_[class_of_[node]].push_back(node);
}

std::vector<Signal> Classes::partners(Node node, std::size_t most) {
  constexpr std::size_t longest_scan = 20'000;
  const std::vector<Node>& members = members_[class_of_[node]];
  const std::size_t scan = std::min(members.size(), longest_scan);
  budget_.spend(scan);
  std::vector<Signal> found;
  const auto offer = [&](Node other) {
    if (keys_[other] != keys_[node]) return;
    const Signal partner = Signal(other).negated_if(first_value_[other] != first_value_[node]);
    if (found.empty() || found.front() != partner) found.push_back(partner);
  };
  for (std::size_t at = 0; at < scan && found.empty(); ++at) offer(members[at]);
  if (found.empty() && scan == members.size()) return found;
  for (std::size_t at = 1; at <= scan && found.size() < most; ++at)
    offer(members[members.size() - at]);
  return found;
}

std::size_t Classes::lone_gates() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(gates_, [&](const RowGate& gate) { return is_lone(gate.row); }));
}

}  // namespace boolmatch::prove
