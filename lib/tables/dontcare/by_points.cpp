// Picks a point of one function that few of the other could be, and tries each of those. That fixes
// all phases. Each input that is then placed doubles a subcube around the two, whose points must
// agree. Counts say nothing where a filling is noise or the function is a parity, but these points
// do.
#include <numeric>

#include "tables/dontcare/point_judges.hpp"

namespace boolmatch::dontcare {
namespace {

/// A point's image is looked up in two halves, so that a step updates few entries.
constexpr unsigned half_inputs = 10;

template <class Judge>
class PointSearch {
 public:
  PointSearch(const Problem& problem, Budget& budget)
      : problem_(problem), budget_(budget), inputs_(problem.from.inputs), judge_(problem, budget) {}

  std::optional<Transform> run(unsigned attempt) {
    const std::vector<unsigned> weights = judge_.weights();
    choose_anchor(weights, attempt);
    order_inputs(weights, attempt);
    for (InputSet origin = 0; origin < weights.size() && !budget_.exhausted(); ++origin) {
      if (!is_first_among_twins(origin)) continue;
      images_[0][0] = origin;
      for (std::size_t variant = 0; variant < judge_.variants(); ++variant) {
        judge_.begin(variant);
        if (agrees(0, 0) && descend(0, first_inputs(inputs_))) {
          return Transform(std::span(wires_).first(inputs_), judge_.outputs());
        }
      }
    }
    return std::nullopt;
  }

 private:
  struct Point {
    InputSet x;
    /// The earlier depths whose inputs part it from the anchor.
    InputSet steps;
  };

  /// Later attempts take the next best.
  void choose_anchor(const std::vector<unsigned>& weights, unsigned attempt) {
    std::vector<std::uint64_t> ranked(weights.size());
    for (InputSet x = 0; x < ranked.size(); ++x) {
      std::uint64_t score = std::uint64_t{inputs_} * weights[x];
      for (unsigned i = 0; i < inputs_; ++i) score += weights[x ^ input_bit(i)];
      ranked[x] = score << max_dimension | x;
    }
    const auto chosen = ranked.begin() + static_cast<std::ptrdiff_t>(attempt % ranked.size());
    std::ranges::nth_element(ranked, chosen, std::greater());
    anchor_ = *chosen & first_inputs(max_dimension);
  }

  /// Each depth takes the input whose new points weigh most.
  void order_inputs(const std::vector<unsigned>& weights, unsigned attempt) {
    std::vector<InputSet> cube = {anchor_};
    checks_.push_back({{anchor_, 0}});
    for (InputSet free = first_inputs(inputs_); free != 0;) {
      std::pair<std::uint64_t, unsigned> best = {0, lowest_input(free)};
      for (InputSet rest = free; rest != 0; rest &= rest - 1) {
        const unsigned input = lowest_input(rest);
        std::uint64_t weight = 0;
        for (const InputSet x : cube) weight += weights[x ^ input_bit(input)];
        const std::uint64_t whim = attempt == 0 ? 0 : mix(attempt, rest) % 8;
        best = std::max(best, {weight * (8 + whim), input});
      }
      order_[checks_.size() - 1] = best.second;
      free ^= input_bit(best.second);
      std::vector<Point>& points = checks_.emplace_back();
      for (InputSet steps = 0, half = cube.size(); steps < half; ++steps) {
        cube.push_back(cube[steps] ^ input_bit(best.second));
        if (weights[cube.back()] != 0) points.push_back({cube.back(), steps});
      }
      // A wrong turn fails at one of the first points, if those are the weightiest.
      const auto heavier = [&](const Point& a, const Point& b) {
        return std::pair(weights[a.x], a.x) > std::pair(weights[b.x], b.x);
      };
      std::ranges::partial_sort(
          points, points.begin() + std::min<std::ptrdiff_t>(32, std::ssize(points)), heavier);
    }
  }

  /// Whether the input is 1 at the origin, as its twins see it.
  bool level_of(unsigned input, InputSet origin) const {
    return contains(origin ^ problem_.onto.twin_phases, input);
  }

  /// Swapping twins sorts any origin so, and negating unused inputs clears their levels.
  bool is_first_among_twins(InputSet origin) const {
    for (unsigned j = 0; j < inputs_; ++j) {
      if (!level_of(j, origin)) continue;
      if (contains(problem_.onto.unused, j) || !level_of(problem_.onto.previous_twin[j], origin)) {
        return false;
      }
    }
    return true;
  }

  bool agrees(unsigned depth, InputSet shift) {
    return judge_.agree(depth, checks_[depth], [&](const Point& point) {
      return images_[0][point.steps & first_inputs(half_inputs)] ^
             images_[1][point.steps >> half_inputs] ^ shift;
    });
  }

  bool descend(unsigned depth, InputSet free) {
    if (depth == inputs_) return true;
    const unsigned input = order_[depth];
    const InputSet origin = images_[0][0];
    const InputSet negated = contains(anchor_, input) ? ~origin : origin;
    const InputSet drivers =
        (problem_.drivers[0][input] & ~negated) | (problem_.drivers[1][input] & negated);
    for (InputSet rest = drivers & free; rest != 0 && !budget_.exhausted(); rest &= rest - 1) {
      const unsigned driver = lowest_input(rest);
      const unsigned twin = problem_.onto.previous_twin[driver];
      if (twin != driver && contains(free, twin) &&
          level_of(twin, origin) == level_of(driver, origin)) {
        continue;
      }
      if (!agrees(depth + 1, input_bit(driver))) continue;
      InputSet* images = images_[depth / half_inputs].data();
      const std::size_t known = input_bit(depth % half_inputs);
      for (std::size_t at = 0; at < known; ++at)
        images[known + at] = images[at] ^ input_bit(driver);
      budget_.spend(known / 4);
      wires_[input] = {static_cast<std::uint16_t>(driver), contains(negated, driver)};
      if (descend(depth + 1, free ^ input_bit(driver))) return true;
    }
    return false;
  }

  const Problem& problem_;
  Budget& budget_;
  unsigned inputs_;
  Judge judge_;
  InputSet anchor_ = 0;
  PerInput<unsigned> order_{};
  /// The anchor, and then the points that each depth adds.
  std::vector<std::vector<Point>> checks_;
  std::array<std::array<InputSet, 1U << half_inputs>, 2> images_{};
  PerInput<Wire> wires_{};
};

}  // namespace

bool fits_point_search(const Specification& specification) {
  return (specification.outputs.size() + 63) / 64 << specification.inputs <= 1U << 2 * half_inputs;
}

std::optional<Transform> search_by_points(const Problem& problem, unsigned attempt,
                                          Budget& budget) {
  return problem.pairs.outputs() == 1 ? PointSearch<OneOutputJudge>(problem, budget).run(attempt)
                                      : PointSearch<ManyOutputsJudge>(problem, budget).run(attempt);
}

}  // namespace boolmatch::dontcare
