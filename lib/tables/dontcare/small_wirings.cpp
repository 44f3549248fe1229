// The outputs are chosen first. Then f's inputs are driven one by one, from the top. Each point of
// g has by then led to some cofactor of f, and the state is the set of points at each distinct
// cofactor. A cofactor that can no longer give the value that one of its points needs ends the
// branch, and equal states are searched once, which takes care of f's symmetries.
#include "tables/dontcare/small_wirings.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "base/core/hash.hpp"
#include "tables/dontcare/bounds.hpp"

namespace boolmatch::dontcare {
namespace {

/// f as a decision diagram without skipped levels. Level d has the cofactors on d top inputs.
class Diagram {
 public:
  struct Cofactor {
    std::array<unsigned, 2> halves{};
    /// For each output, 1 + v if it is surely v throughout, or else 0.
    std::string stuck;
  };

  explicit Diagram(const IncompleteFunction& f) : levels_(f.value.inputs() + 1) {
    std::vector<unsigned> nodes(f.value[0].size());
    std::map<std::string, unsigned> leaves;
    for (std::size_t x = 0; x < nodes.size(); ++x) {
      std::string stuck(f.value.outputs(), '\0');
      for (unsigned j = 0; j < stuck.size(); ++j) {
        if (!f.care || (*f.care)[j][x]) stuck[j] = f.value[j][x] ? 2 : 1;
      }
      const auto [leaf, added] = leaves.emplace(stuck, leaves.size());
      if (added) levels_.back().push_back({{}, stuck});
      nodes[x] = leaf->second;
    }
    for (std::size_t level = levels_.size() - 1; level-- > 0;) {
      std::map<std::array<unsigned, 2>, unsigned> made;
      for (std::size_t at = 0; at < nodes.size() / 2; ++at) {
        const std::array halves = {nodes[2 * at], nodes[2 * at + 1]};
        const auto [node, added] = made.emplace(halves, made.size());
        nodes[at] = node->second;
        if (!added) continue;
        Cofactor& cofactor = levels_[level].emplace_back(levels_[level + 1][halves[0]]);
        cofactor.halves = halves;
        for (unsigned j = 0; j < cofactor.stuck.size(); ++j) {
          if (cofactor.stuck[j] != levels_[level + 1][halves[1]].stuck[j]) cofactor.stuck[j] = 0;
        }
      }
      nodes.resize(nodes.size() / 2);
    }
  }

  const std::vector<Cofactor>& operator[](unsigned level) const { return levels_[level]; }

 private:
  std::vector<std::vector<Cofactor>> levels_;
};

bool allowed(const std::vector<Lock>& locks, bool tie, unsigned f_pin, unsigned g_pin,
             bool negated) {
  return std::ranges::all_of(locks, [&](const Lock& lock) {
    return lock.f_pin == f_pin ? lock.g_pin == g_pin && !negated : tie || lock.g_pin != g_pin;
  });
}

class WiringSearch {
 public:
  using Visit = std::function<bool(const Wiring&)>;

  /// With a `ceiling`, only wirings with fewer inverters are visited, and each lowers it.
  WiringSearch(const IncompleteFunction& f, const IncompleteFunction& g, const WiringRules& rules,
               const Deadline& deadline, const Visit& visit, std::optional<std::size_t> ceiling)
      : rules_(rules),
        deadline_(deadline),
        visit_(visit),
        ceiling_(ceiling),
        f_inputs_(f.value.inputs()),
        f_outputs_(f.value.outputs()),
        g_inputs_(g.value.inputs()),
        width_(std::max(f_inputs_, g_inputs_)),
        points_(rules.tie ? g_inputs_ : width_),
        words_(word_count(points_)),
        diagram_(f),
        states_(f_inputs_ + 1),
        forbidden_(f_inputs_ + 1),
        seen_(f_inputs_ + 1) {
    for (unsigned j = 0; j < g.value.outputs(); ++j) {
      const Known known = known_points(g.value[j], g.care ? &(*g.care)[j] : nullptr);
      wanted_.push_back({known[0].padded(points_), known[1].padded(points_)});
      for (unsigned i = 0; i < g_inputs_ && !f.care; ++i) {
        const InputBounds bounds = input_bounds(known, i);
        if (bounds.low[1] + bounds.low[2] > 0) needed_ |= input_bit(i);
      }
    }
    for (unsigned i = 0; i < points_; ++i) variables_.push_back(TruthTable::variable(points_, i));
    variables_.emplace_back(points_);
    wiring_.in.resize(width_);
    wiring_.out.resize(wanted_.size());
  }

  void run() {
    if (rules_.tie || f_outputs_ == wanted_.size()) choose_outputs(0, 0);
  }

 private:
  struct KeyHash {
    std::size_t operator()(const std::vector<Word>& key) const { return hash_words(key, 0); }
  };

  bool too_dear(std::size_t inverters) const {
    return stopped_ || (ceiling_ && inverters >= *ceiling_);
  }

  void choose_outputs(unsigned j, std::size_t inverters) {
    if (j == wanted_.size()) return start_inputs(inverters);
    for (const bool negated : {false, true}) {
      for (unsigned a = 0; a < f_outputs_; ++a) {
        if ((negated && rules_.equivalence != Equivalence::npn) || too_dear(inverters + negated))
          return;
        const auto fits = [&](const Lock& lock) {
          return lock.g_pin == j ? lock.f_pin == a && !negated : rules_.tie || lock.f_pin != a;
        };
        const bool taken =
            std::ranges::count(std::span(wiring_.out).first(j), a, &Connection::pin) != 0;
        if ((taken && !rules_.tie) || !std::ranges::all_of(rules_.locked_outputs, fits)) continue;
        wiring_.out[j] = Connection::to(a, negated);
        choose_outputs(j + 1, inverters + negated);
      }
    }
  }

  void start_inputs(std::size_t inverters) {
    deadline_.check();
    for (unsigned level = 0; level <= f_inputs_; ++level) {
      seen_[level].clear();
      forbidden_[level].assign(diagram_[level].size() * words_, 0);
      for (std::size_t at = 0; at < forbidden_[level].size(); ++at) {
        for (std::size_t j = 0; j < wanted_.size(); ++j) {
          const char stuck = diagram_[level][at / words_].stuck[wiring_.out[j].pin];
          if (stuck == 0) continue;
          forbidden_[level][at] |=
              wanted_[j][(stuck == 1) != wiring_.out[j].negated].words()[at % words_];
        }
      }
    }
    states_[0].assign(words_, used_bits(points_));
    states_[0].push_back(0);
    enter(0, 0, inverters);
  }

  /// Returns whether the state may lead to a wiring.
  bool enter(unsigned level, InputSet used, std::size_t inverters) {
    std::vector<Word>& state = states_[level];
    for (std::size_t at = 0; at < forbidden_[level].size(); ++at) {
      if ((state[at] & forbidden_[level][at]) != 0) return false;
    }
    if (std::popcount(needed_ & ~used) > static_cast<int>(f_inputs_ - level)) return false;
    if (level == f_inputs_) return finish(used, inverters);
    deadline_.tick();
    state.back() = rules_.tie ? used & needed_ : used;
    // It holds the fewest inverters with which a state was searched, or 0 for a dead end.
    auto& seen = seen_[level];
    const auto known = seen.find(state);
    if (known != seen.end() && known->second <= inverters) return false;
    const bool alive = drive(level, used, inverters);
    constexpr std::size_t most_words_kept = std::size_t{1} << 22;
    if ((ceiling_ || !alive) && seen.size() * (state.size() + 8) < most_words_kept) {
      seen[state] = ceiling_ ? inverters : 0;
    }
    return alive;
  }

  bool drive(unsigned level, InputSet used, std::size_t inverters) {
    const unsigned input = f_inputs_ - 1 - level;
    bool alive = false;
    const auto attempt = [&](Connection connection, unsigned variable, std::size_t cost) {
      if (too_dear(cost) ||
          !allowed(rules_.locked_inputs, rules_.tie, input, variable, connection.negated)) {
        return;
      }
      wiring_.in[input] = connection;
      split(level, variables_[variable].words(), connection.negated);
      alive |= enter(level + 1, connection.is_pin() ? used | input_bit(variable) : used, cost);
    };
    // Inputs that pad g are alike unless one is locked, so only the first that is free is tried.
    const InputSet pads = first_inputs(points_) & ~first_inputs(g_inputs_) & ~used;
    const InputSet spare_pads = rules_.locked_inputs.empty() ? pads & (pads - 1) : 0;
    const InputSet free = first_inputs(points_) & ~used & ~spare_pads;
    const InputSet again = rules_.tie ? used : 0;
    const auto attempt_pins = [&](InputSet pins, bool negated) {
      for (; pins != 0; pins &= pins - 1) {
        attempt(Connection::to(lowest_input(pins), negated), lowest_input(pins),
                inverters + negated);
      }
    };
    attempt_pins(free, false);
    for (const bool value : {false, true}) {
      if (rules_.tie) attempt(Connection::constant(value), points_, inverters);
    }
    attempt_pins(again, false);
    if (rules_.equivalence != Equivalence::p) attempt_pins((free | again) & ~pads, true);
    return alive;
  }

  /// Sends each point on to the half that the driver's value there picks.
  void split(unsigned level, std::span<const Word> driver, bool negated) {
    std::vector<Word>& next = states_[level + 1];
    next.assign(forbidden_[level + 1].size() + 1, 0);
    for (std::size_t node = 0; node < diagram_[level].size(); ++node) {
      const auto [low, high] = diagram_[level][node].halves;
      for (std::size_t w = 0; w < words_; ++w) {
        const Word here = states_[level][node * words_ + w];
        const Word ones = driver[w] ^ all_if(negated);
        next[low * words_ + w] |= here & ~ones;
        next[high * words_ + w] |= here & ones;
      }
    }
  }

  /// Connects the inputs that pad f.
  bool finish(InputSet used, std::size_t inverters) {
    for (const Lock& lock : rules_.locked_inputs) used |= input_bit(lock.g_pin);
    for (unsigned i = f_inputs_; i < width_; ++i) {
      const auto lock = std::ranges::find(rules_.locked_inputs, i, &Lock::f_pin);
      const unsigned pin = lock != rules_.locked_inputs.end() ? lock->g_pin : lowest_input(~used);
      wiring_.in[i] = rules_.tie ? Connection::constant(false) : Connection::to(pin);
      used |= input_bit(pin);
    }
    if (ceiling_) ceiling_ = inverters;
    stopped_ = !visit_(wiring_);
    return true;
  }

  const WiringRules& rules_;
  Deadline deadline_;
  const Visit& visit_;
  std::optional<std::size_t> ceiling_;
  unsigned f_inputs_;
  unsigned f_outputs_;
  unsigned g_inputs_;
  unsigned width_;
  /// The inputs that g is taken over, and the words of such a table.
  unsigned points_;
  std::size_t words_;
  Diagram diagram_;
  std::vector<Known> wanted_;
  /// The inputs that every filling of g depends on.
  InputSet needed_ = 0;
  /// The constant 0 comes last.
  std::vector<TruthTable> variables_;

  /// For each level, a table for each cofactor: the points that are there, with the used inputs in
  /// a last word, and the points that must not be.
  std::vector<std::vector<Word>> states_;
  std::vector<std::vector<Word>> forbidden_;
  std::vector<std::unordered_map<std::vector<Word>, std::size_t, KeyHash>> seen_;
  Wiring wiring_;
  bool stopped_ = false;
};

}  // namespace

void find_fewest_inverters(const IncompleteFunction& f, const IncompleteFunction& g,
                           const WiringRules& rules, const Deadline& deadline,
                           std::optional<Wiring>& best) {
  if (best && best->inverters() == 0) return;
  const WiringSearch::Visit keep = [&](const Wiring& wiring) {
    best = wiring;
    return true;
  };
  WiringSearch(f, g, rules, deadline, keep, best ? best->inverters() : SIZE_MAX).run();
}

void for_each_wiring(const IncompleteFunction& f, const IncompleteFunction& g,
                     const WiringRules& rules, const Deadline& deadline,
                     const std::function<bool(const Wiring&)>& visit) {
  WiringSearch(f, g, rules, deadline, visit, std::nullopt).run();
}

Transform transform_of(const Wiring& wiring) {
  const auto wires_of = [](const std::vector<Connection>& list) {
    std::vector<Wire> wires;
    wires.reserve(list.size());
    for (const Connection c : list) wires.push_back({static_cast<std::uint16_t>(c.pin), c.negated});
    return wires;
  };
  return {wires_of(wiring.in), wires_of(wiring.out)};
}

}  // namespace boolmatch::dontcare
