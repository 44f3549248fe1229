#include "canon/origins.hpp"

#include <algorithm>
#include <bit>

#include "canon/partition.hpp"

namespace boolmatch {
namespace {

// These bounds are part of the canonical form's definition: changing one changes the forms.
/// Up to this many candidates are first coloured by their neighbours alone.
constexpr std::size_t most_coloured_locally = 16;
/// Up to this many are searched rather than coloured by the spectrum.
constexpr std::size_t most_searched_at_once = 2;
/// Past this many with the best colour, the rarest colour is looked for instead.
constexpr std::size_t most_with_best_colour = 8;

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
    list_candidates();
    if (points_.size() > 1 && points_.size() <= most_coloured_locally) {
      keep_best(colour_locally());
    }
    if (points_.size() > most_searched_at_once) {
      const std::span<std::uint32_t> colours = colour_by_spectrum();
      const std::uint32_t best = std::ranges::max(colours);
      const auto with_best = static_cast<std::size_t>(std::ranges::count(colours, best));
      keep(colours, with_best <= most_with_best_colour ? best : rarest(colours));
    }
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

  void list_candidates() {
    const InputSet open = first_inputs(problem_.ties.unphased) & ~structure_.pivots();
    const std::size_t count = std::size_t{1} << std::popcount(open);
    points_ = context_.allocate<InputSet>(mirror_ != 0 ? 2 * count : count);
    InputSet point = 0;
    for (std::size_t c = 0; c < count; ++c, point = (point - open) & open) points_[c] = point;
    for (std::size_t c = count; c < points_.size(); ++c) points_[c] = points_[c - count] | mirror_;
  }

  /// By the value at the point and the directions in which it is sensitive.
  std::span<std::uint32_t> colour_locally() const {
    const PerInput<std::uint32_t> input_colours = partition_.colours();
    const std::span<std::uint32_t> colours = context_.allocate<std::uint32_t>(points_.size());
    for (std::size_t c = 0; c < points_.size(); ++c) {
      const InputSet point = points_[c];
      colours[c] = 0;
      for (std::size_t j = 0; j < problem_.outputs.size(); ++j) {
        const bool value = problem_.value(j, point);
        std::uint32_t colour = problem_.outputs[j].colour;
        if (mirror_ != 0 || !problem_.outputs[j].free_polarity) {
          colour += value != ((point & mirror_) != 0);
        }
        for (unsigned i = 0; i < problem_.inputs; ++i) {
          colour += input_colours[i] * (problem_.value(j, point ^ input_bit(i)) != value);
        }
        colours[c] += scramble(colour);
      }
    }
    return colours;
  }

  /// A filter with pseudo-random gains, which sees the whole function from each point.
  std::span<std::uint32_t> colour_by_spectrum() const {
    const unsigned dimension = problem_.dimension();
    const unsigned low_inputs = mirror_ != 0 ? dimension : dimension_of(problem_.ties.unphased);
    const PerInput<std::uint32_t> input_colours = partition_.colours();
    const auto spectrum = context_.allocate<std::uint32_t>(std::size_t{1} << dimension);
    const auto scores = context_.allocate<std::uint32_t>(std::size_t{1} << low_inputs);
    const auto colours = context_.allocate<std::uint32_t>(points_.size());
    std::ranges::fill(colours, 0);
    for (std::size_t j = 0; j < problem_.outputs.size(); ++j) {
      context_.deadline.check();
      context_.kernels.walsh_spectrum(problem_.table(j), dimension, spectrum.data());
      context_.kernels.point_scores(spectrum.data(), dimension, input_colours.data(), low_inputs,
                                    scores.data());
      const OutputTraits traits = problem_.outputs[j];
      for (std::size_t c = 0; c < points_.size(); ++c) {
        const std::uint32_t negation =
            -std::uint32_t{problem_.value(j, points_[c])} & -std::uint32_t{traits.free_polarity};
        colours[c] += scramble(traits.colour + (scores[points_[c]] ^ negation) - negation);
      }
    }
    return colours;
  }

  /// The best colour of the emptiest bucket: nearly always the rarest colour, without a sort.
  std::uint32_t rarest(std::span<const std::uint32_t> colours) const {
    const auto buckets = context_.allocate<std::uint32_t>(std::bit_ceil(colours.size()));
    const std::size_t mask = buckets.size() - 1;
    std::ranges::fill(buckets, 0);
    for (const std::uint32_t colour : colours) ++buckets[colour & mask];
    std::uint64_t best = 0;
    for (const std::uint32_t colour : colours) {
      best = std::max(best, std::uint64_t{~buckets[colour & mask]} << 32 | colour);
    }
    return static_cast<std::uint32_t>(best);
  }

  void keep(std::span<const std::uint32_t> colours, std::uint32_t wanted) {
    std::size_t kept = 0;
    for (std::size_t c = 0; c < points_.size(); ++c) {
      if (colours[c] == wanted) points_[kept++] = points_[c];
    }
    points_ = points_.first(kept);
  }

  void keep_best(std::span<const std::uint32_t> colours) {
    keep(colours, std::ranges::max(colours));
  }

  /// Colours are invariant, so each shift of the structure leads from the first candidate to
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
  ShiftSpace structure_;
  std::span<InputSet> points_;
};

}  // namespace

Origins choose_origins(const Problem& problem, const SearchContext& context) {
  return OriginChooser(problem, context).choose();
}

}  // namespace boolmatch
