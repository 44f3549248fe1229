// Two netlists of one chip often have the same gates under other names. Pins are then told apart by
// hashes of the gates before and behind them. A class splits only into parts that are as large on
// both sides, so a few changed gates leave a few pins over and spoil nothing else.
#include "circuits/match/structural/isomorphism.hpp"

#include <tuple>
#include <unordered_map>

#include "circuits/match/matcher.hpp"

namespace boolmatch::wide {
namespace {

/// The circuits' sizes may differ by one gate in so many, and by a cell or two.
constexpr std::size_t changed_one_in = 16;
constexpr std::size_t changed_anyway = 6;
/// Parts that repeat need a pass over all gates for each guess.
constexpr Work work_for_a_gate = 4'000;

class Isomorphism {
 public:
  Isomorphism(const Problem& problem, Budget& budget) : problem_(problem), budget_(budget) {
    for (const std::size_t side : both_sides) {
      const std::vector<bool> read_negated = read_mostly_negated(problem.nets[side].circuit());
      first_item_[side] = items_.size();
      const auto add = [&](Role role, std::optional<Pin> input, std::optional<Pin> output) {
        const Colour colour = hash_words(std::array<Word, 2>{role.group, input ? 1U : 0U}, 0);
        const bool phase = role.phased ? role.phase : input && read_negated[*input + 1];
        items_.push_back({colour, side, input, output, role.phased, phase});
      };
      for (Pin i = 0; i < problem.inputs(); ++i)
        add(problem.input_roles[side][i], i, problem.next_state(side, i));
      for (Pin j = 0; j < problem.nets[side].outputs().size(); ++j) {
        if (!problem.state(side, j)) add(problem.output_roles[side][j], std::nullopt, j);
      }
    }
    for (Item& item : items_) open_.push_back(&item);
  }

  /// Pins that stay alike are taken to be interchangeable. Empty if most found no partner.
  std::optional<Wiring> run(Work work) {
    const Quota quota(budget_, work);
    wiring_.in.resize(problem_.inputs());
    wiring_.out.resize(problem_.g().outputs().size());
    while (!open_.empty() && !quota.exhausted()) {
      for (const std::size_t side : both_sides) hash(side, 1);
      if (split(true, true)) continue;
      std::size_t alike = 0;
      for_each_part([&](Items part) { alike += part.size(); });
      if (alike < open_.size() && split_around_changes()) continue;
      const bool are_unrelated = alike == 0 && 2 * open_.size() >= items_.size();
      if (are_unrelated || !guess()) break;
    }
    return 2 * open_.size() < items_.size() ? std::optional(wiring_) : std::nullopt;
  }

 private:
  using Colour = std::uint64_t;
  /// An input, an output, or a register, which is both.
  struct Item {
    Colour colour;
    std::size_t side;
    std::optional<Pin> input;
    std::optional<Pin> output;
    bool is_phased;
    /// The hashes see it through this inverter, which is a guess unless it `is_phased`.
    bool phase;
    Item* partner = nullptr;
    /// The gates before it have been followed.
    bool is_followed = false;
    Word before = 0;
    Word behind = 0;
    Word key = 0;
  };
  using Items = std::span<Item*>;

  // A changed gate spoils the hashes on one side of it, and often only by its inverters.
  bool split_around_changes() {
    if (split(true, false) || split(false, true)) return true;
    for (const std::size_t side : both_sides) hash(side, 0);
    return split(true, true) || split(true, false) || split(false, true) || split(false, false);
  }

  /// Null unless the node is an input.
  Item* item_at(std::size_t side, Node node) {
    return node - 1 < problem_.inputs() ? &items_[first_item_[side] + node - 1] : nullptr;
  }
  bool is_inverted(std::size_t side, Signal signal) {
    const Item* item = item_at(side, signal.node());
    return signal.negated() != (item != nullptr && item->phase);
  }
  Signal root_of(const Item& item) const {
    return problem_.nets[item.side].outputs()[item.output.value()].negated_if(item.phase);
  }

  /// `inverter` is what one adds to a hash.
  void hash(std::size_t side, Word inverter) {
    const Net& net = problem_.nets[side];
    const Circuit& circuit = net.circuit();
    budget_.spend(12 * Work{circuit.size()});
    std::vector<Word>& before = before_[side];
    before.resize(circuit.size());
    std::vector<Word> behind(circuit.size());
    inverter_ = inverter;
    const auto inverts = [&](Signal s) { return is_inverted(side, s) ? inverter : 0; };
    const auto edge = [&](Signal s) { return before[s.node()] + inverts(s); };
    for (const Item& item : items_) {
      if (item.side != side) continue;
      if (item.input) before[*item.input + 1] = mix(item.colour);
      if (!item.output) continue;
      const Signal root = root_of(item);
      behind[root.node()] += mix(item.colour + 1 + inverts(root));
    }
    const auto first_gate = static_cast<Node>(net.inputs() + 1);
    for (Node node = first_gate; node < circuit.size(); ++node) {
      before[node] = mix(mix(edge(circuit.gate(node).left)) + mix(edge(circuit.gate(node).right)));
    }
    for (Node node = circuit.size(); node-- > first_gate;) {
      const auto [left, right] = circuit.gate(node);
      const Word own = mix(behind[node]);
      behind[left.node()] += mix(own + 3 * edge(right) + inverts(left));
      behind[right.node()] += mix(own + 3 * edge(left) + inverts(right));
    }
    for (Item* item : open_) {
      if (item->side != side) continue;
      item->before = item->output ? edge(root_of(*item)) : 0;
      item->behind = item->input ? behind[*item->input + 1] : 0;
    }
  }

  /// Calls `visit` on each run of one colour and key that is as long on both sides, f's first.
  template <class Visit>
  void for_each_part(const Visit& visit) {
    for (auto first = open_.begin(); first != open_.end();) {
      const auto last = std::find_if(first, open_.end(), [&](const Item* item) {
        return item->colour != (*first)->colour || item->key != (*first)->key;
      });
      const Items part(std::exchange(first, last), last);
      if (2 * std::ranges::count(part, side_f, &Item::side) == std::ssize(part)) visit(part);
    }
  }

  bool split(bool by_before, bool by_behind) {
    budget_.spend(100 * open_.size());
    std::unordered_map<Colour, std::size_t> sizes;
    for (Item* item : open_) {
      item->key = mix(by_before ? item->before : 0) + (by_behind ? item->behind : 0);
      ++sizes[item->colour];
    }
    std::ranges::sort(open_, {}, [](Item* item) {
      return std::tuple(item->colour, item->key, item->side, item);
    });
    bool did_split = false;
    std::vector<Item*> joined;
    for_each_part([&](Items part) {
      const bool is_unused = !part.front()->output && part.front()->behind == 0;
      if (part.size() > 2 && !is_unused && part.size() == sizes[part.front()->colour]) return;
      did_split = true;
      ++colours_;
      for (Item* item : part) item->colour = colours_;
      if (part.size() > 2 && !is_unused) return;
      for (std::size_t at = 0; at < part.size() / 2; ++at) {
        join(*part[at], *part[at + part.size() / 2]);
        joined.push_back(part[at]);
      }
    });
    // An output fixes the phases of the registers before it.
    std::ranges::stable_partition(joined, [](const Item* item) { return !item->input; });
    for (Item* item : joined) follow(*item);
    std::erase_if(open_, [](const Item* item) { return item->partner != nullptr; });
    return did_split;
  }

  void join(Item& of_f, Item& of_g) {
    of_f.partner = &of_g;
    of_g.partner = &of_f;
    const bool negated = of_f.phase != of_g.phase;
    if (of_f.input && of_g.input) wiring_.in[*of_f.input] = Connection::to(*of_g.input, negated);
    if (of_f.output && of_g.output)
      wiring_.out[*of_g.output] = Connection::to(*of_f.output, negated);
  }

  /// Walks down the gates before two partners for as long as the hashes leave no choice, and joins
  /// the inputs that it meets. So a chain of registers takes one pass, and not one for each.
  void follow(Item& start) {
    std::vector<Both<Signal>> stack;
    const auto enter = [&](Item& item) {
      if (!std::exchange(item.is_followed, true) && item.output && item.partner->output)
        stack.push_back({root_of(item), root_of(*item.partner)});
    };
    for (enter(start); !stack.empty();) {
      const auto [ours, theirs] = stack.back();
      stack.pop_back();
      budget_.spend(50);
      if (before_[side_f][ours.node()] != before_[side_g][theirs.node()]) continue;
      Item* of_f = item_at(side_f, ours.node());
      Item* of_g = item_at(side_g, theirs.node());
      if (of_f != nullptr && of_g != nullptr) {
        const bool are_open =
            of_f->partner == nullptr && of_g->partner == nullptr && of_f->colour == of_g->colour;
        if (of_f->is_followed || (!are_open && of_f->partner != of_g)) continue;
        if (!of_f->is_phased) of_f->phase = of_g->phase != (ours.negated() != theirs.negated());
        of_f->colour = of_g->colour = ++colours_;
        join(*of_f, *of_g);
        enter(*of_f);
      } else if (const auto fanins = paired_fanins({ours.node(), theirs.node()})) {
        stack.insert(stack.end(), fanins->begin(), fanins->end());
      }
    }
  }

  /// Nothing if they are no gates, were met before, or have two fanins that look alike.
  std::optional<std::array<Both<Signal>, 2>> paired_fanins(Both<Node> nodes) {
    Both<Circuit::Gate> gates;
    for (const std::size_t side : both_sides) {
      const Circuit& circuit = problem_.nets[side].circuit();
      if (!circuit.is_gate(nodes[side]) || walked_[nodes[side_f]]) return std::nullopt;
      const auto key = [&](Signal s) {
        return before_[side][s.node()] + (is_inverted(side, s) ? inverter_ : 0);
      };
      auto& [left, right] = gates[side] = circuit.gate(nodes[side]);
      if (key(left) == key(right)) return std::nullopt;
      if (key(left) > key(right)) std::swap(left, right);
    }
    walked_[nodes[side_f]] = true;
    return {
        {{{gates[side_f].left, gates[side_g].left}, {gates[side_f].right, gates[side_g].right}}}};
  }

  bool guess() {
    bool guessed = false;
    for_each_part([&](Items part) {
      if (!std::exchange(guessed, true))
        part.front()->colour = part[part.size() / 2]->colour = ++colours_;
    });
    return guessed;
  }

  const Problem& problem_;
  Budget& budget_;
  std::vector<Item> items_;
  /// Those without a partner.
  std::vector<Item*> open_;
  /// The inputs of each side start here.
  Both<std::size_t> first_item_{};
  Colour colours_ = 0;
  /// For each node, from the last pass, and what an inverter added there.
  Both<std::vector<Word>> before_;
  Word inverter_ = 0;
  std::vector<bool> walked_ = std::vector<bool>(problem_.f().circuit().size());
  Wiring wiring_;
};

}  // namespace

std::optional<Wiring> isomorphic_wiring(const Problem& problem, Budget& budget, Work work) {
  const std::size_t of_f = problem.f().circuit().gates();
  const std::size_t of_g = problem.g().circuit().gates();
  if (changed_one_in * (std::max(of_f, of_g) - std::min(of_f, of_g)) >
      of_f + changed_one_in * changed_anyway)
    return std::nullopt;
  return Isomorphism(problem, budget).run(work + work_for_a_gate * of_f);
}

void try_isomorphism(Matcher& matcher, Work work) {
  if (const auto found = isomorphic_wiring(matcher.problem, matcher.worker, work)) {
    matcher.judge.submit(matcher.problem.complete(found->in), found->out);
  }
}

}  // namespace boolmatch::wide
