#include "tables/canon/refiner.hpp"

#include <algorithm>

namespace boolmatch {
namespace {

/// 256 MiB. Past it spectra are computed anew in each round, with the same results.
constexpr std::size_t most_stored_numbers = std::size_t{1} << 26;

}  // namespace

const std::uint32_t* Refiner::spectrum(std::size_t output, bool compute) {
  const std::size_t size = std::size_t{1} << problem_.dimension();
  const bool shared = spectra_.size() < size * problem_.outputs.size();
  std::uint32_t* place = spectra_.data() + (shared ? 0 : output * size);
  context_.deadline.check();
  if (compute || shared) {
    context_.kernels.walsh_spectrum(tables_ + output * problem_.words(), problem_.dimension(),
                                    place);
  }
  return place;
}

void Refiner::prepare() {
  const std::size_t size = std::size_t{1} << problem_.dimension();
  const std::size_t outputs = problem_.outputs.size();
  if (spectra_.empty()) {
    const bool store_all = size * outputs <= most_stored_numbers;
    spectra_ = context_.allocate<std::uint32_t>(store_all ? size * outputs : size);
    scratch_ = context_.allocate<std::uint32_t>(size / 4);
    if (outputs > 1) joint_ = context_.allocate<std::uint32_t>(size);
  }
  std::ranges::fill(joint_, 0);
  for (std::size_t j = 0; j < outputs; ++j) {
    const std::uint32_t* values = spectrum(j, true);
    const std::uint32_t colour = problem_.outputs[j].colour;
    const Word* table = tables_ + j * problem_.words();
    for (std::size_t u = 0; u < joint_.size(); ++u) {
      // Spectral values are even, so the table's bit has the lowest place to itself.
      joint_[u] += scramble(values[u] + ((table[u / 64] >> (u % 64)) & 1) + colour);
    }
  }
  prepared_ = true;
}

Refiner::Round Refiner::refine(Partition& partition) {
  if (!prepared_) prepare();
  const PerInput<std::uint32_t> colours = partition.colours();
  PerInput<std::uint32_t> keys{};
  // A layer's total is its output's refined colour, so outputs need no branching of their own.
  const auto add_layer = [&](const std::uint32_t* weights, std::uint32_t salt) {
    PerInput<std::uint32_t> sums{};
    const std::uint32_t total = context_.kernels.subset_sums(
        weights, problem_.dimension(), colours.data(), salt, sums.data(), scratch_.data());
    for (unsigned i = 0; i < problem_.inputs; ++i) keys[i] += scramble(sums[i] + scramble(total));
  };
  for (std::size_t j = 0; j < problem_.outputs.size(); ++j) {
    add_layer(spectrum(j, false), problem_.outputs[j].colour);
  }
  if (!joint_.empty()) add_layer(joint_.data(), 0);

  std::uint32_t trace = 0;
  for (unsigned i = 0; i < problem_.inputs; ++i) trace += scramble(keys[i] + colours[i]);
  return {partition.split(keys), trace};
}

}  // namespace boolmatch
