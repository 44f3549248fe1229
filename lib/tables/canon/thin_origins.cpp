// Form 1 scores origins by a linear filter, which is blind where the spectrum is flat on the sets
// of each size. This score is not linear. At each point, the second derivatives of the outputs make
// a graph on the inputs, and colour refinement sums that graph up.
#include <algorithm>
#include <vector>

#include "tables/canon/origins.hpp"
#include "tables/canon/partition.hpp"

namespace boolmatch {
namespace {

class LocalScorer {
 public:
  explicit LocalScorer(const Problem& problem)
      : problem_(problem), colours_(Partition{.starts = problem.ties.starts}.colours()) {}

  /// It sees only differences of values, so no shift of the linear structure changes it.
  std::uint32_t score(InputSet point) const {
    const unsigned inputs = problem_.inputs;
    PerInput<PerInput<std::uint32_t>> edge{};
    PerInput<std::uint32_t> colour = colours_;
    for (std::size_t output = 0; output < problem_.outputs.size(); ++output) {
      const std::uint32_t mark = scramble(problem_.outputs[output].colour + 1);
      const bool here = problem_.value(output, point);
      PerInput<bool> near{};
      for (unsigned i = 0; i < inputs; ++i) {
        near[i] = problem_.value(output, point ^ input_bit(i)) != here;
        colour[i] += mark * near[i];
        for (unsigned j = 0; j < i; ++j) {
          const bool far = problem_.value(output, point ^ input_bit(i) ^ input_bit(j)) != here;
          edge[j][i] = edge[i][j] += mark * (far != (near[i] != near[j]));
        }
      }
    }
    std::uint32_t sum = 0;
    for (unsigned round = 0; round < rounds; ++round) {
      PerInput<std::uint32_t> hashed{};
      for (unsigned i = 0; i < inputs; ++i) hashed[i] = scramble(colour[i]);
      for (unsigned i = 0; i < inputs; ++i) {
        for (unsigned j = 0; j < max_dimension; ++j) colour[j] += edge[i][j] * hashed[i];
        sum += hashed[i];
      }
    }
    return sum;
  }

 private:
  static constexpr unsigned rounds = 3;

  const Problem& problem_;
  const PerInput<std::uint32_t> colours_;
};

}  // namespace

void thin_out(Origins& origins, const Problem& problem, const SearchContext& context) {
  const LocalScorer scorer(problem);
  std::vector<std::pair<std::uint32_t, InputSet>> scored;
  scored.reserve(origins.points.size());
  for (const InputSet point : origins.points) {
    if (scored.size() % 1024 == 0) context.deadline.check();
    scored.emplace_back(scorer.score(point), point);
  }
  std::ranges::sort(scored);
  std::span<const std::pair<std::uint32_t, InputSet>> rarest = scored;
  for (auto first = scored.begin(); first != scored.end();) {
    const auto end = std::find_if(first, scored.end(),
                                  [&](const auto& entry) { return entry.first != first->first; });
    if (end - first < std::ssize(rarest)) rarest = {first, end};
    first = end;
  }
  origins.points = origins.points.first(rarest.size());
  for (std::size_t k = 0; k < rarest.size(); ++k) origins.points[k] = rarest[k].second;
}

}  // namespace boolmatch
