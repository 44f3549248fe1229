// A sum is x ^ y ^ c, and the next carry is their majority. From one such bit, the search climbs
// with a simulated carry to the sums that follow. It then descends from the first carry, since the
// low sums may be merged already or were never built.
#include "circuits/prove/adders.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace boolmatch::prove {
namespace {

/// The chains that the climb keeps, and those at which it looks again when it is stuck.
constexpr std::size_t beam_width = 24;
constexpr std::size_t thorough_width = 8;
/// An adder's inputs are looked for among so many gates below its sum, or its carry.
constexpr std::size_t gates_below_sum = 40;
constexpr std::size_t gates_below_carry = 300;
/// An adder tree of so many stages finishes as many low bits by itself.
constexpr std::size_t deepest_tree = 10;
/// A shorter chain is likely to be chance.
constexpr std::size_t convincing_columns = 4;

std::array<Signal, 2> in_phases(std::array<Signal, 2> pair, unsigned phases) {
  return {pair[0].negated_if((phases & 1) != 0), pair[1].negated_if((phases & 2) != 0)};
}

std::array<Signal, 3> lowest_column(const Rows& rows) {
  return {rows.columns[0][0], rows.columns[0][1], rows.carry};
}

}  // namespace

struct AdderFinder::Chain {
  Rows rows;
  /// Out of the top column.
  Trace carry;
  std::vector<Node> sums{};
  /// Of all columns together. The adder's true inputs are the earliest that fit.
  unsigned levels = 0;
};

/// A full adder whose carry is added in the lowest column.
struct AdderFinder::Lower {
  Triple bits;
  /// Which of the column's three bits the carry is, if any.
  std::optional<std::size_t> place;
  Trace sum;
  /// Low for a late carry from early bits.
  std::pair<int, unsigned> rank;
};

AdderFinder::AdderFinder(Circuit& circuit, Traces& traces, std::vector<Node> sums,
                         const Quota& quota, Budget& budget)
    : circuit_(circuit), traces_(traces), sums_(std::move(sums)), quota_(quota), budget_(budget) {
  std::array<std::vector<Signal>, 2> tops;
  for (const Node sum : sums_) {
    const std::span<const Node> like = traces.nodes_like(traces[sum]);
    const std::size_t each = like.size() == 4 ? 2 : 1;
    for (const Node node : like.first(each)) tops[0].emplace_back(node);
    for (const Node node : like.last(each)) tops[1].emplace_back(node);
  }
  cones_ = {circuit.cone(tops[0]), circuit.cone(tops[1])};
}

std::size_t AdderFinder::side_of(Node node) {
  // A node above both cones belongs with what it reads.
  while (circuit_.is_gate(node) && !cones_[0][node] && !cones_[1][node])
    node = std::ranges::max(fanins(node)).node();
  if (cones_[0][node] != cones_[1][node]) return cones_[1][node] ? 1 : 0;
  return traces_.nodes_like(traces_[node]).back() == node ? 1 : 0;
}

bool AdderFinder::is_own(Node node) const {
  return !circuit_.is_gate(node) || cones_[side_][node] || !cones_[1 - side_][node];
}

Trace AdderFinder::carry_of(const Triple& bits) {
  return majority(traces_[bits[0]], traces_[bits[1]], traces_[bits[2]]);
}

Trace AdderFinder::sum_of(const Triple& bits) {
  return traces_[bits[0]] ^ traces_[bits[1]] ^ traces_[bits[2]];
}

unsigned AdderFinder::level_of(Pair pair) {
  return std::max(traces_.level(pair[0]), traces_.level(pair[1]));
}

AdderFinder::Pair AdderFinder::fanins(Node gate) const {
  return {circuit_.gate(gate).left, circuit_.gate(gate).right};
}

/// The gates at and nearest below this signal, in order.
std::vector<Node> AdderFinder::near(Signal top, std::size_t most) {
  is_near_.resize(circuit_.size());
  std::vector<Node> gates;
  gates.reserve(most);
  const auto reach = [&](Node node) {
    if (gates.size() == most || !circuit_.is_gate(node) || is_near_[node]) return;
    is_near_[node] = true;
    gates.push_back(node);
  };
  reach(top.node());
  for (std::size_t at = 0; at < gates.size(); ++at) {
    for (const Signal fanin : fanins(gates[at])) reach(fanin.node());
  }
  for (const Node gate : gates) is_near_[gate] = false;
  std::ranges::sort(gates);
  budget_.spend(50 + 100 * gates.size());
  return gates;
}

/// The full adders that have this sum, and whose carry is built too.
std::vector<AdderFinder::Chain> AdderFinder::starts(Node sum) {
  std::vector<Chain> found;
  for (const Node gate : near(Signal(sum), gates_below_sum)) {
    const auto [left, right] = fanins(gate);
    const std::span<const Node> like = traces_.nodes_like(sum_of({Signal(sum), left, right}));
    // Of nodes that differ only where a carry runs far, the last is the whole carry.
    const auto last = std::find_if(like.rbegin(), like.rend(),
                                   [&](Node node) { return node < sum && is_own(node); });
    if (last == like.rend() || like.front() == 0) continue;
    const Signal carry(*last);
    for (unsigned phases = 0; phases < 4; ++phases) {
      const auto [x, y] = in_phases({left, right}, phases);
      const Trace next = carry_of({x, y, carry});
      if (traces_.nodes_like(next).empty() || (next ^ traces_[carry]).is_constant()) continue;
      found.push_back({{carry, {{x, y}}}, next, {sum}, level_of({x, y}) + traces_.level(carry)});
    }
  }
  std::ranges::stable_sort(found, {}, &Chain::levels);
  if (found.size() > beam_width) found.resize(beam_width);
  return found;
}

/// Bits that give the sum with this carry: one alone, two that a gate reads, or any two nearby.
std::vector<AdderFinder::Pair> AdderFinder::pairs_for(Node sum, const Trace& carry, bool thorough) {
  const Trace wanted = traces_[sum] ^ carry;
  std::vector<Pair> pairs;
  const auto complete = [&](Signal x) {
    const std::span<const Node> like = traces_.nodes_like(wanted ^ traces_[x]);
    const auto y = std::ranges::find_if(like, [&](Node node) { return is_own(node); });
    if (y != like.end() && *y != 0) pairs.push_back({Signal(*y), x});
  };
  if (wanted.is_constant()) return pairs;
  // One bit alone fits too easily where the carry is rare.
  if (!thorough) complete(Signal());
  for (const Node gate : traces_.gates_adding_to(wanted)) pairs.push_back(fanins(gate));
  if (thorough) {
    const std::span<const Node> like = traces_.nodes_like(traces_[sum]);
    for (const Node top : {like.front(), like.back()}) {
      for (const Node gate : near(Signal(top), gates_below_sum)) complete(Signal(gate));
    }
  }
  // A sum is no input of its own adder.
  std::erase_if(pairs, [&](Pair pair) {
    return std::ranges::any_of(pair, [&](Signal bit) {
      return !is_own(bit.node()) || (traces_[bit] ^ traces_[sum]).is_constant();
    });
  });
  return pairs;
}

bool AdderFinder::is_free(const Chain& chain, Node sum) {
  const auto used = std::ranges::count(chain.sums, sum);
  // The two top bits of a signed product differ at one point, so a class may hold both.
  return used == 0 ||
         (used == 1 && sum == chain.sums.back() && traces_.nodes_like(traces_[sum]).size() >= 4);
}

/// The best chains that are one column longer.
std::vector<AdderFinder::Chain> AdderFinder::extensions(const std::vector<Chain>& beam,
                                                        std::span<const Node> sums, bool thorough) {
  struct Offer {
    unsigned levels;
    const Chain* chain;
    Node sum;
    Pair pair;
  };
  std::vector<Offer> offers;
  for (const Chain& chain : beam) {
    if (chain.carry.is_constant()) continue;
    for (const Node sum : sums) {
      if (quota_.exhausted()) return {};
      if (!is_free(chain, sum) || (thorough && sum == chain.sums.back())) continue;
      for (const Pair pair : pairs_for(sum, chain.carry, thorough))
        offers.push_back({chain.levels + level_of(pair), &chain, sum, pair});
    }
  }
  std::ranges::stable_sort(offers, {}, &Offer::levels);
  std::vector<Chain> longer;
  for (const Offer& offer : offers) {
    for (unsigned phases = 0; phases < 4 && longer.size() < beam_width; ++phases) {
      const Pair pair = in_phases(offer.pair, phases);
      const Trace carry = majority(traces_[pair[0]], traces_[pair[1]], offer.chain->carry);
      if (std::ranges::count(longer, carry, &Chain::carry) != 0) continue;
      longer.push_back({offer.chain->rows, carry, offer.chain->sums, offer.levels});
      longer.back().rows.columns.push_back(pair);
      longer.back().sums.push_back(offer.sum);
    }
  }
  return longer;
}

/// A bit of the top column, and the first gates that read it other than through the column's sum.
std::set<Node> AdderFinder::readers_of(const Chain& chain) {
  const Node bit = chain.rows.columns.back()[0].node();
  const std::span<const Node> sum = traces_.nodes_like(traces_[chain.sums.back()]);
  std::set<Node> readers = {bit};
  const auto leads = [&](Signal fanin) {
    return readers.contains(fanin.node()) && !std::ranges::binary_search(sum, fanin.node());
  };
  for (Node node = bit + 1; node < cones_[0].size() && readers.size() < gates_below_sum; ++node) {
    budget_.spend(10);
    if (circuit_.is_gate(node) && std::ranges::any_of(fanins(node), leads)) readers.insert(node);
  }
  return readers;
}

/// The top sum has no carry, so synthesis mixes its XORs freely. Its bits together are what is left
/// of it when the column below carries nothing.
bool AdderFinder::add_top(Chain& chain) {
  if (chain.sums.size() < narrowest_word || chain.sums.size() == widest_word) return false;
  const auto [x, y] = chain.rows.columns.back();
  const std::set<Node> readers = readers_of(chain);
  if (y == !Signal() || chain.carry.is_constant()) return false;
  for (auto top = readers.rbegin(); *top != x.node(); ++top) {
    const Signal rest = cofactor(Signal(*top), {!x, !y}, near(Signal(*top), gates_below_carry));
    if ((traces_[rest] ^ chain.carry) != traces_[*top]) continue;
    chain.rows.columns.push_back({rest, Signal()});
    chain.sums.push_back(*top);
    return true;
  }
  return false;
}

/// The longest adder whose lowest sum is this node. It has no columns if there is none. The
/// search is thorough once it has `promising` columns.
AdderFinder::Adder AdderFinder::climb(Node first, const Sums& sums, std::size_t promising) {
  std::vector<Chain> beam = starts(first);
  if (beam.empty()) return {};
  for (Chain& chain : beam) chain.sums = {traces_.nodes_like(traces_[first]).front()};
  std::vector<Chain> shorter;
  for (std::size_t height = 1; height < widest_word; ++height) {
    std::vector<Chain> longer = extensions(beam, sums(height), false);
    if (longer.empty() && height >= promising) {
      beam.resize(std::min(beam.size(), thorough_width));
      // Near the top, carries seem equal across the sides and hide the sums behind them.
      std::vector<Node> more(sums(height).begin(), sums(height).end());
      for (const Node node : readers_of(beam.front())) {
        const std::span<const Node> like = traces_.nodes_like(traces_[node]);
        if (like.size() > 1 && like.front() != 0 && circuit_.is_gate(node) &&
            as_choice(circuit_, node))
          more.push_back(like.front());
      }
      longer = extensions(beam, more, true);
    }
    if (longer.empty()) break;
    shorter = std::exchange(beam, std::move(longer));
  }
  // Rare bits may have misled the last lookup, so `add_top` redoes it if it cannot go further.
  Chain best = beam.front();
  for (std::vector<Chain>* chains : {&beam, &shorter}) {
    // The first few differ in the phases of their last column.
    chains->resize(std::min<std::size_t>(chains->size(), 4));
    const auto topped = std::ranges::find_if(*chains, [&](Chain& chain) { return add_top(chain); });
    if (topped == chains->end()) continue;
    if (chains == &beam || (traces_[topped->sums.back()] ^ traces_[best.sums.back()]).is_constant())
      best = *topped;
    break;
  }
  best.sums.front() = first;
  return {best.rows, best.sums};
}

/// Whether a low carry is not built. The chain has then begun in the tree below the adder,
/// and a later start does better.
bool AdderFinder::starts_too_low(const Rows& rows) {
  Trace carry = traces_[rows.carry];
  for (std::size_t column = 0; column < std::min(rows.width() / 2, deepest_tree); ++column) {
    carry = majority(traces_[rows.columns[column][0]], traces_[rows.columns[column][1]], carry);
    const auto own = [&](Node node) { return is_own(node); };
    if (carry.is_constant() || std::ranges::none_of(traces_.nodes_like(carry), own)) return true;
  }
  return false;
}

/// Keeps the columns in which the two have the same sums.
void AdderFinder::align(std::array<Rows, 2>& words) {
  // An adder also adds the complements of its bits, which gives the complement of its word.
  if (sum_of(lowest_column(words[0])) != sum_of(lowest_column(words[1]))) {
    words[1].carry = !words[1].carry;
    for (Pair& pair : words[1].columns) pair = in_phases(pair, 3);
  }
  std::array carries = {traces_[words[0].carry], traces_[words[1].carry]};
  std::size_t width = 0;
  while (width < std::min(words[0].width(), words[1].width())) {
    Trace difference{};
    for (std::size_t side = 0; side < 2; ++side) {
      const auto [x, y] = words[side].columns[width];
      difference = difference ^ traces_[x] ^ traces_[y] ^ carries[side];
      carries[side] = majority(traces_[x], traces_[y], carries[side]);
    }
    if (!difference.is_constant()) break;
    Signal& bit = words[1].columns[width++][0];
    if (difference == Trace{}) continue;
    // No carry tells the phases of the top column.
    bit = !bit;
    break;
  }
  for (Rows& rows : words) rows.columns.resize(width);
}

/// What a signal is where both of the pair are 1. Only the gates of `cone` are rebuilt.
Signal AdderFinder::cofactor(Signal top, Pair ones, std::span<const Node> cone) {
  std::unordered_map<Node, Signal> copies;
  for (const Signal bit : ones) copies[bit.node()] = Signal::constant(!bit.negated());
  const auto copy_of = [&](Signal signal) {
    const auto copy = copies.find(signal.node());
    return copy == copies.end() ? signal : copy->second.negated_if(signal.negated());
  };
  for (const Node gate : cone) {
    const auto [left, right] = fanins(gate);
    if (copy_of(left) != left || copy_of(right) != right)
      copies.try_emplace(gate, circuit_.both(copy_of(left), copy_of(right)));
  }
  budget_.spend(50 * cone.size());
  return copy_of(top);
}

std::vector<AdderFinder::Lower> AdderFinder::columns_below(const Rows& rows) {
  std::vector<Lower> found;
  for (std::size_t place = 0; place < 3 && rows.low.empty(); ++place) {
    const Signal carry = lowest_column(rows)[place];
    const Trace wanted = traces_[carry];
    const std::vector<Node> cone = near(carry, gates_below_carry);
    const auto passes = [&](const Triple& bits) { return traces_.is_majority(carry, bits); };
    std::set<Pair> pairs;
    std::set<Signal> thirds = {Signal(), !Signal()};
    for (const Node gate : cone) {
      const auto [left, right] = fanins(gate);
      thirds.insert({left, !left, right, !right});
      for (const Pair bits : {Pair{left, right}, Pair{left, Signal()}, Pair{right, Signal()}}) {
        for (unsigned phases = 0; phases < 4; ++phases) {
          const auto [x, y] = in_phases(bits, phases);
          if (passes({x, y, carry}) && (traces_[x] ^ traces_[y]).is_lively()) pairs.insert({x, y});
        }
      }
    }
    for (const auto [x, y] : pairs) {
      if (quota_.exhausted()) return {};
      // Half adders in a row act like a full adder, but its carry is not wired to the pair.
      const auto forces = [&](bool high) {
        return y == Signal::constant(!high) ||
               cofactor(carry, in_phases({x, y}, high ? 0 : 3), cone) == Signal::constant(high);
      };
      if (!forces(false) || !forces(true)) continue;
      const auto offer = [&](Signal third) {
        if (!passes({x, y, third})) return;
        const Trace sum = sum_of({x, y, third});
        if (sum.is_constant() || (sum ^ wanted).is_constant()) return;
        found.push_back({{x, y, third},
                         place,
                         sum,
                         {-static_cast<int>(traces_.level(carry)), 1 + level_of({x, y})}});
      };
      // What comes out where the pair propagates. A prefix adder need not have built that.
      offer(cofactor(carry, y == !Signal() ? Pair{!x, y} : Pair{x, !y}, cone));
      if (y.node() != 0) std::for_each(thirds.rbegin(), thirds.rend(), offer);
    }
  }
  return found;
}

std::optional<AdderFinder::Triple> AdderFinder::adder_of(Signal carry) {
  const Node node = carry.node();
  if (node >= cover_.size() || cover_[node].leaves.empty() || cover_[node].is_sum())
    return std::nullopt;
  const Cut::Leaves& leaves = cover_[node].leaves;
  for (unsigned phases = 0; phases < 8 && leaves.size() == 3; ++phases) {
    const auto [x, y] = in_phases({Signal(leaves[0]), Signal(leaves[1])}, phases);
    const Triple bits = {x, y, Signal(leaves[2]).negated_if(phases >= 4)};
    if (cover_[node].is_carry() && traces_.is_majority(carry, bits)) return bits;
  }
  const auto [x, y] = in_phases(fanins(node), carry.negated() ? 3 : 0);
  return Triple{x, y, Signal::constant(carry.negated())};
}

AdderFinder::Heap AdderFinder::heap_below(const Heap& heap) {
  Heap below;
  budget_.spend(200 * heap.size());
  for (const Signal carry : heap) {
    const std::optional<Triple> bits = adder_of(carry);
    if (bits && cover_[carry.node()].adds) below.insert(bits->begin(), bits->end());
  }
  return below;
}

/// For each place in the word. Every adder shows by its carry in the column above.
std::vector<AdderFinder::Heap> AdderFinder::heaps_of(const Rows& rows) {
  std::vector<Heap> heaps(rows.width());
  for (const auto& [bit, place] : rows.addends()) heaps[place].insert(bit);
  for (std::size_t place = heaps.size(); place-- > 1;)
    heaps[place - 1].merge(heap_below(heaps[place]));
  return heaps;
}

/// The adders whose sum may be the next lower bit of the word, the likeliest first.
std::vector<AdderFinder::Lower> AdderFinder::bits_below(const Rows& rows, const Heap& heap) {
  std::vector<Lower> found = columns_below(rows);
  const Triple column = lowest_column(rows);
  for (const Signal carry : heap) {
    const std::optional<Triple> bits = adder_of(carry);
    if (!bits || (sum_of(*bits) ^ traces_[carry]).is_constant()) continue;
    // Carries can be too rare for the patterns, so an adder that is built beats one that fits.
    found.push_back({*bits, {}, sum_of(*bits), {-static_cast<int>(traces_.level(carry)), 0}});
    const std::size_t place = std::ranges::find(column, carry) - column.begin();
    if (place < column.size() && rows.low.empty()) found.back().place = place;
  }
  std::set<std::uint64_t> added_further;
  for (const Signal bit : heap_below(heap)) {
    if (cover_[bit.node()].is_sum()) added_further.insert(traces_[bit].key());
  }
  std::erase_if(found, [&](const Lower& adder) { return added_further.contains(adder.sum.key()); });
  std::ranges::stable_sort(found, {}, &Lower::rank);
  std::ranges::stable_partition(
      found, [&](const Lower& adder) { return !traces_.nodes_like(adder.sum).empty(); });
  return found;
}

/// Puts the same bit under both words. `heaps` are those of their lowest place.
bool AdderFinder::descend(std::array<Rows, 2>& words, std::array<Heap, 2>& heaps) {
  const std::array lower = {bits_below(words[0], heaps[0]), bits_below(words[1], heaps[1])};
  const auto extend = [&](std::size_t side, const Lower& adder) {
    Rows& rows = words[side];
    const auto [x, y, carry] = adder.bits;
    if (adder.place) {
      heaps[side].erase(lowest_column(rows)[*adder.place]);
      if (*adder.place < 2) rows.columns[0][*adder.place] = rows.carry;
      rows.columns.insert(rows.columns.begin(), {x, y});
      rows.carry = carry;
    } else {
      rows.low.insert(rows.low.begin(), circuit_.differ(circuit_.differ(x, y), carry));
    }
    heaps[side] = heap_below(heaps[side]);
    heaps[side].insert({x, y, carry});
  };
  for (const Lower& adder : lower[0]) {
    budget_.spend(5 * lower[1].size());
    const auto other = std::ranges::find(lower[1], adder.sum, &Lower::sum);
    // What both share cancels without help.
    if (other == lower[1].end() || std::ranges::is_permutation(adder.bits, other->bits)) continue;
    extend(0, adder);
    extend(1, *other);
    return true;
  }
  // Synthesis may have dissolved one side's adder, and left its sum.
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Lower& adder : lower[side]) {
      const std::span<const Node> like = traces_.nodes_like(adder.sum);
      if (like.size() < 2 || adder.sum.is_constant()) continue;
      const Signal twin(side == 0 ? like.back() : like.front());
      std::vector<Signal>& low = words[1 - side].low;
      low.insert(low.begin(), twin.negated_if(traces_[twin] != adder.sum));
      heaps[1 - side] = heap_below(heaps[1 - side]);
      extend(side, adder);
      return true;
    }
  }
  return false;
}

std::vector<AdderFinder::Adder> AdderFinder::inner_adders(const Rows& word, std::size_t side) {
  side_ = side;
  std::vector<std::vector<Node>> sums;
  for (const Heap& heap : heaps_of(word)) {
    sums.emplace_back();
    for (const Signal bit : heap) {
      if (bit.node() < cones_[side].size() && !cover_[bit.node()].leaves.empty())
        sums.back().push_back(bit.node());
    }
  }
  std::vector<Adder> found;
  std::set<Node> taken;
  std::set<Node> row_bits;
  for (const auto& [bit, place] : word.addends()) row_bits.insert(bit.node());
  for (std::size_t place = 0; place + narrowest_word <= sums.size(); ++place) {
    for (const Node first : sums[place]) {
      const Cut& cut = cover_[first];
      if (taken.contains(first) || !cut.is_sum()) continue;
      // The full adders of a tree are as the algebra likes them.
      const bool is_in_tree = cut.leaves.size() == 3 ||
                              cover_[cut.leaves[0]].is_sum() == cover_[cut.leaves[1]].is_sum();
      if (is_in_tree && !row_bits.contains(first)) continue;
      const auto [rows, own] = climb(
          first,
          [&](std::size_t height) {
            return place + height < sums.size() ? sums[place + height] : std::span<const Node>();
          },
          narrowest_word);
      if (rows.width() < narrowest_word) continue;
      taken.insert(own.begin(), own.end());
      found.push_back({rows, own});
    }
  }
  return found;
}

std::optional<std::array<Rows, 2>> AdderFinder::words_around(Node sum) {
  const std::array twins = {sum, traces_.nodes_like(traces_[sum]).back()};
  std::array<Rows, 2> words;
  for (const std::size_t side : {1, 0}) {
    side_ = side;
    words[side] =
        climb(
            twins[side], [&](std::size_t) { return std::span(sums_); }, convincing_columns)
            .rows;
    if (words[side].width() < convincing_columns || starts_too_low(words[side]))
      return std::nullopt;
  }
  align(words);
  if (words[0].width() < convincing_columns) return std::nullopt;
  std::vector<Signal> addends;
  for (const Rows& rows : words) {
    for (const auto& [bit, place] : rows.addends()) addends.push_back(bit);
  }
  cover_ = adder_cover(circuit_, addends, budget_);
  std::array heaps = {heaps_of(words[0]).front(), heaps_of(words[1]).front()};
  while (words[0].width() < widest_word && !quota_.exhausted() && descend(words, heaps)) {
  }
  if (words[0].width() < narrowest_word) return std::nullopt;
  return words;
}

}  // namespace boolmatch::prove
