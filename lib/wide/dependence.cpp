#include "wide/dependence.hpp"

#include <algorithm>

#include "sat/encoder.hpp"

namespace boolmatch::wide {
namespace {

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

Dependence::Dependence(const Net& net, Effort& effort)
    : net_(net),
      effort_(effort),
      flipper_(net, effort),
      edges_(net.inputs()),
      supports_(net.supports(effort)),
      seen_inputs_(supports_.size()),
      latest_(net.inputs()) {
  for (Pin k = 0; k < supports_.size(); ++k) {
    for (const Pin i : supports_[k]) edges_[i].push_back({k});
  }
}

const Block& Dependence::load(Block inputs) {
  loaded_ = std::make_shared<const Block>(std::move(inputs));
  return flipper_.load(*loaded_);
}

std::span<const Change> Dependence::flip(Pin input) {
  const std::span<const Change> changes = flipper_.flip(input);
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
  effort_.spend(5 + edges_[input].size());
  return std::ranges::any_of(edges_[input], [&](const Edge& edge) {
    return wanted(edge, 0, goal) || wanted(edge, 1, goal);
  });
}

bool Dependence::resolve(Known goal, const Budget& budget) {
  if (known_ >= goal) return true;
  if (witnessed_inputs_ == 0) explore({}, goal);
  // Each call starts where the last one stopped, so that one hard input does not hold up the rest.
  for (std::size_t turn = 0; turn < edges_.size(); ++turn) {
    next_input_ = static_cast<Pin>((next_input_ + 1) % edges_.size());
    if (!unresolved(next_input_, goal)) continue;
    if (budget.exhausted() || !ask_solver(next_input_, goal, budget)) return false;
  }
  known_ = goal;
  return true;
}

/// Flips the unresolved inputs at these points and near them, or at random points if there are
/// none.
void Dependence::explore(const std::vector<Point>& points, Known goal) {
  Block block(edges_.size());
  for (Pin i = 0; i < block.size(); ++i) {
    for (std::size_t w = 0; w < block_words; ++w) {
      block[i][w] = random_.sparse(points.empty() ? 1 : 3 + w % 4);
    }
    if (points.empty()) continue;
    block[i][0] &= ~used_bits(3);
    Word centres = 0;
    for (std::size_t lane = 0; lane < 8; ++lane)
      centres |= Word{points[lane % points.size()][i]} << lane;
    for (Word& word : block[i]) word ^= centres * 0x0101010101010101;
  }
  effort_.spend(100 * block.size());
  load(std::move(block));
  for (Pin i = 0; i < edges_.size(); ++i) {
    if (unresolved(i, goal)) flip(i);
  }
}

bool Dependence::ask_solver(Pin input, Known goal, const Budget& budget) {
  std::vector<Edge*> open;
  std::vector<Signal> roots;
  for (Edge& edge : edges_[input]) {
    if (!wanted(edge, 0, goal) && !wanted(edge, 1, goal)) continue;
    open.push_back(&edge);
    roots.push_back(net_.outputs()[edge.output]);
  }
  const Circuit circuit = cofactors(net_.circuit(), input, roots);
  effort_.spend(5 * Work{net_.circuit().size()} + 60 * Work{circuit.size()});
  sat::Solver solver(effort_.deadline());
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

  std::vector<Point> points;
  sat::Answer answer = sat::Answer::satisfiable;
  while (!moves.empty() && answer == sat::Answer::satisfiable && !budget.exhausted()) {
    std::vector<sat::Literal> some_move = {-solver.variable()};
    for (const Move& move : moves) some_move.push_back(move.literal);
    solver.add(some_move);
    answer = effort_.solve(solver, -some_move.front(), budget.conflicts());
    if (answer == sat::Answer::satisfiable) {
      Point& point = points.emplace_back(edges_.size());
      for (Pin i = 0; i < point.size(); ++i) point[i] = random_.coin();
      for (const Node source : encoder.sources())
        point[source - 1] = solver.value(encoder.literal(Signal(source)));
      std::erase_if(moves, [&](const Move& move) { return solver.value(move.literal); });
    } else if (answer == sat::Answer::unsatisfiable) {
      for (const auto& [edge, direction, literal] : moves) {
        edge->impossible[direction] = true;
        if (edge->absent()) std::erase(supports_[edge->output], input);
      }
      moves.clear();
    }
    solver.add({some_move.front()});
    if (points.size() == 4) explore(std::exchange(points, {}), goal);
    std::erase_if(moves,
                  [&](const Move& move) { return !wanted(*move.edge, move.direction, goal); });
  }
  if (!points.empty()) explore(points, goal);
  return !unresolved(input, goal);
}

Profile Dependence::profile(Known level) const {
  Profile result(net_);
  for (Pin i = 0; i < edges_.size(); ++i) {
    effort_.spend(20 * edges_[i].size());
    for (const Edge& edge : edges_[i]) {
      if (level != Known::cones && !edge.real()) continue;
      const bool any = level != Known::directions;
      result.add(i, edge.output, any || edge.seen[0] ? 1 : 0, any || edge.seen[1] ? 1 : 0);
    }
  }
  return result;
}

}  // namespace boolmatch::wide
