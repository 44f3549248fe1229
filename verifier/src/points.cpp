// The search that needs only the definition, and so takes care sets, ties and open outputs. Fix one
// point of g, the anchor. A wiring is then the point of f that the anchor goes to, and for each
// input of g its load: the inputs of f that flip with it. The loads of d inputs settle 2^d points,
// and a pair of outputs that disagrees on one of them is out.
#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "search.hpp"

namespace boolmatch::verifier {
namespace {

// Where an output must be 0, and where 1.
using Output = std::array<Table, 2>;

std::vector<Output> outputs_of(const std::vector<Table>& values, const std::vector<Table>& care) {
  std::vector<Output> outputs;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Table& one = values[k];
    outputs.push_back(care.empty() ? Output{~one, one} : Output{~one & care[k], one & care[k]});
  }
  return outputs;
}

Point unused_inputs(const std::vector<Output>& outputs, int inputs) {
  Point unused = 0;
  for (int i = 0; i < inputs; ++i) {
    const auto uses = [i](const Output& o) { return o[0].depends_on(i) || o[1].depends_on(i); };
    if (std::ranges::none_of(outputs, uses)) unused |= bit(i);
  }
  return unused;
}

class PointSearch {
 public:
  PointSearch(const Problem& problem, std::size_t wanted, const Deadline& deadline,
              std::uint64_t steps)
      : problem_(problem),
        inputs_(problem.inputs),
        all_(bit(inputs_) - 1),
        wanted_(wanted),
        deadline_(deadline),
        steps_(steps),
        f_(outputs_of(problem.f, problem.f_care)),
        g_(outputs_of(problem.g, problem.g_care)),
        f_unused_(unused_inputs(f_, inputs_)),
        g_unused_(unused_inputs(g_, inputs_)),
        loads_(inputs_),
        pairs_(inputs_ + 1),
        ys_(bit(inputs_)) {}

  std::optional<Transform> run(bool pure) {
    if (!problem_.spares_pins() && f_.size() != g_.size()) return std::nullopt;
    list_possible_wires();
    std::vector<Pair> pairs = possible_pairs();
    if (!pure && !problem_.tie) apply_counts(pairs);
    choose_points();
    // An unused input of f may as well be 0 at the anchor, unless that takes an inverter.
    const bool free_phase = problem_.tie || problem_.equivalence != Equivalence::p;
    for (Point origin = 0; origin <= all_; ++origin) {
      if (free_phase && (origin & f_unused_) != 0) continue;
      ys_[0] = origin;
      if (origin_is_possible() && keep(pairs, pairs_[0], 0, 1, 0) && extend(0, all_)) {
        return transform_;
      }
    }
    return std::nullopt;
  }

 private:
  struct Pair {
    int of_g, of_f;
    bool negated;
  };

  void list_possible_wires() {
    may_drive_.assign(inputs_, {all_, problem_.equivalence == Equivalence::p ? 0 : all_});
    must_drive_.assign(inputs_, 0);
    for (const auto& [i, j] : problem_.locked_inputs) {
      for (auto& [plain, negated] : may_drive_) {
        plain &= ~bit(i);
        negated &= ~bit(i);
      }
      if (!problem_.tie) may_drive_[j] = {};
      may_drive_[j][0] |= must_drive_[j] |= bit(i);
      f_unused_ &= ~bit(i);
      g_unused_ &= ~bit(j);
    }
  }

  // In the order of g's outputs.
  std::vector<Pair> possible_pairs() const {
    std::vector<int> lock_of_g(g_.size(), -1);
    std::vector<bool> taken(f_.size());
    for (const auto& [k, j] : problem_.locked_outputs) {
      lock_of_g[j] = k;
      taken[k] = !problem_.tie;
    }
    std::vector<Pair> pairs;
    for (int j = 0; j < std::ssize(g_); ++j) {
      for (int k = 0; k < std::ssize(f_); ++k) {
        if (lock_of_g[j] < 0 ? taken[k] : lock_of_g[j] != k) continue;
        pairs.push_back({j, k, false});
        if (lock_of_g[j] < 0 && problem_.equivalence == Equivalence::npn) {
          pairs.push_back({j, k, true});
        }
      }
    }
    return pairs;
  }

  // Without ties, a wire pairs off the points of a half of f's cube with those of a half of g's.
  // The zeros of the one and the ones of the other cannot meet, so they must fit in side by side.
  void apply_counts(std::vector<Pair>& pairs) {
    using Counts = std::vector<std::vector<std::array<Point, 2>>>;  // [output][half][value]
    const auto counts_of = [&](const std::vector<Output>& outputs) {
      Counts counts(outputs.size());
      for (int half = 0; half < 2 * inputs_; ++half) {
        const Table in_half = Table::variable(half / 2, inputs_).negated_if(half % 2 == 0);
        for (std::size_t k = 0; k < outputs.size(); ++k) {
          deadline_.poll();
          counts[k].push_back(
              {(outputs[k][0] & in_half).count_ones(), (outputs[k][1] & in_half).count_ones()});
        }
      }
      return counts;
    };
    const Counts f = counts_of(f_);
    const Counts g = counts_of(g_);
    const auto fits = [&](const Pair& pair, int f_half, int g_half) {
      const auto& [zeros, ones] = g[pair.of_g][g_half];
      const auto& of_f = f[pair.of_f][f_half];
      return std::max(zeros + of_f[!pair.negated], ones + of_f[pair.negated]) <= bit(inputs_) / 2;
    };
    std::vector<Pair> fitting;
    for (int j = 0; j < inputs_; ++j) {
      for (int half = 0; half < 2 * inputs_; ++half) {
        deadline_.poll();
        fitting.clear();
        std::ranges::copy_if(pairs, std::back_inserter(fitting), [&](const Pair& pair) {
          return fits(pair, half, 2 * j) && fits(pair, half ^ 1, 2 * j + 1);
        });
        if (!enough(fitting)) may_drive_[j][half % 2] &= ~bit(half / 2);
      }
    }
  }

  // Any anchor and order would do. Those along which g changes most find conflicts soonest.
  void choose_points() {
    const auto changes = [&](Point x, int j) {
      return std::ranges::count_if(g_, [&](const Output& o) {
        return (o[0][x] && o[1][x ^ bit(j)]) || (o[1][x] && o[0][x ^ bit(j)]);
      });
    };
    xs_ = {0};
    std::ptrdiff_t most = 0;
    for (Point x = 0; x <= all_; x += (all_ >> 16) | 1) {
      step();
      std::ptrdiff_t sum = 0;
      for (int j = 0; j < inputs_; ++j) sum += changes(x, j);
      if (sum > most) xs_[0] = x;
      most = std::max(most, sum);
    }
    order_.resize(inputs_);
    std::iota(order_.begin(), order_.end(), 0);
    for (int depth = 0; depth < inputs_; ++depth) {
      deadline_.poll();
      std::vector<std::ptrdiff_t> score(inputs_);
      for (const int j : std::span(order_).subspan(depth)) {
        score[j] = (g_unused_ & bit(j)) != 0 ? -1 : 0;
        for (Point t = 0; t < std::min<Point>(bit(depth), 1024); ++t)
          score[j] += changes(xs_[t], j);
      }
      std::swap(order_[depth], *std::ranges::max_element(order_.begin() + depth, order_.end(), {},
                                                         [&](int j) { return score[j]; }));
      for (Point t = 0; t < bit(depth); ++t) xs_.push_back(xs_[t] ^ bit(order_[depth]));
    }
  }

  // The inputs of f that input j of g may drive, given where the anchor goes.
  Point drivable(int j) const {
    const Point negated = (xs_[0] & bit(j)) != 0 ? ~ys_[0] : ys_[0];
    return (may_drive_[j][0] & ~negated) | (may_drive_[j][1] & negated);
  }

  bool origin_is_possible() {
    step();
    Point driven = 0;
    for (int j = 0; j < inputs_; ++j) {
      if ((must_drive_[j] & ~drivable(j)) != 0 || (!problem_.tie && drivable(j) == 0)) return false;
      driven |= drivable(j);
    }
    return problem_.tie || (driven == all_ && (problem_.equivalence != Equivalence::p ||
                                               std::popcount(ys_[0]) == std::popcount(xs_[0])));
  }

  bool extend(int depth, Point free) {
    if (depth == inputs_) return finish();
    const int j = order_[depth];
    const auto works = [&](Point load) {
      if (!keep(pairs_[depth], pairs_[depth + 1], bit(depth), bit(depth), load)) return false;
      for (Point t = 0; t < bit(depth); ++t) ys_[bit(depth) + t] = ys_[t] ^ load;
      loads_[j] = load;
      return extend(depth + 1, free & ~load);
    };
    const Point open = drivable(j) & free;
    if (problem_.tie) {
      // A constant does as well as a wire from an unused input, or to one.
      const Point choice = (g_unused_ & bit(j)) != 0 ? 0 : open & ~f_unused_ & ~must_drive_[j];
      for (Point load = 0;; load = (load - choice) & choice) {
        if (works(load | must_drive_[j])) return true;
        if (load == choice) return false;
      }
    }
    const Point unused = open & f_unused_;  // one of these stands for all
    for (Point rest = (open & ~unused) | (unused & -unused); rest != 0; rest &= rest - 1) {
      if (works(rest & -rest)) return true;
    }
    return false;
  }

  // Keeps the pairs that agree where xs_[first + t] goes to ys_[t] ^ load, for t below `count`.
  bool keep(const std::vector<Pair>& pairs, std::vector<Pair>& kept, Point first, Point count,
            Point load) {
    kept.clear();
    for (const Pair& pair : pairs) {
      step();
      const Output& f = f_[pair.of_f];
      const Output& g = g_[pair.of_g];
      Point t = 0;
      for (; t < count; ++t) {
        const Point x = xs_[first + t];
        const Point y = ys_[t] ^ load;
        if ((g[0][x] && f[!pair.negated][y]) || (g[1][x] && f[pair.negated][y])) break;
      }
      if (t == count) kept.push_back(pair);
    }
    return enough(kept);
  }

  bool enough(const std::vector<Pair>& pairs) const {
    std::size_t served = 0;
    for (std::size_t p = 0; p < pairs.size(); ++p) {
      served += p == 0 || pairs[p].of_g != pairs[p - 1].of_g ? 1 : 0;
    }
    return served >= wanted_;
  }

  // Finds an output of f for output j of g, moving earlier ones aside: an augmenting path.
  bool serve(int j, std::vector<int>& user, std::vector<bool>& asked) {
    for (const Pair& pair : std::ranges::equal_range(pairs_.back(), j, {}, &Pair::of_g)) {
      if (asked[pair.of_f]) continue;
      asked[pair.of_f] = true;
      if (problem_.tie || user[pair.of_f] < 0 || serve(user[pair.of_f], user, asked)) {
        user[pair.of_f] = j;
        transform_.out[j] = pair.of_f;
        transform_.out_neg[j] = pair.negated ? 1 : 0;
        return true;
      }
    }
    return false;
  }

  bool finish() {
    transform_ = {std::vector(inputs_, -1), std::vector(inputs_, 0), std::vector(g_.size(), -1),
                  std::vector(g_.size(), 0)};
    std::vector<int> user(f_.size(), -1);
    std::size_t served = 0;
    for (int j = 0; j < std::ssize(g_); ++j) {
      step();
      std::vector<bool> asked(f_.size());
      served += serve(j, user, asked) ? 1 : 0;
    }
    for (int i = 0; i < inputs_; ++i) {
      bool negated = (ys_[0] & bit(i)) != 0;
      for (int j = 0; j < inputs_; ++j) {
        if ((loads_[j] & bit(i)) == 0) continue;
        transform_.in[i] = j;
        negated ^= (xs_[0] & bit(j)) != 0;
      }
      transform_.in_neg[i] = negated ? 1 : 0;
    }
    return served >= wanted_;
  }

  void step() {
    if (--steps_ == 0) throw LimitReached("the search reached its limit of effort");
    if (steps_ % 1024 == 0) deadline_.poll();
  }

  const Problem& problem_;
  const int inputs_;
  const Point all_;
  const std::size_t wanted_;
  const Deadline& deadline_;
  std::uint64_t steps_;
  const std::vector<Output> f_, g_;
  Point f_unused_, g_unused_;                    // and not locked
  std::vector<std::array<Point, 2>> may_drive_;  // [input of g][negated]: inputs of f
  std::vector<Point> must_drive_, loads_;        // by input of g
  std::vector<int> order_;                       // of g's inputs
  std::vector<std::vector<Pair>> pairs_;         // that are left, by depth
  std::vector<Point> xs_, ys_;                   // point xs_[t] of g goes to point ys_[t] of f
  Transform transform_;
};

}  // namespace

std::optional<Transform> search_by_points(const Problem& problem, std::size_t outputs, bool pure,
                                          const Deadline& deadline, std::uint64_t steps) {
  return PointSearch(problem, outputs, deadline, steps).run(pure);
}

}  // namespace boolmatch::verifier
