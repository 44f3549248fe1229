// Which input to guess next. A wrong guess shows soonest on an input that has the largest share in
// moving some output, and few candidates make few wrong guesses.
#include <algorithm>
#include <cmath>

#include "circuits/match/refine/probes.hpp"

namespace boolmatch::wide {

Pins order_guesses(Survey& survey, const Colouring& colouring, Pins open,
                   std::span<const Profile* const> profiles) {
  const std::size_t outputs = colouring.out.size(side_f);
  constexpr double unseen = 1e6;
  // For each input, the least ratio of an output's open influence to its own.
  std::vector<double> ratio(colouring.in.size(side_f), unseen * unseen);
  const auto counts = [&](Pin output) {
    return !colouring.out.class_with(side_f, output).one_sided();
  };
  const auto influence = [](const Profile::Entry& entry) {
    return static_cast<double>(std::uint64_t{entry.rise} * entry.rise +
                               std::uint64_t{entry.fall} * entry.fall);
  };
  for (const Profile* profile : profiles) {
    std::vector<double> total(outputs);
    for (const Pin i : open) {
      survey.worker().spend(10 + 10 * profile->of_input[i].size());
      for (const Profile::Entry& entry : profile->of_input[i])
        total[entry.other] += influence(entry);
    }
    for (const Pin i : open) {
      for (const Profile::Entry& entry : profile->of_input[i]) {
        if (!counts(entry.other)) continue;
        const bool faint = std::max(entry.rise, entry.fall) < visible_score;
        ratio[i] = std::min(ratio[i], total[entry.other] / influence(entry) * (faint ? 1000 : 1));
      }
    }
  }
  const Dependence& dependence = survey.dependence(side_f);
  for (const Pin i : open) {
    for (const Dependence::Edge& edge : dependence.edges(i)) {
      if (ratio[i] < unseen) break;
      if (edge.absent() || !counts(edge.output)) continue;
      ratio[i] =
          std::min(ratio[i], unseen * static_cast<double>(dependence.support(edge.output).size()));
    }
    const Partition::Class& part = colouring.in.class_with(side_f, i);
    ratio[i] *= std::sqrt(part.size[side_f] * (part.phased ? 1.0 : 2.0));
  }
  std::ranges::stable_sort(open, {}, [&](Pin i) { return ratio[i]; });
  return open;
}

}  // namespace boolmatch::wide
