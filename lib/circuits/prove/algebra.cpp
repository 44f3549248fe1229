// Two builds of one product share no inner nodes, so no sweep gets through. This engine guesses
// the rows that each build adds last, proves by algebra that their sums are equal, and proves by a
// sweep that each build's own adder agrees with a ripple adder. It then merges the two words.
#include <algorithm>
#include <map>
#include <utility>

#include "circuits/prove/adders.hpp"
#include "circuits/prove/selects.hpp"

namespace boolmatch::prove {
namespace {

/// With less than this, the solver needs no help.
constexpr std::size_t fewest_xors = 64;
/// A sweep gets through where each path soon meets a node that seems to equal another.
constexpr unsigned shortest_lone_path = 10;
/// Of a larger class, only so many nodes are looked at.
constexpr std::size_t largest_class = 16;
/// A word's top bits are rare, and may be missed. Once its other bits are merged, no search finds
/// them, so there are so many searches with other patterns first.
constexpr unsigned most_searches = 4;
/// Sweeps for one adder, each more patient than the last.
constexpr unsigned adder_sweeps = 3;
/// For all of them at level 0, unless the circuit is large.
constexpr Work adder_work = 80 * megasteps;

std::vector<Signal> ripple_sum(Circuit& circuit, const Rows& rows) {
  std::vector<Signal> bits = rows.low;
  Signal carry = rows.carry;
  for (const auto& [x, y] : rows.columns) {
    const Signal odd = circuit.differ(x, y);
    bits.push_back(circuit.differ(odd, carry));
    carry = circuit.either(circuit.both(x, y), circuit.both(odd, carry));
  }
  return bits;
}

/// A copy of some nodes of a circuit, in which a caller may put others in their place.
class Copy {
 public:
  /// The target has at least the same inputs.
  Copy(const Circuit& circuit, Circuit& target)
      : circuit_(circuit), target_(target), copies_(circuit.size()) {
    for (Node node = 0; node <= circuit.inputs().size(); ++node) copies_[node] = Signal(node);
  }

  /// Holds for what is copied from now on.
  void put(Signal own, Signal copy) { copies_[own.node()] = copy.negated_if(own.negated()); }

  Signal operator()(Signal signal) {
    for (std::vector stack = {signal.node()}; !stack.empty();) {
      const Node node = stack.back();
      const auto [left, right] = circuit_.gate(node);
      if (copies_[node]) {
        stack.pop_back();
      } else if (copies_[left.node()] && copies_[right.node()]) {
        copies_[node] = target_.both(known(left), known(right));
      } else {
        stack.insert(stack.end(), {right.node(), left.node()});
      }
    }
    return known(signal);
  }

  Rows operator()(Rows rows) {
    for (Signal& bit : rows.low) bit = (*this)(bit);
    rows.carry = (*this)(rows.carry);
    for (auto& [x, y] : rows.columns) {
      x = (*this)(x);
      y = (*this)(y);
    }
    return rows;
  }

 private:
  Signal known(Signal s) const { return copies_[s.node()].value().negated_if(s.negated()); }

  const Circuit& circuit_;
  Circuit& target_;
  std::vector<std::optional<Signal>> copies_;
};

class Algebra {
 public:
  Algebra(const Miter& miter, const Quota& quota, Budget& budget)
      : miter_(miter),
        quota_(quota),
        budget_(budget),
        circuit_(miter.circuit),
        traces_(circuit_, miter, budget),
        passed_(miter.circuit.size()) {}

  /// Returns whether the miter may have words at all.
  bool run() {
    const auto fails = [&](const Claim& claim) { return traces_[claim.a] != traces_[claim.b]; };
    if (miter_.all_or_nothing && std::ranges::any_of(miter_.claims, fails)) return false;
    const std::vector<Node> sums = distant_twins();
    if (sums.size() < narrowest_word) return false;
    AdderFinder finder(circuit_, traces_, sums, quota_, budget_);
    for (const Node sum : sums) {
      if (quota_.exhausted()) break;
      if (passed_[traces_.nodes_like(traces_[sum]).back()]) continue;
      if (const auto words = finder.words_around(sum)) compare(*words, finder);
    }
    return true;
  }

  /// For some of the miter's nodes, an earlier signal that is proved equal.
  const std::map<Node, Signal>& equal() const { return equal_; }

  /// Whether the claims would still read both builds of a word that it has proved.
  bool leaves_a_word(const std::map<Node, Signal>& merged) const {
    std::vector<bool> live(circuit_.size());
    for (const Signal root : miter_.roots()) live[root.node()] = true;
    for (Node node = miter_.circuit.size(); node-- > 0;) {
      if (!live[node] || !circuit_.is_gate(node)) continue;
      const auto [left, right] = circuit_.gate(node);
      if (merged.contains(node)) {
        live[merged.at(node).node()] = true;
      } else {
        live[left.node()] = live[right.node()] = true;
      }
    }
    return std::ranges::any_of(middles_,
                               [&](const auto& bits) { return live[bits[0]] && live[bits[1]]; });
  }

 private:
  /// The first node of each class that may be a sum and that a sweep would not reach, the shallow
  /// ones first.
  std::vector<Node> distant_twins() {
    const Circuit& own = miter_.circuit;
    std::vector<bool> is_root(own.size());
    for (const Signal root : miter_.roots()) is_root[root.node()] = true;
    const auto may_be_sum = [&](Node node) {
      return is_root[node] || (own.is_gate(node) && as_choice(own, node));
    };
    std::vector<unsigned> lone_path(own.size());
    std::vector<Node> found;
    for (Node node = 1; node < own.size(); ++node) {
      if (!own.is_gate(node)) continue;
      const auto [left, right] = own.gate(node);
      const unsigned path = 1 + std::max(lone_path[left.node()], lone_path[right.node()]);
      const std::span<const Node> like = traces_.nodes_like(traces_[node]);
      if (like.size() == 1) lone_path[node] = path;
      if (like.size() == 1 || path < shortest_lone_path || like.front() == 0) continue;
      if (std::ranges::any_of(like.last(std::min(like.size(), largest_class)), may_be_sum))
        found.push_back(like.front());
    }
    // Where most gates have a twin, a sweep comes first.
    const auto lone = std::ranges::count_if(lone_path, [](unsigned path) { return path > 0; });
    if (miter_.level == 0 && 2 * static_cast<std::size_t>(lone) < own.gates()) return {};
    std::ranges::sort(found, {}, [&](Node n) { return std::pair(traces_.level(Signal(n)), n); });
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

  /// The miter's signals that seem to equal this one, unless it seems constant.
  std::vector<Signal> lookalikes(Signal signal) {
    const Trace wanted = traces_[signal];
    std::vector<Signal> found;
    if (wanted.is_constant()) return found;
    for (const Node node : traces_.nodes_like(wanted))
      found.push_back(Signal(node).negated_if(traces_[node] != wanted));
    return found;
  }

  /// Proves claims that a node equals a sum of the ripple adder of these rows. At first the rows
  /// are free inputs, which is quick, and then the sweep may use all that they rule out.
  void prove_adder(const Rows& rows, std::vector<Claim>& claims) {
    const auto addends = rows.addends();
    const std::size_t inputs = circuit_.inputs().size();
    for (const bool cut : {true, false}) {
      Miter part{.circuit = with_inputs(inputs + addends.size()), .spares_sums = false};
      Copy copy(circuit_, part.circuit);
      for (std::size_t at = 0; cut && at < addends.size(); ++at) {
        const auto [bit, place] = addends[at];
        if (bit.node() != 0 && bit != rows.carry) copy.put(bit, input_signal(inputs + at));
      }
      std::vector<Claim*> posed;
      for (Claim& claim : claims) {
        // A sum is seldom built twice.
        const auto rival = [&](const Claim& other) {
          return other.b == claim.b && other.status == Claim::Status::proved;
        };
        if (std::ranges::any_of(claims, rival)) continue;
        posed.push_back(&claim);
        part.claims.push_back({copy(claim.a), copy(claim.b)});
      }
      budget_.spend(10 * Work{circuit_.size()} + 100 * Work{part.circuit.size()});
      const Work work = std::max(adder_work, sweeping_work(part.circuit.size()) / 2);
      const Quota quota(budget_, std::min(quota_.left(), work << std::min(miter_.level, 8U)));
      part.tidy();
      Rng random(0);
      part.patterns = {random_block(part.circuit.inputs().size(), random)};
      while (!part.decided() && part.level < adder_sweeps && !quota.exhausted())
        sweep(part, quota, budget_);
      for (std::size_t at = 0; at < posed.size(); ++at) {
        if (part.claims[at].status == Claim::Status::proved)
          posed[at]->status = Claim::Status::proved;
      }
    }
  }

  void compare(std::array<Rows, 2> words, AdderFinder& finder) {
    budget_.spend(100 * Work{circuit_.size()});
    const std::array ripples = {ripple_sum(circuit_, words[0]), ripple_sum(circuit_, words[1])};
    std::array<std::vector<Claim>, 2> claims;
    std::array<std::vector<std::size_t>, 2> places;
    for (std::size_t place = 0; place < ripples[0].size(); ++place) {
      const std::vector<Signal> bits = lookalikes(ripples[0][place]);
      for (std::size_t at = 0; at < bits.size() && bits.size() > 1; ++at) {
        const Node node = bits[at].node();
        passed_[node] = true;
        const std::size_t side = finder.side_of(node);
        claims[side].push_back({bits[at], ripples[side][place]});
        places[side].push_back(place);
      }
    }
    std::vector<std::vector<Signal>> proved(ripples[0].size());
    for (std::size_t side = 0; side < 2; ++side) {
      prove_adder(words[side], claims[side]);
      for (std::size_t at = 0; at < claims[side].size(); ++at) {
        if (claims[side][at].status == Claim::Status::proved)
          proved[places[side][at]].push_back(claims[side][at].a);
      }
    }
    // The top columns are the rarest, and so the least certain.
    for (; proved.back().size() < 2; proved.pop_back()) {
      for (Rows& rows : words) {
        rows.columns.pop_back();
        if (rows.columns.empty()) return;
      }
    }
    if (!have_same_sum(words, finder)) return;
    const auto middle = [](const Rows& rows) {
      return rows.columns[rows.columns.size() / 2][0].node();
    };
    middles_.push_back({middle(words[0]), middle(words[1])});
    for (const std::vector<Signal>& bits : proved) {
      for (const Signal bit : bits) {
        const Signal first = std::ranges::min(bits);
        if (bit.node() != first.node()) equal_[bit.node()] = first.negated_if(bit.negated());
      }
    }
    pass_readers();
  }

  bool have_same_sum(const std::array<Rows, 2>& words, AdderFinder& finder) {
    if (proves_same_sum(circuit_, words, quota_, budget_)) return true;
    // The algebra gets through no carry tree, so inner adders become ripple adders too.
    Circuit rippled = with_inputs(circuit_.inputs().size());
    std::vector<Claim> swaps;
    for (std::size_t side = 0; side < 2; ++side) {
      for (const auto& [rows, sums] : finder.inner_adders(words[side], side)) {
        const std::vector<Signal> ripple = ripple_sum(circuit_, rows);
        std::vector<Claim> claims;
        for (std::size_t at = 0; at < sums.size(); ++at)
          claims.push_back(
              {Signal(sums[at]).negated_if(traces_[sums[at]] != traces_[ripple[at]]), ripple[at]});
        prove_adder(rows, claims);
        swaps.insert(swaps.end(), claims.begin(), claims.end());
      }
    }
    if (swaps.empty()) return false;
    std::ranges::stable_sort(swaps, {}, &Claim::a);
    Copy copy(circuit_, rippled);
    for (const Claim& swap : swaps) {
      if (swap.status == Claim::Status::proved) copy.put(swap.a, copy(swap.b));
    }
    const std::array copies = {copy(words[0]), copy(words[1])};
    return proves_same_sum(rippled, copies, quota_, budget_);
  }

  /// What reads a merged bit waits for the next sweep, which may well merge it.
  void pass_readers() {
    std::vector<bool> reads(passed_.size());
    for (Node node = 1; node < passed_.size(); ++node) {
      if (!circuit_.is_gate(node)) continue;
      const auto [left, right] = circuit_.gate(node);
      reads[node] = equal_.contains(node) || reads[left.node()] || reads[right.node()];
      if (reads[node]) passed_[node] = true;
    }
  }

  const Miter& miter_;
  const Quota& quota_;
  Budget& budget_;
  /// The miter's, and more gates.
  Circuit circuit_;
  Traces traces_;
  /// The miter's nodes at which no further search starts.
  std::vector<bool> passed_;
  std::map<Node, Signal> equal_;
  /// For each word that is proved, a bit from the middle of either build's rows.
  std::vector<std::array<Node, 2>> middles_;
};

/// Searches of one miter, each with the same work and other patterns.
class Searches {
 public:
  Searches(Miter& miter, Work work, Budget& budget) : miter_(miter), work_(work), budget_(budget) {
    search();
  }

  bool may_miss_bits() const { return may_miss_bits_; }

  /// Makes the further searches, and merges what all have proved. Returns whether that is any.
  bool finish() {
    for (unsigned count = 1; count < most_searches && leaves_a_word_; ++count) search();
    if (equal_.empty()) return false;
    miter_.merge(equal_);
    miter_.took_algebra = true;
    // If a sweep has failed, it was not for want of patience.
    miter_.level -= std::min(miter_.level, 1U);
    return true;
  }

 private:
  void search() {
    const Quota quota(budget_, work_);
    Algebra engine(miter_, quota, budget_);
    const bool may_have_words = engine.run();
    equal_.insert(engine.equal().begin(), engine.equal().end());
    leaves_a_word_ = engine.leaves_a_word(equal_);
    may_miss_bits_ = may_have_words && (leaves_a_word_ || equal_.empty());
  }

  Miter& miter_;
  Work work_;
  Budget& budget_;
  std::map<Node, Signal> equal_;
  bool leaves_a_word_ = false;
  bool may_miss_bits_ = false;
};

/// Returns whether it has proved a claim. If not, the miter is as it was.
bool prove_by_cases(Miter& miter, Work work, Budget& budget) {
  std::optional<Miter> cases = cases_of(miter, budget);
  if (!cases || !Searches(*cases, work, budget).finish()) return false;
  Prover prover(std::move(*cases), budget);
  prover.run(work);
  if (!adopt_cases(miter, prover.claims())) return false;
  miter.took_algebra = true;
  miter.tidy();
  return true;
}

}  // namespace

void algebra(Miter& miter, const Quota& quota, Budget& budget) {
  if (quota.exhausted() || !std::exchange(miter.swept, false)) return;
  std::size_t xors = 0;
  for (Node node = 1; node < miter.circuit.size() && xors < fewest_xors; ++node)
    xors += is_xor(miter.circuit, node) ? 1 : 0;
  if (xors < fewest_xors) {
    miter.spares_sums = false;
    return;
  }
  const Work work = quota.left();
  Searches searches(miter, work, budget);
  if (!searches.may_miss_bits() || !prove_by_cases(miter, work, budget)) searches.finish();
}

}  // namespace boolmatch::prove
