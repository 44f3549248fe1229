// If c is the carry into a column and s its sum, its two bits have the XOR s ^ c, and give the next
// carry. So an adder can be followed upwards from any one column. Below that column, each further
// bit of the word is the sum of an adder whose carry goes into the lowest column so far.
#include "word_search.hpp"

#include <algorithm>
#include <random>
#include <tuple>
#include <unordered_set>
#include <utility>

namespace boolmatch::verifier {
namespace {

constexpr std::size_t paths_kept = 24;
constexpr std::size_t paths_searched_widely = 8;
constexpr std::size_t sum_reach = 40, carry_reach = 300;  // in gates
constexpr std::size_t columns_beyond_chance = 4;
constexpr std::size_t tree_columns = 10;  // that a tree of adders may finish by itself
constexpr int unmatched_depth = 10;       // that a sweep does not get through
constexpr int filter_bits = 22;

template <class Sample>
Sample normal(const Sample& values) {
  return values[0] ? ~values : values;
}

template <class Sample>
Word first_word(const Sample& values) {
  return (values & Sample(~Word{0})).to_ullong();
}

// The same for a word and its complement.
std::size_t filter_place(Word word) {
  return (word ^ all_if(word % 2 == 1)) * 0x9e3779b97f4a7c15 >> (64 - filter_bits);
}

template <class Sample>
bool is_fixed(const Sample& values) {
  return values.none() || values.all();
}

std::array<std::array<Edge, 2>, 4> polarities(Edge x, Edge y) {
  return {{{x, y}, {x ^ 1, y}, {x, y ^ 1}, {x ^ 1, y ^ 1}}};
}

// A multiplexer or an XOR, of three gates.
bool is_choice(const Aig& gates, std::size_t node) {
  const auto [a, b] = gates.fanins(node);
  if (a % 2 == 0 || b % 2 == 0 || node_of(a) < gates.first_gate()) return false;
  const std::array<Edge, 2> others = gates.fanins(node_of(b));
  return std::ranges::any_of(gates.fanins(node_of(a)), [&](Edge select) {
    return std::ranges::count(others, select ^ 1) != 0;
  });
}

// How many more gates read each input plain than negated. Below 0, it is likely an inverted pin.
std::vector<int> leanings_of_inputs(const Aig& gates) {
  std::vector<int> leanings(gates.first_gate());
  for (std::size_t gate = gates.first_gate(); gate < gates.size(); ++gate) {
    for (const Edge fanin : gates.fanins(gate)) {
      if (node_of(fanin) < leanings.size()) leanings[node_of(fanin)] += fanin % 2 == 0 ? 1 : -1;
    }
  }
  return leanings;
}

std::array<Edge, 3> first_bits(const Addition& word) {
  return {word.columns[0][0], word.columns[0][1], word.carry};
}

}  // namespace

std::vector<Summand> Addition::summands(bool subtracted) const {
  std::vector<Summand> all = {{carry, finished.size(), subtracted}};
  std::size_t place = 0;
  for (const Edge edge : finished) all.push_back({edge, place++, subtracted});
  for (const auto& [x, y] : columns) {
    all.insert(all.end(), {{x, place, subtracted}, {y, place, subtracted}});
    ++place;
  }
  return all;
}

// An adder, as far as it has been followed.
struct WordSearch::Path {
  Addition word{};
  Nodes sums{};
  Sample carry_out{};
  int depths = 0;  // the true bits are the shallowest that fit
};

// An adder that may lie under the lowest column.
struct WordSearch::Step {
  Edge carry_out;
  Bits bits;
  Sample sum;
  int doubt;
};

WordSearch::WordSearch(Aig& gates, const std::vector<Edge>& roots, Word seed,
                       const Deadline& deadline)
    : gates_(gates),
      deadline_(deadline),
      given_(gates.size()),
      samples_(gates.first_gate()),
      depths_(gates.first_gate()) {
  std::mt19937_64 random(seed);
  const std::vector<int> leanings = leanings_of_inputs(gates);
  for (std::size_t input = 1; input < gates.first_gate(); ++input) {
    for (std::size_t w = 0; w < Sample().size() / 64; ++w) {
      Word word = random();
      // Some words have few ones, and some have few zeros.
      for (int more = 0; more < 2 && w % 8 < 3; ++more)
        word =
            w % 8 == 0 ? word & random() : word | (more < static_cast<int>(w % 8) ? random() : 0);
      samples_[input] = samples_[input] << 64 | Sample(word);
    }
    if (leanings[input] < 0) samples_[input].flip();
  }
  for (std::size_t node = 0; node < given_; ++node)
    nodes_[normal(sample(edge_to(node)))].push_back(node);
  find_candidates(roots);
  if (candidates_.size() < fewest_word_bits) candidates_.clear();
  if (candidates_.empty()) return;

  std::array<std::vector<Edge>, 2> tops;
  for (const std::size_t candidate : candidates_) {
    const Nodes& same = nodes_with(samples_[candidate]);
    for (std::size_t n = 0; n < (same.size() == 4 ? 2 : 1); ++n) {
      tops[0].push_back(edge_to(same[n]));
      tops[1].push_back(edge_to(same[same.size() - 1 - n]));
    }
  }
  halves_ = {gates.cone(tops[0]), gates.cone(tops[1])};
  filter_.resize(std::size_t{1} << filter_bits);
  for (std::size_t node = 0; node < given_; ++node) {
    first_words_.push_back(first_word(samples_[node]));
    filter_[filter_place(first_words_[node])] = true;
    if (node < gates.first_gate()) continue;
    const auto [x, y] = gates.fanins(node);
    half_adders_[normal(sample(x) ^ sample(y))].push_back(node);
    filter_[filter_place(first_words_[node_of(x)] ^ first_words_[node_of(y)])] = true;
  }
}

void WordSearch::find_candidates(const std::vector<Edge>& roots) {
  std::vector<bool> like_a_sum(given_);
  for (std::size_t node = 0; node < given_; ++node) like_a_sum[node] = is_choice(gates_, node);
  for (const Edge root : roots) like_a_sum[node_of(root)] = true;
  std::vector<int> unmatched(given_);
  std::set<std::pair<int, std::size_t>> found;
  for (std::size_t gate = gates_.first_gate(); gate < given_; ++gate) {
    const auto [a, b] = gates_.fanins(gate);
    const int below = 1 + std::max(unmatched[node_of(a)], unmatched[node_of(b)]);
    const Nodes& same = nodes_with(samples_[gate]);
    if (same.size() == 1) unmatched[gate] = below;
    if (same.size() == 1 || same[0] == 0 || below < unmatched_depth) continue;
    const auto last = std::span(same).last(std::min(same.size(), paths_kept));
    if (std::ranges::any_of(last, [&](std::size_t node) { return like_a_sum[node]; })) {
      found.emplace(depths_[same[0]], same[0]);
    }
  }
  const auto matched =
      static_cast<std::size_t>(std::ranges::count(unmatched, 0)) - gates_.first_gate();
  mostly_matched_ = 2 * matched > given_ - gates_.first_gate();
  for (const auto& [level, node] : found) candidates_.push_back(node);
}

WordSearch::Sample WordSearch::sample(Edge edge) {
  const auto known = [&](Edge e) {
    return e % 2 == 1 ? ~samples_[node_of(e)] : samples_[node_of(e)];
  };
  while (samples_.size() <= node_of(edge)) {
    if (samples_.size() % 4096 == 0) deadline_.poll();
    const auto [a, b] = gates_.fanins(samples_.size());
    samples_.push_back(known(a) & known(b));
    depths_.push_back(1 + std::max(depths_[node_of(a)], depths_[node_of(b)]));
  }
  return known(edge);
}

WordSearch::Sample WordSearch::carry(Edge x, Edge y, const Sample& in) {
  return in ^ ((sample(x) ^ in) & (sample(y) ^ in));
}

int WordSearch::depth(Edge edge) {
  if (node_of(edge) >= depths_.size()) sample(edge);
  return depths_[node_of(edge)];
}

const WordSearch::Nodes& WordSearch::nodes_with(const Sample& values) const {
  static const Nodes none;
  const auto entry = nodes_.find(normal(values));
  return entry == nodes_.end() ? none : entry->second;
}

std::vector<Edge> WordSearch::alike(Edge edge) {
  const Sample values = sample(edge);
  std::vector<Edge> edges;
  if (is_fixed(values)) return edges;
  for (const std::size_t node : nodes_with(values))
    edges.push_back(edge_to(node) + (samples_[node] == values ? 0 : 1));
  return edges;
}

int WordSearch::half_of(std::size_t node) {
  // What lies over both halves goes with its later fanin.
  while (node >= gates_.first_gate() && !halves_[0][node] && !halves_[1][node])
    node = node_of(std::ranges::max(gates_.fanins(node)));
  const bool second = halves_[0][node] == halves_[1][node]
                          ? nodes_with(samples_[node]).back() == node
                          : halves_[1][node];
  return second ? 1 : 0;
}

bool WordSearch::in_half(std::size_t node) const {
  return node < gates_.first_gate() || halves_[half_][node] || !halves_[1 - half_][node];
}

// The nearest, in ascending order.
WordSearch::Nodes WordSearch::gates_under(std::size_t top, std::size_t count) const {
  std::set<std::size_t> found;
  Nodes reached = {top};
  for (std::size_t n = 0; n < reached.size() && found.size() < count; ++n) {
    if (reached[n] < gates_.first_gate() || !found.insert(reached[n]).second) continue;
    for (const Edge fanin : gates_.fanins(reached[n])) reached.push_back(node_of(fanin));
  }
  return {found.begin(), found.end()};
}

// Those under the first and the last node that resemble this one.
const WordSearch::Nodes& WordSearch::gates_under_sums(std::size_t node) {
  const auto [entry, is_new] = under_sums_.try_emplace(node);
  if (is_new) {
    const Nodes& same = nodes_with(samples_[node]);
    for (const std::size_t top : {same.front(), same.back()})
      std::ranges::copy(gates_under(top, sum_reach), std::back_inserter(entry->second));
  }
  return entry->second;
}

// A bit of the last column, and the first gates that it leads to without passing that column's sum.
WordSearch::Nodes WordSearch::gates_over(const Path& path) const {
  const std::size_t node = node_of(path.word.columns.back()[0]);
  const Nodes& ends = nodes_with(samples_[path.sums.back()]);
  Nodes above = {node};
  for (std::size_t gate = std::max(node + 1, gates_.first_gate());
       gate < given_ && above.size() < sum_reach; ++gate) {
    const auto reads = [&](Edge fanin) {
      return std::ranges::binary_search(above, node_of(fanin)) &&
             !std::ranges::binary_search(ends, node_of(fanin));
    };
    if (std::ranges::any_of(gates_.fanins(gate), reads)) above.push_back(gate);
  }
  return above;
}

// `top`, with the gates of `cone` rebuilt as if two edges were 0.
Edge WordSearch::given(Edge top, std::array<Edge, 2> zeros, const Nodes& cone) {
  std::map<std::size_t, Edge> changed;
  for (const Edge edge : zeros) changed[node_of(edge)] = edge % 2;
  const auto image = [&](Edge edge) {
    const auto entry = changed.find(node_of(edge));
    return entry == changed.end() ? edge : entry->second ^ (edge % 2);
  };
  for (const std::size_t gate : cone) {
    const auto [a, b] = gates_.fanins(gate);
    if (image(a) != a || image(b) != b) changed.emplace(gate, gates_.conjoin(image(a), image(b)));
  }
  return image(top);
}

// The ways in which the node is the sum of a column whose two carries are both built.
std::vector<WordSearch::Path> WordSearch::first_columns(std::size_t node) {
  std::vector<Path> paths;
  for (const std::size_t gate : gates_under(node, sum_reach)) {
    const auto [a, b] = gates_.fanins(gate);
    // A part of a carry tree can agree with the whole, which comes later.
    Edge in = 0;
    for (const std::size_t other : nodes_with(sum({edge_to(node), a, b}))) {
      if (other == 0 || other >= node) break;
      if (in_half(other)) in = edge_to(other);
    }
    for (const auto& [x, y] : polarities(a, b)) {
      const Sample out = carry(x, y, sample(in));
      if (in == 0 || nodes_with(out).empty() || is_fixed(out ^ sample(in))) continue;
      paths.push_back({{{}, in, {{x, y}}},
                       {nodes_with(samples_[node])[0]},
                       out,
                       std::max(depth(x), depth(y)) + depth(in)});
    }
  }
  std::ranges::stable_sort(paths, {}, &Path::depths);
  paths.resize(std::min(paths.size(), paths_kept));
  return paths;
}

// Two edges that, with the carry `in`, have the node as their sum.
std::vector<std::array<Edge, 2>> WordSearch::operands(std::size_t node, const Sample& in,
                                                      bool widely) {
  const Word odd_word = first_words_[node] ^ first_word(in);
  std::vector<std::array<Edge, 2>> found;
  if (!widely && !filter_[filter_place(odd_word)]) return found;
  const Sample odd = samples_[node] ^ in;
  if (is_fixed(odd)) return found;
  const auto fits = [&](Edge edge) {
    return in_half(node_of(edge)) && !is_fixed(sample(edge) ^ samples_[node]);
  };
  // With a rare carry, a single bit would nearly always fit.
  const Nodes zero = {0};
  for (const std::size_t second : widely ? gates_under_sums(node) : zero) {
    if (!filter_[filter_place(odd_word ^ first_words_[second])]) continue;
    const Nodes& firsts = nodes_with(odd ^ samples_[second]);
    const auto first = std::ranges::find_if(firsts, [&](std::size_t n) { return in_half(n); });
    if (first != firsts.end() && *first != 0) found.push_back({edge_to(*first), edge_to(second)});
  }
  if (const auto entry = half_adders_.find(normal(odd)); entry != half_adders_.end()) {
    for (const std::size_t gate : entry->second) found.push_back(gates_.fanins(gate));
  }
  std::erase_if(found, [&](const auto& pair) { return !fits(pair[0]) || !fits(pair[1]); });
  return found;
}

std::vector<WordSearch::Path> WordSearch::next_columns(const std::vector<Path>& paths,
                                                       const Nodes& sums, bool widely) {
  std::multimap<int, std::tuple<const Path*, std::size_t, std::array<Edge, 2>>> options;
  for (const Path& path : paths) {
    deadline_.poll();
    if (is_fixed(path.carry_out)) continue;
    for (const std::size_t node : sums) {
      // In a signed product, no sample may tell the two top bits apart.
      const auto uses = std::ranges::count(path.sums, node);
      if (uses >
          (!widely && node == path.sums.back() && nodes_with(samples_[node]).size() >= 4 ? 1 : 0))
        continue;
      for (const auto& pair : operands(node, path.carry_out, widely)) {
        options.emplace(path.depths + std::max(depth(pair[0]), depth(pair[1])),
                        std::tuple(&path, node, pair));
      }
    }
  }
  std::vector<Path> next;
  for (const auto& [depths, option] : options) {
    const auto& [path, node, pair] = option;
    for (const auto& [x, y] : polarities(pair[0], pair[1])) {
      const Sample out = carry(x, y, path->carry_out);
      if (next.size() == paths_kept) return next;
      if (std::ranges::count(next, out, &Path::carry_out) != 0) continue;
      next.push_back({path->word, path->sums, out, depths});
      next.back().word.columns.push_back({x, y});
      next.back().sums.push_back(node);
    }
  }
  return next;
}

// The top bit is an XOR of its carry and much else, in any order. Without the carry, that is left.
bool WordSearch::last_column(Path& path) {
  const auto [x, y] = path.word.columns.back();
  const std::size_t bits = path.word.bits();
  if (bits < fewest_word_bits || bits == most_word_bits || y == 1 || is_fixed(path.carry_out))
    return false;
  Nodes above = gates_over(path);
  for (; above.size() > 1; above.pop_back()) {
    const Edge rest = given(edge_to(above.back()), {x, y}, gates_under(above.back(), carry_reach));
    if ((sample(rest) ^ path.carry_out) != samples_[above.back()]) continue;
    path.word.columns.push_back({rest, 0});
    path.sums.push_back(above.back());
    return true;
  }
  return false;
}

// From the column of this sum upwards. `sums` lists what may be a sum: for each column, or for all.
WordSearch::Path WordSearch::follow(std::size_t node, std::span<const Nodes> sums) {
  std::vector<Path> paths = first_columns(node);
  if (paths.empty()) return {};
  std::vector<Path> before;
  for (std::size_t n = 1; n < most_word_bits && (sums.size() == 1 || n < sums.size()); ++n) {
    const Nodes& here = sums[sums.size() == 1 ? 0 : n];
    std::vector<Path> next = next_columns(paths, here, false);
    if (next.empty() && n >= (sums.size() == 1 ? columns_beyond_chance : fewest_word_bits)) {
      paths.resize(std::min(paths.size(), paths_searched_widely));
      // The top sums are no candidates if their carries seem to have equals.
      Nodes wider = here;
      for (const std::size_t gate : gates_over(paths[0])) {
        const Nodes& same = nodes_with(samples_[gate]);
        if (same.size() > 1 && same[0] != 0 && is_choice(gates_, gate)) wider.push_back(same[0]);
      }
      next = next_columns(paths, wider, true);
    }
    if (next.empty()) break;
    before = std::exchange(paths, std::move(next));
  }
  // Up to four paths differ only in the polarities of their last column.
  const auto completed = [&](std::vector<Path>& some) -> std::optional<Path> {
    for (Path& path : std::span(some).first(std::min<std::size_t>(some.size(), 4))) {
      if (last_column(path)) return path;
    }
    return std::nullopt;
  };
  Path best = paths[0];
  if (const auto longer = completed(paths)) {
    best = *longer;
  } else if (const auto redone = completed(before)) {
    // The gates say more about the top column than the samples, in which its bits are rare.
    if (is_fixed(samples_[redone->sums.back()] ^ samples_[best.sums.back()])) best = *redone;
  }
  best.sums[0] = node;
  return best;
}

// If the low ones are not, the path has begun inside the tree that feeds the adder.
bool WordSearch::carries_are_built(const Addition& word) {
  Sample values = sample(word.carry);
  for (const auto& [x, y] :
       std::span(word.columns).first(std::min(word.bits() / 2, tree_columns))) {
    values = carry(x, y, values);
    if (is_fixed(values) ||
        std::ranges::none_of(nodes_with(values), [&](std::size_t n) { return in_half(n); }))
      return false;
  }
  return true;
}

void WordSearch::keep_common_columns(std::array<Addition, 2>& words) {
  auto& [first, second] = words;
  // Negating all that an adder takes negates all that it gives.
  if (sum(first_bits(first)) != sum(first_bits(second))) {
    second.carry ^= 1;
    for (auto& column : second.columns) column = polarities(column[0], column[1])[3];
  }
  Sample in_first = sample(first.carry);
  Sample in_second = sample(second.carry);
  std::size_t common = 0;
  for (bool ended = false; !ended && common < std::min(first.bits(), second.bits()); ++common) {
    const auto [a, b] = first.columns[common];
    auto& [x, y] = second.columns[common];
    const Sample unequal = sum({a, b, x}) ^ sample(y) ^ in_first ^ in_second;
    if (!is_fixed(unequal)) break;
    // Only the next column shows the polarities, so those of the last are free.
    ended = unequal.all();
    if (ended) x ^= 1;
    in_first = carry(a, b, in_first);
    in_second = carry(x, y, in_second);
  }
  for (Addition& word : words) word.columns.resize(common);
}

// Reads a gate as the carry of a full adder, or else of a half adder.
std::optional<WordSearch::Bits> WordSearch::inputs_of(Edge carry_out) {
  const std::size_t gate = node_of(carry_out);
  if (gate >= pieces_.size() || pieces_[gate].leaves.empty() ||
      pieces_[gate].kind == Piece::Kind::sum)
    return std::nullopt;
  const Piece& piece = pieces_[gate];
  if (piece.kind == Piece::Kind::carry && piece.leaves.size() == 3) {
    for (const Edge z : {edge_to(piece.leaves[2]), edge_to(piece.leaves[2]) + 1}) {
      for (const auto& [x, y] : polarities(edge_to(piece.leaves[0]), edge_to(piece.leaves[1]))) {
        if (carry(x, y, sample(z)) == sample(carry_out)) return Bits{x, y, z};
      }
    }
  }
  const auto [a, b] = gates_.fanins(gate);
  const Edge negated = carry_out % 2;
  return Bits{a ^ negated, b ^ negated, negated};
}

// What the adders take whose carries are among these edges.
std::set<Edge> WordSearch::column_under(const std::set<Edge>& column) {
  std::set<Edge> under;
  for (const Edge edge : column) {
    const std::optional<Bits> bits = inputs_of(edge);
    if (bits && pieces_[node_of(edge)].kind == Piece::Kind::carry)
      under.insert(bits->begin(), bits->end());
  }
  return under;
}

// For each place, all that is added there: by the last adder, or by the tree before it.
std::vector<std::set<Edge>> WordSearch::all_columns(const Addition& word) {
  std::vector<std::set<Edge>> columns(word.bits());
  for (const Summand& summand : word.summands()) columns[summand.place].insert(summand.edge);
  for (std::size_t place = columns.size() - 1; place > 0; --place)
    columns[place - 1].merge(column_under(columns[place]));
  return columns;
}

// Reads an edge as the top of a carry tree: two bits decide it if they are equal.
void WordSearch::add_tree_steps(Edge carry_out, std::vector<Step>& steps) {
  const Sample out = sample(carry_out);
  const Nodes cone = gates_under(node_of(carry_out), carry_reach);
  std::set<std::array<Edge, 2>> pairs;
  std::set<Edge, std::greater<>> edges = {0, 1};
  for (const std::size_t gate : cone) {
    const auto [a, b] = gates_.fanins(gate);
    edges.insert({a, a ^ 1, b, b ^ 1});
    for (const auto& [u, v] : {std::array{a, b}, {a, 0}, {b, 0}}) {
      for (const auto& [x, y] : polarities(u, v)) {
        if (carry(x, y, out) != out) continue;
        const std::size_t passed = (sample(x) ^ sample(y)).count();
        if (std::min(passed, out.size() - passed) >= out.size() / 32) pairs.insert({x, y});
      }
    }
  }
  for (const auto& [x, y] : pairs) {
    deadline_.poll();
    if (y != 1 && given(carry_out, {x, y}, cone) != 0) continue;
    if (y != 0 && given(carry_out, {x ^ 1, y ^ 1}, cone) != 1) continue;
    std::vector<Edge> ins = {
        given(carry_out, y == 1 ? std::array<Edge, 2>{x, 0} : std::array{x ^ 1, y}, cone)};
    if (y > 1) ins.insert(ins.end(), edges.begin(), edges.end());
    for (const Edge in : ins) {
      if (carry(x, y, sample(in)) == out)
        steps.push_back({carry_out, {x, y, in}, sum({x, y, in}), 1 + std::max(depth(x), depth(y))});
    }
  }
}

// The likeliest first. `column` is all that is added at the word's lowest place.
std::vector<WordSearch::Step> WordSearch::steps_down(const Addition& word,
                                                     const std::set<Edge>& column) {
  std::vector<Step> steps;
  for (const Edge edge : first_bits(word)) {
    if (word.finished.empty()) add_tree_steps(edge, steps);
  }
  for (const Edge edge : column) {
    if (const auto bits = inputs_of(edge)) steps.push_back({edge, *bits, sum(*bits), 0});
  }
  // A sum that goes into another adder is not the word's.
  std::unordered_set<Sample> inner = {Sample()};
  for (const Edge edge : column_under(column)) {
    if (pieces_[node_of(edge)].kind == Piece::Kind::sum) inner.insert(normal(sample(edge)));
  }
  std::erase_if(steps, [&](const Step& step) {
    return inner.contains(normal(step.sum)) || is_fixed(step.sum ^ sample(step.carry_out));
  });
  std::ranges::stable_sort(steps, {}, [&](const Step& step) {
    return std::tuple(nodes_with(step.sum).empty(), -depth(step.carry_out), step.doubt);
  });
  return steps;
}

// Gives both words one more low bit, if it can.
bool WordSearch::step_down(std::array<Addition, 2>& words, std::array<std::set<Edge>, 2>& columns) {
  const std::array steps = {steps_down(words[0], columns[0]), steps_down(words[1], columns[1])};
  const auto take = [&](int half, const Step& step) {
    Addition& word = words[half];
    const auto [x, y, in] = step.bits;
    if (word.finished.empty() && std::ranges::count(first_bits(word), step.carry_out) != 0) {
      // The adder grows by a column, which now yields that carry.
      if (word.carry != step.carry_out)
        *std::ranges::find(word.columns[0], step.carry_out) = word.carry;
      word.carry = in;
      word.columns.insert(word.columns.begin(), {x, y});
      columns[half].erase(step.carry_out);
    } else {
      const Edge odd = gates_.choose(x, y ^ 1, y);
      word.finished.insert(word.finished.begin(), gates_.choose(odd, in ^ 1, in));
    }
    columns[half] = column_under(columns[half]);
    columns[half].insert({x, y, in});
  };
  for (const Step& step : steps[0]) {
    const auto match = std::ranges::find(steps[1], step.sum, &Step::sum);
    if (match == steps[1].end() || std::ranges::is_permutation(step.bits, match->bits)) continue;
    take(0, step);
    take(1, *match);
    return true;
  }
  // One half may have the bit, but no longer an adder that makes it.
  for (const int half : {0, 1}) {
    for (const Step& step : steps[half]) {
      const Nodes& same = nodes_with(step.sum);
      if (same.size() < 2) continue;
      const std::size_t node = half == 0 ? same.back() : same.front();
      std::vector<Edge>& finished = words[1 - half].finished;
      finished.insert(finished.begin(), edge_to(node) + (samples_[node] == step.sum ? 0 : 1));
      columns[1 - half] = column_under(columns[1 - half]);
      take(half, step);
      return true;
    }
  }
  return false;
}

std::optional<std::array<Addition, 2>> WordSearch::words_with(std::size_t candidate) {
  const std::array nodes = {candidate, nodes_with(samples_[candidate]).back()};
  std::array<Addition, 2> words;
  for (half_ = 1; half_ >= 0; --half_) {
    words[half_] = follow(nodes[half_], {&candidates_, 1}).word;
    if (words[half_].bits() < columns_beyond_chance || !carries_are_built(words[half_]))
      return std::nullopt;
  }
  keep_common_columns(words);
  if (words[0].bits() < columns_beyond_chance) return std::nullopt;
  std::vector<Edge> roots;
  for (const Addition& word : words) {
    for (const Summand& summand : word.summands()) roots.push_back(summand.edge);
  }
  pieces_ = pieces_of(gates_, roots, deadline_);
  std::array columns = {all_columns(words[0])[0], all_columns(words[1])[0]};
  while (words[0].bits() < most_word_bits && step_down(words, columns)) continue;
  if (words[0].bits() < fewest_word_bits) return std::nullopt;
  return words;
}

std::vector<std::pair<Addition, std::vector<std::size_t>>> WordSearch::adders_within(
    const Addition& word, int half) {
  half_ = half;
  std::vector<Nodes> sums;
  for (const std::set<Edge>& column : all_columns(word)) {
    sums.emplace_back();
    for (const Edge edge : column) {
      if (node_of(edge) < given_ && !pieces_[node_of(edge)].leaves.empty())
        sums.back().push_back(node_of(edge));
    }
  }
  const auto is_sum = [&](std::size_t node) { return pieces_[node].kind == Piece::Kind::sum; };
  const std::vector<Summand> summands = word.summands();
  const auto is_taken = [&](std::size_t node) {
    return std::ranges::any_of(summands, [&](const Summand& s) { return node_of(s.edge) == node; });
  };
  std::vector<std::pair<Addition, Nodes>> adders;
  std::set<std::size_t> seen;
  for (std::size_t place = 0; place + fewest_word_bits <= sums.size(); ++place) {
    for (const std::size_t node : sums[place]) {
      if (!is_sum(node) || seen.contains(node)) continue;
      // The last adder takes it, or it has a carry that no full adder has made.
      const auto& leaves = pieces_[node].leaves;
      if (!is_taken(node) && (leaves.size() != 2 || is_sum(leaves[0]) == is_sum(leaves[1])))
        continue;
      const Path path = follow(node, std::span(sums).subspan(place));
      if (path.word.bits() < fewest_word_bits) continue;
      seen.insert(path.sums.begin(), path.sums.end());
      adders.emplace_back(path.word, path.sums);
    }
  }
  return adders;
}

}  // namespace boolmatch::verifier
