#include "tables/canon/origins.hpp"

#include <algorithm>
#include <bit>

#include "tables/canon/partition.hpp"

namespace boolmatch {
namespace {

class OriginChooser {
 public:
  OriginChooser(const Problem& problem, const SearchContext& context)
      : problem_(problem),
        context_(context),
        partition_{.starts = problem.ties.starts},
        mirror_(problem.ties.mirrored
                    ? first_inputs(problem.inputs) & ~first_inputs(problem.ties.unphased)
                    : 0) {}

  Origins choose() {
    find_short_shifts();
    const InputSet open = first_inputs(problem_.ties.unphased) & ~structure_.pivots();
    const std::size_t count = std::size_t{mirror_ != 0 ? 2U : 1U} << std::popcount(open);
    points_ = context_.allocate<InputSet>(count);
    std::size_t kept = count;
    if (count <= form_v1::most_coloured_locally) kept = keep_best_locally(open);
    if (kept > form_v1::most_searched_at_once) kept = keep_best_by_spectrum();
    points_ = points_.first(kept);
    find_remaining_shifts();
    return {structure_, points_};
  }

 private:
  bool keeps(InputSet shift) const {
    for (std::size_t j = 0; j < problem_.outputs.size(); ++j) {
      const bool negate = problem_.value(j, 0) != problem_.value(j, shift);
      if (negate && !problem_.outputs[j].free_polarity) return false;
      if (!context_.kernels.keeps_shift(problem_.table(j), problem_.dimension(), shift, negate)) {
        return false;
      }
    }
    return true;
  }

  /// Inputs that are unused or XORed onto the output, and pairs of which only the XOR matters.
  void find_short_shifts() {
    InputSet leaders = 0;
    for (unsigned i = 0; i < problem_.ties.unphased; ++i) {
      if (contains(partition_.starts, i)) leaders = 0;
      InputSet rest = leaders;
      while (rest != 0 && !keeps(input_bit(i) | input_bit(lowest_input(rest)))) rest &= rest - 1;
      if (rest != 0) {
        structure_.add(input_bit(i) | input_bit(lowest_input(rest)));
      } else if (keeps(input_bit(i))) {
        structure_.add(input_bit(i));
      } else {
        leaders |= input_bit(i);
      }
    }
  }

  /// By the value at the point and the directions in which it is sensitive. In the mirror image the
  /// output is negated, so its value counts negated there.
  std::uint32_t local_colour(InputSet point) const {
    std::uint32_t sum = 0;
    for (std::size_t j = 0; j < problem_.outputs.size(); ++j) {
      const bool value = problem_.value(j, point);
      std::uint32_t colour = problem_.outputs[j].colour;
      if (mirror_ != 0 || !problem_.outputs[j].free_polarity) {
        colour += value != ((point & mirror_) != 0);
      }
      for (unsigned i = 0; i < problem_.ties.unphased; ++i) {
        colour += input_colours_[i] * (problem_.value(j, point ^ input_bit(i)) != value);
      }
      sum += scramble(colour);
    }
    return sum;
  }

  /// Lists the best of the candidates, which differ in the `open` inputs and in the mirror.
  std::size_t keep_best_locally(InputSet open) {
    points_[0] = 0;
    if (points_.size() == 1) return 1;
    for (unsigned i = 0; i < problem_.ties.unphased; ++i) {
      input_colours_[i] =
          contains(partition_.starts, i) ? position_colours[i] : input_colours_[i - 1];
    }
    std::size_t kept = 0;
    std::uint32_t best = 0;
    // `(low - open) & open` counts through the subsets of `open`, and then starts again.
    InputSet low = 0;
    for (std::size_t c = 0; c < points_.size(); ++c, low = (low - open) & open) {
      const InputSet point = 2 * c >= points_.size() ? low | mirror_ : low;
      const std::uint32_t colour = local_colour(point);
      if (colour > best) kept = 0;
      best = std::max(best, colour);
      points_[kept] = point;
      kept += colour == best;
    }
    return kept;
  }

  /// The function where the pivots of short shifts are 0. Its scores there are those of the whole
  /// function, at half the cost for each pivot.
  struct Slice {
    const Word* tables;
    PerInput<std::uint32_t> colours;
    DroppedInputs dropped{};
    /// Leads from its points to those of the function, and keeps their order.
    CubeMap map{};
    /// The pivots that it still has.
    InputSet pivots = 0;
  };

  Slice slice() const {
    Slice slice{problem_.tables, partition_.colours()};
    const unsigned dimension = problem_.dimension();
    const unsigned most = problem_.outputs.size() == 1 ? dimension - word_inputs : 0;
    slice.pivots = structure_.pivots();
    if (most == 0 || slice.pivots == 0) return slice;
    // The highest go first, so that the others keep their numbers.
    while (slice.pivots != 0 && slice.dropped.count < most) {
      const unsigned pivot = highest_input(slice.pivots);
      slice.pivots ^= input_bit(pivot);
      // The sets with a coefficient meet the shift in an odd number of inputs just if it negates.
      const InputSet shift = structure_.basis(pivot);
      const bool negates = problem_.value(0, 0) != problem_.value(0, shift);
      const std::uint32_t colour = slice.colours[pivot];
      slice.colours[lowest_input(shift)] += negates ? -colour : colour;
      slice.dropped.colour += negates ? colour : 0;
      const unsigned top = dimension - ++slice.dropped.count;
      for (unsigned p = pivot; p < top; ++p) {
        slice.colours[p] = slice.colours[p + 1];
        std::swap(slice.map.source[p], slice.map.source[p + 1]);
      }
    }
    Word* table = context_.allocate<Word>(problem_.words()).data();
    context_.kernels.pull_back(problem_.tables, dimension, slice.map, false, table);
    slice.tables = table;
    return slice;
  }

  /// A filter with pseudo-random gains, which sees the whole function from each point. Its extremes
  /// tend to be points of high symmetry, where the terms add up in step.
  std::span<std::int32_t> score_points(const Slice& slice) const {
    const unsigned dimension = problem_.dimension() - slice.dropped.count;
    const unsigned low_inputs =
        mirror_ != 0 ? dimension : dimension_of(problem_.ties.unphased - slice.dropped.count);
    const auto spectrum = context_.allocate<std::uint32_t>(std::size_t{1} << dimension);
    const auto scores = context_.allocate<std::int32_t>(std::size_t{1} << low_inputs);
    const auto score_output = [&](std::size_t j) {
      context_.deadline.check();
      const Word* table = slice.tables + j * problem_.words();
      context_.kernels.walsh_spectrum(table, dimension, spectrum.data());
      context_.kernels.point_scores(spectrum.data(), dimension, slice.colours.data(), slice.dropped,
                                    low_inputs, problem_.outputs[j].free_polarity ? table : nullptr,
                                    scores.data());
    };
    if (problem_.outputs.size() == 1) {
      score_output(0);
      return scores;
    }
    const auto sums = context_.allocate<std::int32_t>(scores.size());
    std::ranges::fill(sums, 0);
    for (std::size_t j = 0; j < problem_.outputs.size(); ++j) {
      score_output(j);
      const std::uint32_t colour = problem_.outputs[j].colour;
      for (std::size_t x = 0; x < sums.size(); ++x) {
        sums[x] = static_cast<std::int32_t>(scramble(colour + scores[x]) + sums[x]);
      }
    }
    return sums;
  }

  std::size_t keep_best_by_spectrum() {
    const Slice slice = this->slice();
    // The mirror image's scores are moved next to the others, so a place is not always a point.
    const std::size_t half = std::size_t{1} << (problem_.ties.unphased - slice.dropped.count);
    const InputSet mirror = mirror_ >> slice.dropped.count;
    std::span<std::int32_t> scores = score_points(slice);
    if (mirror > half) std::ranges::copy(scores.subspan(mirror, half), &scores[half]);
    scores = scores.first(mirror != 0 ? 2 * half : half);
    const auto keep = [&](std::int32_t score) {
      return context_.kernels.find_key(scores.data(), scores.size(), score, slice.pivots,
                                       points_.data());
    };
    std::size_t kept = keep(context_.kernels.highest_key(scores.data(), scores.size()));
    if (kept > form_v1::most_with_best_score) kept = keep(rarest(scores, slice));
    for (InputSet& point : points_.first(kept))
      point = slice.map(point >= half ? point | mirror : point);
    return kept;
  }

  /// A score from the emptiest bucket: nearly always the rarest one, without a sort.
  std::int32_t rarest(std::span<const std::int32_t> scores, const Slice& slice) const {
    const auto buckets = context_.allocate<std::uint32_t>(scores.size() << slice.dropped.count);
    const auto bucket = [&](std::uint32_t score) -> std::uint32_t& {
      return buckets[scramble(score) & (buckets.size() - 1)];
    };
    const auto for_each_candidate = [&](const auto& visit) {
      // Setting the pivots before adding 1 carries past them, which skips the points that have one.
      const InputSet pivots = slice.pivots;
      for (InputSet at = 0; at < scores.size(); at = ((at | pivots) + 1) & ~pivots)
        visit(scores[at]);
    };
    std::ranges::fill(buckets, 0);
    for_each_candidate([&](std::uint32_t score) { ++bucket(score); });
    // The complement of the count stands in the high half, so the maximum has the lowest count.
    std::uint64_t best = 0;
    for_each_candidate([&](std::uint32_t score) {
      best = std::max(best, std::uint64_t{~bucket(score)} << 32 | score);
    });
    return static_cast<std::int32_t>(best);
  }

  /// Scores are invariant, so each shift of the structure leads from the first candidate to
  /// another one.
  void find_remaining_shifts() {
    const auto has_pivot = [this](InputSet point) { return (point & structure_.pivots()) != 0; };
    for (const InputSet point : points_.subspan(1)) {
      if (has_pivot(point)) continue;
      context_.deadline.check();
      if (keeps(point ^ points_.front())) structure_.add(point ^ points_.front());
    }
    points_ = {points_.begin(), std::remove_if(points_.begin(), points_.end(), has_pivot)};
  }

  const Problem& problem_;
  const SearchContext& context_;
  const Partition partition_;
  /// The inputs that are negated together in the mirror image, if there is one.
  const InputSet mirror_;
  /// Of the inputs without a phase.
  PerInput<std::uint32_t> input_colours_{};
  ShiftSpace structure_;
  std::span<InputSet> points_;
};

}  // namespace

Origins choose_origins(const Problem& problem, const SearchContext& context) {
  return OriginChooser(problem, context).choose();
}

}  // namespace boolmatch
