#include "circuits/match/analysis/dependence.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "circuits/prove/encoder.hpp"

namespace boolmatch::wide {
namespace {

/// For one question. If each answer counts, it gets more, and a few may fail.
constexpr std::uint64_t least_conflicts = 100;
constexpr unsigned most_failures = 12;
/// The solver's assignments are simulated in batches, since one block holds several.
constexpr std::size_t points_per_batch = 4;

bool wanted(const Dependence::Edge& edge, std::size_t direction, Dependence::Known goal) {
  if (goal == Dependence::Known::supports && edge.real()) return false;
  return !edge.seen[direction] && !edge.impossible[direction];
}

/// The roots with the input at 0, then with it at 1. What the input does not reach is shared.
Circuit cofactors(const Circuit& circuit, Pin input, std::vector<Signal>& roots) {
  Circuit result = with_inputs(circuit.inputs().size());
  const std::vector<bool> live = circuit.cone(roots);
  std::vector<std::array<Signal, 2>> copies(circuit.size());
  const auto copy_of = [&](Signal s, std::size_t value) {
    return copies[s.node()][value].negated_if(s.negated());
  };
  for (Node node = 0; node < circuit.size(); ++node) {
    if (!circuit.is_gate(node)) {
      copies[node] = {Signal(node), Signal(node)};
      if (node == input + 1) copies[node] = {Signal::constant(false), Signal::constant(true)};
    } else if (live[node]) {
      const auto [left, right] = circuit.gate(node);
      for (const std::size_t value : {0, 1})
        copies[node][value] = result.both(copy_of(left, value), copy_of(right, value));
    }
  }
  std::vector<Signal> pairs;
  for (const Signal root : roots) pairs.insert(pairs.end(), {copy_of(root, 0), copy_of(root, 1)});
  roots = std::move(pairs);
  return result;
}

}  // namespace

Dependence::Dependence(const Net& net, Worker& worker)
    : net_(net),
      worker_(worker),
      flipper_(net, *share_),
      edges_(net.inputs()),
      supports_(net.supports(worker)),
      seen_inputs_(supports_.size()),
      latest_(net.inputs()) {
  for (Pin k = 0; k < supports_.size(); ++k) {
    for (const Pin i : supports_[k]) edges_[i].push_back({k});
  }
}

const Block& Dependence::load_alone(Block inputs) {
  loaded_ = std::make_shared<const Block>(std::move(inputs));
  return flipper_.load(*loaded_);
}

std::span<const Change> Dependence::flip_alone(Pin input, std::span<const Pin> coming) {
  const std::span<const Change> changes = flipper_.flip(input, coming);
  if (changes.empty()) return changes;
  const auto witness = [&](const Change& change) {
    const std::size_t lane = (change.rise ^ change.fall).find(random_.below(block_lanes));
    return Witness{loaded_, static_cast<std::uint32_t>(lane), change.output};
  };
  for (const Change& change : changes) {
    Edge& edge = *std::ranges::lower_bound(edges_[input], change.output, {}, &Edge::output);
    if (!edge.witness) {
      edge.witness = witness(change);
      ++seen_inputs_[change.output];
    }
    edge.hits += std::min((change.rise ^ change.fall).count(), ~edge.hits);
    edge.seen = {edge.seen[0] || change.rise.any(), edge.seen[1] || change.fall.any()};
  }
  if (!latest_[input]) ++witnessed_inputs_;
  latest_[input] = witness(changes[random_.below(changes.size())]);
  return changes;
}

const Dependence::Edge* Dependence::edge(Pin input, Pin output) const {
  const auto at = std::ranges::lower_bound(edges_[input], output, {}, &Edge::output);
  return at != edges_[input].end() && at->output == output ? &*at : nullptr;
}

bool Dependence::unused(Pin input) const {
  return std::ranges::all_of(edges_[input], &Edge::absent);
}

bool Dependence::unresolved(Pin input, Known goal) const {
  worker_.spend(5 + edges_[input].size());
  return std::ranges::any_of(edges_[input], [&](const Edge& edge) {
    return wanted(edge, 0, goal) || wanted(edge, 1, goal);
  });
}

bool Dependence::resolve(Known goal, const Quota& quota) {
  if (known_ >= goal) return true;
  Pins all(edges_.size());
  std::iota(all.begin(), all.end(), Pin{0});
  if (witnessed_inputs_ == 0) explore({}, goal, all);
  const Work start = worker_.spent();
  const Work allowed = quota.left();
  std::size_t asked = 0;
  // Each call starts where the last one stopped, so that one hard input does not hold up the rest.
  for (std::size_t turn = 0; turn < edges_.size(); ++turn) {
    next_input_ = static_cast<Pin>((next_input_ + 1) % edges_.size());
    if (!unresolved(next_input_, goal)) continue;
    if (quota.exhausted() || !ask_solver(next_input_, goal, quota, all)) return false;
    // At this rate the end is out of reach, so the rest of the quota is saved.
    const Work taken = worker_.spent() - start;
    if (!std::has_single_bit(++asked) || taken < allowed / 4) continue;
    Work left = 0;
    for (Pin i = 0; i < edges_.size(); ++i) left += unresolved(i, goal) ? 1 : 0;
    if (taken / asked * left > 8 * allowed) return false;
  }
  known_ = goal;
  return true;
}

bool Dependence::resolve(std::span<const Pin> inputs, const Quota& quota) {
  bool all = true;
  for (const Pin input : inputs) {
    if (unresolved(input, Known::directions) &&
        (quota.exhausted() || !ask_solver(input, Known::directions, quota, inputs)))
      all = false;
  }
  return all;
}

/// Flips those of the inputs that are unresolved at these points and near them, or at random points
/// if there are none.
void Dependence::explore(const std::vector<Assignment>& points, Known goal,
                         std::span<const Pin> inputs) {
  Block block(edges_.size());
  for (Pin i = 0; i < block.size(); ++i) {
    if (points.empty()) block[i] = Lanes::around(false, 1, random_);
    for (std::size_t w = 0; w < block_words && !points.empty(); ++w)
      block[i][w] = all_if(points[w % points.size()][i]);
  }
  // The first lane of each word keeps its point, and the others differ in one input or a few.
  for (std::size_t lane = 0; lane < block_lanes && !points.empty(); ++lane) {
    for (std::size_t flips = (lane % 64 + 39) / 40 + lane % 64 / 56 * 4; flips > 0; --flips) {
      Lanes& lanes = block[random_.below(block.size())];
      lanes.set(lane, !lanes.bit(lane));
    }
  }
  worker_.spend(100 * block.size());
  load(std::move(block));
  for (const Pin i : inputs) {
    if (unresolved(i, goal)) flip(i);
  }
}

bool Dependence::ask_solver(Pin input, Known goal, const Quota& quota, std::span<const Pin> peers) {
  std::vector<Edge*> open;
  std::vector<Signal> roots;
  for (Edge& edge : edges_[input]) {
    if (!wanted(edge, 0, goal) && !wanted(edge, 1, goal)) continue;
    open.push_back(&edge);
    roots.push_back(net_.outputs()[edge.output]);
  }
  const Circuit circuit = cofactors(net_.circuit(), input, roots);
  worker_.spend(5 * Work{net_.circuit().size()} + 60 * Work{circuit.size()});
  sat::Solver solver(worker_);
  sat::Encoder encoder(circuit, solver);
  struct Move {
    Edge* edge;
    std::size_t direction;
    sat::Literal literal;
  };
  std::vector<Move> moves;
  for (std::size_t at = 0; at < open.size(); ++at) {
    for (const std::size_t direction : {0, 1}) {
      if (!wanted(*open[at], direction, goal)) continue;
      const sat::Literal before = encoder.literal(roots[2 * at + direction]);
      const sat::Literal after = encoder.literal(roots[2 * at + 1 - direction]);
      moves.push_back({open[at], direction, solver.both(-before, after)});
    }
  }

  // The narrowest outputs are the easiest, and are asked first.
  std::ranges::stable_sort(moves, std::greater(),
                           [&](const Move& move) { return supports_[move.edge->output].size(); });
  std::vector<Assignment> points;
  // All moves are asked for at once. If that is too hard and each one counts, they go one by one.
  const bool each_counts = peers.size() < edges_.size();
  const std::uint64_t conflicts = (each_counts ? 2 : 1) * least_conflicts +
                                  solver.conflicts_for(quota.left()) / (each_counts ? 256 : 16);
  unsigned failures = 0;
  while (!moves.empty() && failures < (each_counts ? most_failures : 1) && !quota.exhausted()) {
    const auto asked = failures > 0 ? moves.end() - 1 : moves.begin();
    std::vector<sat::Literal> some_move = {-solver.variable()};
    for (auto move = asked; move != moves.end(); ++move) some_move.push_back(move->literal);
    solver.add(some_move);

    const sat::Answer answer = solver.solve(-some_move.front(), conflicts);
    if (answer == sat::Answer::satisfiable) {
      Assignment& point = points.emplace_back(edges_.size());
      for (Pin i = 0; i < point.size(); ++i) point[i] = random_.coin();
      encoder.read_model(point);
      std::erase_if(moves, [&](const Move& move) { return solver.value(move.literal); });
    } else if (answer == sat::Answer::unsatisfiable) {
      for (auto move = asked; move != moves.end(); ++move) {
        move->edge->impossible[move->direction] = true;
        if (move->edge->absent()) std::erase(supports_[move->edge->output], input);
      }
      moves.erase(asked, moves.end());
    } else if (failures++ > 0) {
      moves.pop_back();
    }
    solver.add({some_move.front()});
    if (points.size() == points_per_batch) explore(std::exchange(points, {}), goal, peers);
    std::erase_if(moves,
                  [&](const Move& move) { return !wanted(*move.edge, move.direction, goal); });
  }
  if (!points.empty()) explore(points, goal, peers);
  return !unresolved(input, goal);
}

Profile Dependence::profile(Known level) const {
  Profile result(net_);
  for (Pin i = 0; i < edges_.size(); ++i) {
    worker_.spend(20 * edges_[i].size());
    for (const Edge& edge : edges_[i]) {
      if (level != Known::cones && !edge.real()) continue;
      const bool any = level != Known::directions;
      result.add(i, edge.output, any || edge.seen[0] ? 1 : 0, any || edge.seen[1] ? 1 : 0);
    }
  }
  return result;
}

}  // namespace boolmatch::wide
