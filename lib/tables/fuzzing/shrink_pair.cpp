// A small change seldom keeps what made a mined pair hard, so narrower pairs are first drawn anew.
// Then the pair loses inputs and ones, and its tables are rewired to smaller numbers.
#include <tuple>

#include "building_blocks.hpp"
#include "pairs.hpp"
#include "tables/theorems/definitions.hpp"

namespace boolmatch::fuzz {
namespace {

constexpr unsigned pairs_a_narrower_width = 600;
/// The budgets: for calls of the program under test, and for the points of the tables that are
/// looked at.
constexpr int most_calls = 3000;
constexpr std::int64_t most_points = std::int64_t{1} << 25;

auto size_of(const TruthTable& f, const TruthTable& g) {
  return std::tuple(f.inputs(), f.count_ones() + g.count_ones(), f, g);
}

TruthTable without(TruthTable f, std::size_t point) {
  f.set(point, false);
  return f;
}

class PairShrinker {
 public:
  PairShrinker(KnownPair& pair, const FuzzOptions& options,
               const std::function<bool(const KnownPair&)>& fails)
      : pair_(pair), options_(options), fails_(fails) {}

  void run() {
    draw_narrower();
    while (drop_input() || attempt(~pair_.f, ~pair_.g) || clear_points() || rewire() ||
           attempt(pair_.g, pair_.f)) {
    }
  }

 private:
  bool accept(KnownPair smaller) {
    if (smaller.transform.has_value() != pair_.transform.has_value()) return false;
    --calls_left_;
    if (!fails_(smaller)) return false;
    pair_ = std::move(smaller);
    return true;
  }

  bool attempt(const TruthTable& f, const TruthTable& g) {
    points_left_ -= 256 + static_cast<std::int64_t>(f.size());
    return has_budget() && size_of(f, g) < size_of(pair_.f, pair_.g) &&
           accept(answered(f, g, options_.equivalence, pair_.origin));
  }

  bool has_budget() const { return calls_left_ > 0 && points_left_ > 0; }

  void draw_narrower() {
    PairSource source(options_.equivalence, options_.seed);
    for (unsigned inputs = options_.min_inputs; inputs < std::min(pair_.f.inputs(), 8U); ++inputs) {
      for (unsigned draw = 0; draw < pairs_a_narrower_width && !accept(source.next(inputs));)
        ++draw;
    }
    calls_left_ = most_calls;
  }

  bool drop_input() {
    const unsigned choices = pair_.f.inputs() > options_.min_inputs ? 2 * pair_.f.inputs() : 0;
    for (unsigned a = 0; a < choices && has_budget(); ++a) {
      const TruthTable f = restricted(pair_.f, a / 2, a % 2);
      for (unsigned b = 0; b < choices; ++b) {
        if (attempt(f, restricted(pair_.g, b / 2, b % 2))) return true;
      }
    }
    return false;
  }

  // A one of either table, or one of each.
  bool clear_points() {
    const std::size_t size = pair_.f.size();
    for (std::uint32_t x = 0; x < size && has_budget(); ++x) {
      const TruthTable g = without(pair_.g, x);
      if (pair_.transform) {
        const plain::Point y = plain::wired_point(*pair_.transform, x);
        TruthTable f = pair_.f;
        f.set(y, !f[y]);
        if (pair_.g[x] && (attempt(f, g) || attempt(~f, g))) return true;
        continue;
      }
      if (attempt(without(pair_.f, x), pair_.g) || attempt(pair_.f, g)) return true;
      for (std::uint32_t y = 0; y < size && size <= 32 && pair_.g[x]; ++y) {
        if (pair_.f[y] && attempt(without(pair_.f, y), g)) return true;
      }
    }
    return false;
  }

  // Negates an input or the output, or swaps two inputs, in one table or in both.
  bool rewire() {
    const unsigned inputs = pair_.f.inputs();
    const Transform straight = Transform::identity(inputs);
    for (unsigned a = 0; a < inputs; ++a) {
      for (unsigned b = 0; b <= a; ++b) {
        std::vector<Wire> in(straight.in().begin(), straight.in().end());
        std::swap(in[a], in[b]);
        in[a].negated = a == b;
        const Transform move(in, straight.out());
        const TruthTable f = move.apply(pair_.f);
        const TruthTable g = move.apply(pair_.g);
        if (attempt(f, g) || attempt(f, pair_.g) || attempt(pair_.f, g)) return true;
      }
    }
    return attempt(~pair_.f, pair_.g) || attempt(pair_.f, ~pair_.g);
  }

  KnownPair& pair_;
  const FuzzOptions& options_;
  const std::function<bool(const KnownPair&)>& fails_;
  int calls_left_ = most_calls;
  std::int64_t points_left_ = most_points;
};

}  // namespace

void shrink_pair(KnownPair& pair, const FuzzOptions& options,
                 const std::function<bool(const KnownPair&)>& fails) {
  PairShrinker(pair, options, fails).run();
}

}  // namespace boolmatch::fuzz
