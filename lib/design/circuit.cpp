#include "design/circuit.hpp"

#include <algorithm>
#include <bit>

#include "core/access.hpp"

namespace boolmatch {

Signal Graph::add_source() {
  gates_.emplace_back();
  return Signal(size() - 1);
}

Signal Graph::both(Signal a, Signal b) {
  if (a.node() > b.node()) std::swap(a, b);
  if (a == Signal::constant(false) || a == !b) return Signal::constant(false);
  if (a == Signal::constant(true) || a == b) return b;
  gates_.push_back({a, b});
  return Signal(size() - 1);
}

Signal Graph::choose(Signal condition, Signal then, Signal otherwise) {
  const Signal taken = both(condition, then);
  return either(taken, both(!condition, otherwise));
}

Signal Graph::all_of(std::vector<Signal> signals) {
  if (signals.empty()) return Signal::constant(true);
  for (std::size_t at = 0; at + 1 < signals.size(); at += 2) {
    signals.push_back(both(signals[at], signals[at + 1]));
  }
  return signals.back();
}

std::vector<bool> Graph::cone(std::span<const Signal> roots) const {
  std::vector<bool> inside(size());
  for (const Signal root : roots) inside[root.node()] = true;
  for (Node node = size(); node-- > 0;) {
    if (!inside[node] || !is_gate(node)) continue;
    inside[gates_[node].left.node()] = true;
    inside[gates_[node].right.node()] = true;
  }
  return inside;
}

std::vector<TruthTable> Graph::tables(std::span<const Signal> roots,
                                      std::span<const Node> sources) const {
  const auto inputs = static_cast<unsigned>(sources.size());
  const std::vector<bool> inside = cone(roots);
  std::vector<Node> gates;
  std::vector<Node> slot(size());
  Node slots = 1;
  for (const Node source : sources) slot[source] = slots++;
  for (Node node = 0; node < size(); ++node) {
    if (!inside[node] || !is_gate(node)) continue;
    gates.push_back(node);
    slot[node] = slots++;
  }

  // A block of words at a time, so that memory does not grow with the width.
  constexpr std::size_t buffer_words = std::size_t{1} << 20;
  const std::size_t block = std::min(
      word_count(inputs), std::clamp<std::size_t>(std::bit_floor(buffer_words / slots), 1, 32));
  std::vector<Word> values(slots * block);
  const auto words_of = [&](Node node) { return values.data() + slot[node] * block; };

  std::vector<TruthTable> result(roots.size(), TruthTable(inputs));
  for (std::size_t first = 0; first < word_count(inputs); first += block) {
    for (unsigned i = 0; i < inputs; ++i) {
      for (std::size_t w = 0; w < block; ++w) {
        words_of(sources[i])[w] =
            i < word_inputs ? literal_word[i] : all_if(contains(first + w, i - word_inputs));
      }
    }
    for (const Node node : gates) {
      const auto [left, right] = gates_[node];
      const Word* a = words_of(left.node());
      const Word* b = words_of(right.node());
      Word* out = words_of(node);
      for (std::size_t w = 0; w < block; ++w) {
        out[w] = (a[w] ^ all_if(left.negated())) & (b[w] ^ all_if(right.negated()));
      }
    }
    for (std::size_t r = 0; r < roots.size(); ++r) {
      for (std::size_t w = 0; w < block; ++w) {
        writable_words(result[r])[first + w] =
            (words_of(roots[r].node())[w] ^ all_if(roots[r].negated())) & used_bits(inputs);
      }
    }
  }
  return result;
}

const std::string& Circuit::label_of(Node gate) const {
  const auto after =
      std::ranges::upper_bound(labels, gate, {}, &decltype(labels)::value_type::first);
  return std::prev(after)->second;
}

}  // namespace boolmatch
