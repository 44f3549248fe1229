#include "multiplexers.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace boolmatch::verifier {
namespace {

// A controlling node lies at most so many gates under both edges of so many pairs.
constexpr int control_depth = 5;
constexpr int controlled_pairs = 8;
constexpr std::size_t controls_tried = 8, controls_used = 3;

void collect_under(const Aig& gates, Edge edge, int depth, std::set<std::size_t>& nodes) {
  nodes.insert(node_of(edge));
  if (depth == 0 || node_of(edge) < gates.first_gate()) return;
  for (const Edge fanin : gates.fanins(node_of(edge)))
    collect_under(gates, fanin, depth - 1, nodes);
}

// The nodes that `wanted` marks, in each case: control c has bit c of the case's number.
// All cases of a node come before the next node, since the search for words goes by the order.
Miter cases_by(const Miter& miter, const std::vector<std::size_t>& controls,
               const std::vector<bool>& wanted) {
  Miter split{Aig(miter.gates.inputs())};
  std::vector images(std::size_t{1} << controls.size(), std::vector<Edge>(miter.gates.size()));
  for (std::size_t node = 0; node < miter.gates.size(); ++node) {
    const auto [a, b] = miter.gates.fanins(node);
    const std::size_t c = std::ranges::find(controls, node) - controls.begin();
    for (std::size_t n = 0; n < images.size(); ++n) {
      if (c < controls.size()) {
        images[n][node] = n >> c & 1;
      } else if (node < miter.gates.first_gate()) {
        images[n][node] = edge_to(node);
      } else if (wanted[node]) {
        images[n][node] = split.gates.conjoin(image_of(a, images[n]), image_of(b, images[n]));
      }
    }
  }
  for (const std::vector<Edge>& of_case : images) {
    for (const auto& [a, b] : miter.pairs)
      split.pairs.push_back({image_of(a, of_case), image_of(b, of_case)});
  }
  return split;
}

std::vector<bool> read_by(const Aig& gates, std::span<const std::array<Edge, 2>> pairs) {
  std::vector<Edge> roots;
  for (const auto& pair : pairs) roots.insert(roots.end(), pair.begin(), pair.end());
  return gates.cone(roots);
}

// Whether one value of the node cuts off much of the graph, and the cases add little to it.
bool controls_much(const Miter& miter, std::size_t node) {
  const std::size_t size = miter.gates.size();
  const Miter split = cases_by(miter, {node}, std::vector(size, true));
  bool cuts_off = false;
  for (const std::size_t first : {std::size_t{0}, miter.pairs.size()}) {
    const std::vector<bool> read =
        read_by(split.gates, std::span(split.pairs).subspan(first, miter.pairs.size()));
    cuts_off |= static_cast<std::size_t>(std::ranges::count(read, true)) < size * 3 / 4;
  }
  return cuts_off && split.gates.size() < size * 3 / 2;
}

}  // namespace

std::optional<Miter> split_into_cases(const Miter& miter, const Deadline& deadline) {
  std::map<std::size_t, int> pairs_over;
  for (const auto& [a, b] : miter.pairs) {
    std::array<std::set<std::size_t>, 2> under;
    collect_under(miter.gates, a, control_depth, under[0]);
    collect_under(miter.gates, b, control_depth, under[1]);
    for (const std::size_t node : under[0]) pairs_over[node] += under[1].contains(node) ? 1 : 0;
  }
  std::multimap<int, std::size_t, std::greater<>> ranking;
  for (const auto& [node, pairs] : pairs_over) {
    if (pairs >= controlled_pairs) ranking.emplace(pairs, node);
  }
  std::vector<std::size_t> controls;
  std::size_t tried = 0;
  for (const auto& [pairs, node] : ranking) {
    deadline.poll();
    if (tried++ == controls_tried || controls.size() == controls_used) break;
    if (controls_much(miter, node)) controls.push_back(node);
  }
  if (controls.empty()) return std::nullopt;
  const Miter split = cases_by(miter, controls, std::vector(miter.gates.size(), true));
  // Gates that no case reads would mislead the search.
  return cases_by(split, {}, read_by(split.gates, split.pairs));
}

}  // namespace boolmatch::verifier
