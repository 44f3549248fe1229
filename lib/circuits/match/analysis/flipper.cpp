#include "circuits/match/analysis/flipper.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace boolmatch::wide {
namespace {

/// How many of the coming inputs are searched for others that need a whole simulation.
constexpr std::size_t look_ahead = 32;

}  // namespace

Flipper::Flipper(const Net& net, Budget& budget)
    : net_(net),
      budget_(budget),
      simulator_(net.circuit(), net.outputs()),
      gates_(row_gates(net.circuit())),
      first_reader_(net.circuit().size() + 1),
      far_reaching_(net.inputs()),
      waiting_(net.circuit().size() / 64 + 1) {
  const auto each_wire = [&](auto visit) {
    for (const RowGate& gate : gates_) {
      visit(gate.left / 2, gate.row);
      visit(gate.right / 2, gate.row);
    }
    for (Pin k = 0; k < net.outputs().size(); ++k)
      visit(net.outputs()[k].node(), net.circuit().size() + k);
  };
  each_wire([&](Node from, Node) { ++first_reader_[from]; });
  std::partial_sum(first_reader_.begin(), first_reader_.end(), first_reader_.begin());
  readers_.resize(first_reader_.back());
  each_wire([&](Node from, Node to) { readers_[--first_reader_[from]] = to; });
}

const Block& Flipper::load(const Block& inputs) {
  budget_.spend(simulator_.cost() + 8 * inputs.size());
  rows_loaded_ = false;
  batch_.clear();
  return outputs_ = simulator_.run(inputs);
}

void Flipper::report(const Lanes& input, Pin output, const Lanes& moved) {
  const Lanes fall = moved & (outputs_[output] ^ input);
  changes_.push_back({moved ^ fall, fall, output});
}

const Block& Flipper::flipped_outputs(Pin input, std::span<const Pin> coming) {
  if (std::ranges::count(batch_, input) == 0) {
    batch_ = {input};
    for (const Pin next : coming.first(std::min(coming.size(), look_ahead))) {
      if (far_reaching_[next] && batch_.size() < simulator_.flips_at_once()) batch_.push_back(next);
    }
    batch_outputs_ = simulator_.run_flipping(batch_);
  }
  return batch_outputs_[std::ranges::find(batch_, input) - batch_.begin()];
}

std::span<const Change> Flipper::flip(Pin input, std::span<const Pin> coming) {
  changes_.clear();
  if (far_reaching_[input] || !follow_events(input)) {
    far_reaching_[input] = true;
    changes_.clear();
    const Block& flipped = flipped_outputs(input, coming);
    for (Pin k = 0; k < outputs_.size(); ++k) {
      const Lanes moved = flipped[k] ^ outputs_[k];
      if (moved.any()) report(simulator_.input(input), k, moved);
    }
    budget_.spend(simulator_.cost());
  }
  budget_.spend(50 * changes_.size());
  return changes_;
}

/// Recomputes only the gates whose fanins moved. Gives up if those are too many.
bool Flipper::follow_events(Pin input) {
  const Circuit& circuit = net_.circuit();
  if (!std::exchange(rows_loaded_, true)) {
    rows_.resize(circuit.size());
    for (Pin i = 0; i < net_.inputs(); ++i) rows_[i + 1] = simulator_.input(i);
    simulate_gates(gates_, rows_.front().data(), block_words);
    budget_.spend(4 * rows_.size());
  }
  std::size_t scheduled = 0;
  const auto assign = [&](Node node, const Lanes& value) {
    const Lanes moved = value ^ rows_[node];
    if (!moved.any()) return;
    touched_.push_back(node);
    saved_.push_back(std::exchange(rows_[node], value));
    for (std::uint32_t at = first_reader_[node]; at < first_reader_[node + 1]; ++at) {
      const Node reader = readers_[at];
      if (reader >= circuit.size()) {
        report(simulator_.input(input), reader - circuit.size(), moved);
      } else {
        waiting_[reader / 64] |= Word{1} << reader % 64;
        ++scheduled;
      }
    }
  };
  const auto value = [&](Signal s) { return rows_[s.node()].negated_if(s.negated()); };
  const std::size_t most = simulator_.cost() / 16;
  assign(input + 1, value(!input_signal(input)));
  for (std::size_t w = 0; w < waiting_.size(); ++w) {
    while (waiting_[w] != 0 && scheduled <= most) {
      const auto node =
          static_cast<Node>(64 * w) + static_cast<Node>(std::countr_zero(waiting_[w]));
      waiting_[w] &= waiting_[w] - 1;
      assign(node, value(circuit.gate(node).left) & value(circuit.gate(node).right));
    }
    waiting_[w] = 0;
  }
  for (std::size_t at = 0; at < touched_.size(); ++at) rows_[touched_[at]] = saved_[at];
  touched_.clear();
  saved_.clear();
  budget_.spend(30 + waiting_.size() + 16 * scheduled);
  return scheduled <= most;
}

}  // namespace boolmatch::wide
