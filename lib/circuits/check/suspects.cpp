// Where a failing point goes wrong. A suspect is a net of REVISED without an equal in GOLDEN. It is
// likelier if all nets before it have one, and if inverting it mends the point in each failing
// pattern. Simulation ranks the suspects, and the equals that are named are proved.
#include <bit>
#include <unordered_map>
#include <unordered_set>

#include "base/core/hash.hpp"
#include "circuits/check/explain.hpp"

namespace boolmatch::checking {
namespace {

constexpr std::size_t most_suspects = 5;
constexpr std::size_t most_equals = 6;
/// For inverting the nets of one point, and for proving the equals of all.
constexpr Work inverting_work = 30 * megasteps;
constexpr Work proving_work = 200 * megasteps;

class Detective {
 public:
  Detective(const Trial& trial, const std::vector<Point>& failing, const Patterns& patterns)
      : trial_(trial), product_(trial.product), graph_(trial.graph) {
    for (const std::size_t side : {golden, revised}) {
      std::vector<Signal> drivers = product_.sources[side];
      for (Signal& source : drivers) {
        if (source.node() != 0) source = trial.drivers[source.node() - 1];
      }
      for (const Chip::Net& net : product_.chip(side).nets) signals_[side].push_back(net.signal);
      signals_[side] = graph_.add_instance(product_.chip(side).circuit, drivers, signals_[side]);
      keys_[side].resize(signals_[side].size());
    }
    gather_rows(failing, patterns);
    for (const Row& row : rows_) absorb(simulated(graph_, row, budget_));
    compare_nets();
  }

  std::vector<Suspect> suspects_of(const Point& point, std::size_t number) {
    const std::vector<bool> ours = graph_.cone({&point.own, 1});
    const std::vector<bool> theirs = graph_.cone({&point.image, 1});
    std::vector<std::size_t> found = first_of([&](std::size_t net) {
      const std::optional<std::size_t> namesake = unlike_namesake_[net];
      return namesake &&
             (theirs[signals_[revised][net].node()] || ours[signals_[golden][*namesake].node()]);
    });
    if (found.empty()) {
      const auto lacks_equal = [&](std::size_t net) {
        return theirs[signals_[revised][net].node()] && !equal_[net];
      };
      found = ranked(point, rows_[number], first_of(lacks_equal), lacks_equal);
    }
    // Else the fault lies in the register itself.
    if (const auto at =
            point.role == Point::Role::output ? std::nullopt : trial_.relation[point.index];
        at && found.empty() && nets_at_.contains(at->node())) {
      found.push_back(nets_at_.at(at->node()).front());
    }
    found.resize(std::min(found.size(), most_suspects));
    std::vector<Suspect> suspects;
    for (const std::size_t net : found) {
      const Chip::Net& own = product_.chip(revised).nets[net];
      const Origin origin = product_.chip(revised).origin(own.line);
      suspects.push_back({own.name, own.instance, origin.file, origin.line, equals_before(net)});
    }
    return suspects;
  }

  /// Drops those that are not proved. `all` holds what `suspects_of` gave, in order.
  void prove_equals(std::vector<std::vector<Suspect>>& all) {
    prove::Prover prover({.circuit = std::move(graph_), .claims = std::move(claims_)}, budget_);
    prover.run(proving_work);
    auto claim = prover.claims().begin();
    for (std::vector<Suspect>& suspects : all) {
      for (Suspect& suspect : suspects) {
        for (Suspect::Equal& equal : std::exchange(suspect.equals, {})) {
          if (claim++->status == Status::proved) suspect.equals.push_back(std::move(equal));
        }
      }
    }
  }

 private:
  // Each point gets a row in which it always fails: other patterns that it fails in, and its
  // counterexample with all that does not matter drawn anew.
  void gather_rows(const std::vector<Point>& failing, const Patterns& patterns) {
    constexpr unsigned kept_lanes = 16;
    Rng random(0);
    Justifier justifier(graph_);
    std::vector<unsigned> lanes(failing.size(), kept_lanes);
    for (const Point& point : failing) {
      const Row& inputs = patterns.rows[point.counterexample.row];
      Row& row = rows_.emplace_back(inputs.size());
      for (Word& word : row) word = random.word();
      for (const Node node : justifier(point, simulated(graph_, inputs, budget_))) {
        row[node - 1] = all_if((inputs[node - 1] >> point.counterexample.lane & 1) != 0);
      }
    }
    for (const Row& inputs : patterns.rows) {
      const Row nodes = simulated(graph_, inputs, budget_);
      absorb(nodes);
      for (std::size_t at = 0; at < failing.size(); ++at) {
        for (Word rest = failing[at].wrong(nodes); rest != 0 && lanes[at] < 64; rest &= rest - 1) {
          const Word lane = Word{1} << lanes[at]++;
          for (std::size_t i = 0; i < inputs.size(); ++i) {
            rows_[at][i] =
                (rows_[at][i] & ~lane) | (all_if((inputs[i] & rest & -rest) != 0) & lane);
          }
        }
      }
    }
  }

  void absorb(const Row& nodes) {
    for (const std::size_t side : {golden, revised}) {
      for (std::size_t net = 0; net < keys_[side].size(); ++net) {
        keys_[side][net] = mix(keys_[side][net] + 1) ^ value_of(nodes, signals_[side][net]);
      }
    }
  }

  void compare_nets() {
    std::unordered_map<std::uint64_t, std::size_t> by_key;
    std::unordered_map<std::string_view, std::size_t> by_name;
    for (std::size_t net = 0; net < keys_[golden].size(); ++net) {
      by_key.emplace(keys_[golden][net], net);
      by_name.emplace(product_.chip(golden).nets[net].name, net);
    }
    std::size_t alike = 0;
    for (std::size_t net = 0; net < keys_[revised].size(); ++net) {
      const auto named = by_name.find(product_.chip(revised).nets[net].name);
      const auto keyed = by_key.find(keys_[revised][net]);
      const bool agrees =
          named != by_name.end() && keys_[golden][named->second] == keys_[revised][net];
      alike += agrees ? 1 : 0;
      unlike_namesake_.push_back(agrees || named == by_name.end() ? std::nullopt
                                                                  : std::optional(named->second));
      equal_.push_back(agrees                  ? std::optional(named->second)
                       : keyed == by_key.end() ? std::nullopt
                                               : std::optional(keyed->second));
      nets_at_[signals_[revised][net].node()].push_back(net);
    }
    // Names tell the place only where nearly all nets have kept theirs.
    const auto unlike =
        std::ranges::count_if(unlike_namesake_, [](auto net) { return net.has_value(); });
    if (4 * (alike + unlike) < 3 * equal_.size() || 4 * alike < equal_.size())
      std::ranges::fill(unlike_namesake_, std::nullopt);
  }

  /// The odd nets that no other odd one feeds.
  template <class Odd>
  std::vector<std::size_t> first_of(const Odd& is_odd) const {
    std::vector<std::optional<std::size_t>> odd_at(graph_.size());
    for (std::size_t net = equal_.size(); net-- > 0;) {
      if (is_odd(net)) odd_at[signals_[revised][net].node()] = net;
    }
    std::vector<std::size_t> first;
    std::vector<bool> tainted(graph_.size());
    for (Node node = 0; node < graph_.size(); ++node) {
      const bool is_fed = graph_.is_gate(node) && (tainted[graph_.gate(node).left.node()] ||
                                                   tainted[graph_.gate(node).right.node()]);
      const std::optional<std::size_t> odd = odd_at[node];
      if (odd && !is_fed) first.push_back(*odd);
      tainted[node] = is_fed || odd;
    }
    std::ranges::sort(first);
    return first;
  }

  /// Those that mend the point, the `first` ones in front; and then the other `first` ones.
  template <class Odd>
  std::vector<std::size_t> ranked(const Point& point, const Row& inputs,
                                  const std::vector<std::size_t>& first, const Odd& is_odd) {
    const Row nodes = simulated(graph_, inputs, budget_);
    // Only a net whose change can get through in each pattern is worth inverting.
    std::vector<Word> felt(graph_.size());
    felt[point.image.node()] = ~Word{0};
    std::vector<Node> cone;
    for (Node node = point.image.node(); graph_.inputs().size() < node; --node) {
      if (felt[node] == 0) continue;
      cone.push_back(node);
      const auto [left, right] = graph_.gate(node);
      const Word both_low = ~value_of(nodes, left) & ~value_of(nodes, right);
      felt[left.node()] |= felt[node] & (value_of(nodes, right) | both_low);
      felt[right.node()] |= felt[node] & (value_of(nodes, left) | both_low);
    }
    std::ranges::reverse(cone);
    const Quota quota(budget_, inverting_work);
    Row changed = nodes;
    const auto mends = [&](std::size_t net) {
      const Node inverted = signals_[revised][net].node();
      if (~felt[inverted] != 0 || quota.exhausted()) return false;
      budget_.spend(2 * cone.size());
      changed[inverted] = ~nodes[inverted];
      for (const Node node : cone) {
        if (node == inverted) continue;
        changed[node] =
            value_of(changed, graph_.gate(node).left) & value_of(changed, graph_.gate(node).right);
      }
      const bool is_mended = value_of(changed, point.image) == value_of(nodes, point.own);
      changed[inverted] = nodes[inverted];
      return is_mended;
    };
    std::vector<std::size_t> order = first;
    const auto others = std::ranges::stable_partition(order, mends);
    std::vector<std::size_t> later;
    for (std::size_t net = 0; net < equal_.size() && later.size() < most_suspects; ++net) {
      const bool is_new = is_odd(net) && !std::ranges::binary_search(first, net) &&
                          nets_at_.at(signals_[revised][net].node()).front() == net;
      if (is_new && mends(net)) later.push_back(net);
    }
    order.insert(others.begin(), later.begin(), later.end());
    return order;
  }

  std::vector<Suspect::Equal> equals_before(std::size_t suspect) {
    std::vector<Suspect::Equal> equals;
    std::vector<Node> open = {signals_[revised][suspect].node()};
    std::unordered_set<Node> seen = {0, open.front()};
    for (std::size_t at = 0; at < open.size() && equals.size() < most_equals; ++at) {
      std::optional<std::size_t> named;
      if (const auto nets = nets_at_.find(open[at]); nets != nets_at_.end()) {
        const auto found = std::ranges::find_if(
            nets->second, [&](std::size_t net) { return net < suspect && equal_[net]; });
        if (found != nets->second.end()) named = *found;
      }
      if (named) {
        const std::size_t equal = equal_[*named].value();
        equals.push_back(
            {product_.chip(revised).nets[*named].name, product_.chip(golden).nets[equal].name});
        claims_.push_back({signals_[revised][*named], signals_[golden][equal]});
      } else if (graph_.is_gate(open[at])) {
        for (const Signal fanin : {graph_.gate(open[at]).left, graph_.gate(open[at]).right}) {
          if (seen.insert(fanin.node()).second) open.push_back(fanin.node());
        }
      }
    }
    return equals;
  }

  const Trial& trial_;
  const Product& product_;
  /// The trial's, with all nets.
  Circuit graph_;
  Budget budget_;
  std::vector<Row> rows_;
  /// For each net of each design: its signal, and a hash of its values.
  std::array<std::vector<Signal>, 2> signals_;
  std::array<std::vector<std::uint64_t>, 2> keys_;
  /// For each net of REVISED: one of GOLDEN that seems equal, and its namesake if that is not.
  std::vector<std::optional<std::size_t>> equal_;
  std::vector<std::optional<std::size_t>> unlike_namesake_;
  std::unordered_map<Node, std::vector<std::size_t>> nets_at_;
  std::vector<prove::Claim> claims_;
};

}  // namespace

std::vector<std::vector<Suspect>> find_suspects(const Trial& trial,
                                                const std::vector<Point>& failing,
                                                const Patterns& patterns) {
  Detective detective(trial, failing, patterns);
  std::vector<std::vector<Suspect>> all;
  all.reserve(failing.size());
  for (const Point& point : failing) all.push_back(detective.suspects_of(point, all.size()));
  detective.prove_equals(all);
  return all;
}

}  // namespace boolmatch::checking
