#include "circuits/match/structural/landmarks.hpp"

#include "circuits/match/analysis/justify.hpp"

namespace boolmatch::wide {
namespace {

/// Each node's values. Half of the lanes go to the gates that the others seldom wake.
std::vector<Trace> draw_traces(const Net& g, std::span<const Assignment> points, Rng& random,
                               Worker& worker) {
  constexpr std::size_t batch = 32;
  std::vector<Trace> traces(g.circuit().size());
  const auto set_lane = [&](std::size_t lane, const Assignment& point) {
    for (Pin i = 0; i < g.inputs(); ++i) {
      Word& word = traces[i + 1][lane / 64];
      word = (word & ~(Word{1} << lane % 64)) | Word{point[i]} << lane % 64;
    }
  };
  for (Pin i = 0; i < g.inputs(); ++i) {
    for (Word& word : traces[i + 1]) word = random.word();
  }
  points = points.last(std::min(points.size(), batch));
  for (std::size_t lane = 0; lane < points.size(); ++lane) set_lane(lane, points[lane]);

  const std::vector<RowGate> gates = row_gates(g.circuit());
  for (std::size_t first = trace_lanes / 2;; first += batch) {
    worker.spend(20 * traces.size());
    simulate_gates(gates, traces.front().data(), trace_lanes / 64);
    std::vector<Signal> asleep;
    for (const RowGate& gate : gates) {
      const Trace& trace = traces[gate.row];
      if (trace.minority() < 5)
        asleep.push_back(Signal(gate.row).negated_if(2 * trace.count() > trace_lanes));
    }
    if (first == trace_lanes || asleep.empty()) return traces;
    for (std::size_t lane = first; lane < first + batch; ++lane)
      set_lane(lane, justify(g.circuit(), asleep, 100 + asleep.size() / 4, random, worker));
  }
}

}  // namespace

Landmarks::Landmarks(const Net& g, const Layout& layout, std::span<const Assignment> points,
                     Rng& random, Worker& worker)
    : marks_(std::bit_ceil(4 * std::size_t{g.circuit().size()})),
      shift_(64 - static_cast<unsigned>(std::countr_zero(marks_.size()))) {
  const auto enter = [&](std::uint64_t key, Node node, std::uint8_t uses) {
    Mark& mark = marks_[slot(key)];
    if (mark.node == 0)
      mark = {key, node, 0,
              static_cast<std::uint8_t>(std::min<std::size_t>(layout.width(node), 8))};
    mark.uses |= uses;
  };
  const std::vector<Trace> traces = draw_traces(g, points, random, worker);
  inputs_.assign(traces.begin(), traces.begin() + static_cast<std::ptrdiff_t>(g.inputs()) + 1);
  worker.spend(60 * traces.size());
  std::vector<Trace> reaches(traces.size());
  for (Node node = 1; node < traces.size(); ++node) {
    const Trace& trace = traces[node];
    if (trace.telling()) enter(key_of(trace), node, layout.uses(node, trace.first()));
    if (!g.circuit().is_gate(node)) {
      reaches[node] = reach_of(node);
      continue;
    }
    const auto [left, right] = g.circuit().gate(node);
    reaches[node] = reaches[left.node()] | reaches[right.node()];
    if (layout.lasts(node)) enter(~reaches[node].hash(), node, layout.uses(node));
  }
}

}  // namespace boolmatch::wide
