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
/// A shift register needs a pass over all gates for each of its stages.
constexpr Work work_for_a_gate = 4'000;

class Isomorphism {
 public:
  Isomorphism(const Problem& problem, Budget& budget) : problem_(problem), budget_(budget) {
    for (const std::size_t side : both_sides) {
      const auto add = [&](Role role, std::optional<Pin> input, std::optional<Pin> output) {
        const Colour colour = hash_words(
            std::array<Word, 3>{role.group, input ? 1U : 0U, output && role.phase ? 1U : 0U}, 0);
        items_.push_back({colour, side, input, output});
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
    Wiring wiring;
    wiring.in.resize(problem_.inputs());
    wiring.out.resize(problem_.g().outputs().size());
    while (!open_.empty() && !quota.exhausted()) {
      for (const std::size_t side : both_sides) hash(side, 1);
      if (split(true, true, wiring)) continue;
      std::size_t alike = 0;
      for_each_part([&](Items part) { alike += part.size(); });
      if (alike < open_.size() && split_around_changes(wiring)) continue;
      if (!guess()) break;
    }
    return 2 * open_.size() < items_.size() ? std::optional(wiring) : std::nullopt;
  }

 private:
  using Colour = std::uint64_t;
  /// An input, an output, or a register, which is both.
  struct Item {
    Colour colour;
    std::size_t side;
    std::optional<Pin> input;
    std::optional<Pin> output;
    Word before = 0;
    Word behind = 0;
    Word key = 0;
  };
  using Items = std::span<Item*>;

  // A changed gate spoils the hashes on one side of it, and often only by its inverters.
  bool split_around_changes(Wiring& wiring) {
    if (split(true, false, wiring) || split(false, true, wiring)) return true;
    for (const std::size_t side : both_sides) hash(side, 0);
    return split(true, true, wiring) || split(true, false, wiring) || split(false, true, wiring) ||
           split(false, false, wiring);
  }

  /// `inverter` is what one adds to a hash.
  void hash(std::size_t side, Word inverter) {
    const Net& net = problem_.nets[side];
    const Circuit& circuit = net.circuit();
    budget_.spend(12 * Work{circuit.size()});
    std::vector<Word> before(circuit.size());
    std::vector<Word> behind(circuit.size());
    const auto edge = [&](Signal s) { return before[s.node()] + (s.negated() ? inverter : 0); };
    for (const Item& item : items_) {
      if (item.side != side) continue;
      if (item.input) before[*item.input + 1] = mix(item.colour);
      if (!item.output) continue;
      const Signal root = net.outputs()[*item.output];
      behind[root.node()] += mix(item.colour + 1 + (root.negated() ? inverter : 0));
    }
    const auto first_gate = static_cast<Node>(net.inputs() + 1);
    for (Node node = first_gate; node < circuit.size(); ++node) {
      before[node] = mix(mix(edge(circuit.gate(node).left)) + mix(edge(circuit.gate(node).right)));
    }
    for (Node node = circuit.size(); node-- > first_gate;) {
      const auto [left, right] = circuit.gate(node);
      const Word own = mix(behind[node]);
      behind[left.node()] += mix(own + 3 * edge(right) + (left.negated() ? inverter : 0));
      behind[right.node()] += mix(own + 3 * edge(left) + (right.negated() ? inverter : 0));
    }
    for (Item* item : open_) {
      if (item->side != side) continue;
      item->before = item->output ? edge(net.outputs()[*item->output]) : 0;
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

  bool split(bool by_before, bool by_behind, Wiring& wiring) {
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
    for_each_part([&](Items part) {
      const bool is_unused = !part.front()->output && part.front()->behind == 0;
      if (part.size() > 2 && !is_unused && part.size() == sizes[part.front()->colour]) return;
      did_split = true;
      ++colours_;
      for (Item* item : part) item->colour = colours_;
      if (part.size() > 2 && !is_unused) return;
      for (std::size_t at = 0; at < part.size() / 2; ++at)
        join(part[at], part[at + part.size() / 2], wiring);
    });
    std::erase(open_, nullptr);
    return did_split;
  }

  static void join(Item*& of_f, Item*& of_g, Wiring& wiring) {
    if (of_f->input && of_g->input) wiring.in[*of_f->input] = Connection::to(*of_g->input);
    if (of_f->output && of_g->output) wiring.out[*of_g->output] = Connection::to(*of_f->output);
    of_f = of_g = nullptr;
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
  Colour colours_ = 0;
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
