#include "circuits/match/cegar/alignment.hpp"

#include <algorithm>

namespace boolmatch::wide {
namespace {

using Matrix = std::vector<std::vector<float>>;

Matrix zeros(std::size_t rows, std::size_t columns) { return {rows, std::vector<float>(columns)}; }

Matrix transposed(const Matrix& matrix) {
  Matrix result = zeros(matrix.front().size(), matrix.size());
  for (std::size_t r = 0; r < matrix.size(); ++r) {
    for (std::size_t c = 0; c < result.size(); ++c) result[c][r] = matrix[r][c];
  }
  return result;
}

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result = zeros(a.size(), b.front().size());
  for (std::size_t r = 0; r < a.size(); ++r) {
    for (std::size_t k = 0; k < b.size(); ++k) {
      const float factor = a[r][k];
      if (factor < 1e-6F) continue;
      for (std::size_t c = 0; c < b[k].size(); ++c) result[r][c] += factor * b[k][c];
    }
  }
  return result;
}

/// Inputs by outputs: whether there is a dependence, and the stronger and the weaker direction.
using Features = std::array<Matrix, 3>;

Features features(Survey& survey, std::size_t side, std::size_t outputs, const Probe& sample) {
  const std::size_t inputs = survey.problem().inputs();
  Features result = {zeros(inputs, outputs), zeros(inputs, outputs), zeros(inputs, outputs)};
  const auto unit = static_cast<float>(sample.full_score) / 3;
  for (Pin i = 0; i < inputs; ++i) {
    for (const Dependence::Edge& edge : survey.dependence(side).edges(i))
      result[0][i][edge.output] = edge.absent() ? 0 : 1;
    for (const auto& [k, rise, fall] : sample.sides[side].of_input[i]) {
      result[1][i][k] = static_cast<float>(std::max(rise, fall)) / unit;
      result[2][i][k] = static_cast<float>(std::min(rise, fall)) / unit;
    }
  }
  return result;
}

/// Squared distances between the rows of f and of g, whose columns correspond by `columns`.
Matrix distances(const Features& f, const Features& g, const Features& g_transposed,
                 const Matrix& columns) {
  const std::size_t size = f[0].size();
  Matrix result = zeros(size, size);
  for (std::size_t d = 0; d < f.size(); ++d) {
    const Matrix overlap = product(product(f[d], columns), g_transposed[d]);
    Both<std::vector<float>> norms = {std::vector<float>(size), std::vector<float>(size)};
    for (std::size_t r = 0; r < size; ++r) {
      for (const float value : f[d][r]) norms[side_f][r] += value * value;
      for (const float value : g[d][r]) norms[side_g][r] += value * value;
    }
    for (std::size_t r = 0; r < size; ++r) {
      for (std::size_t c = 0; c < size; ++c)
        result[r][c] += norms[side_f][r] + norms[side_g][c] - 2 * overlap[r][c];
    }
  }
  return result;
}

/// Weights that fall with the distance, scaled until rows and columns sum to about 1.
Matrix soft_assignment(Matrix weights, float hardness, Rng& random) {
  const auto lower_rows = [&] {
    for (std::vector<float>& row : weights) {
      const float least = std::ranges::min(row);
      for (float& value : row) value -= least;
    }
    weights = transposed(weights);
  };
  lower_rows();
  lower_rows();
  for (std::vector<float>& row : weights) {
    for (float& value : row) {
      // Nearly exp(-x), by arithmetic that every CPU rounds alike. The noise breaks symmetries.
      value = 1 / (1 + std::min(hardness * value, 60.0F) / 16);
      for (int step = 0; step < 4; ++step) value *= value;
      value *= 1 + static_cast<float>(random.below(256)) / 2048;
    }
  }
  for (int step = 0; step < 10; ++step) {
    std::vector<float> sums(weights.size());
    for (std::vector<float>& row : weights) {
      float sum = 0;
      for (const float value : row) sum += value;
      for (std::size_t c = 0; c < row.size(); ++c) sums[c] += row[c] /= sum;
    }
    for (std::vector<float>& row : weights) {
      for (std::size_t c = 0; c < row.size(); ++c) row[c] /= sums[c];
    }
  }
  return weights;
}

}  // namespace

Alignment::Alignment(Survey& survey, Work work, Rng& random) {
  constexpr unsigned steps = 32;
  const std::size_t n = survey.problem().inputs();
  const std::size_t m =
      std::max(survey.net(side_f).outputs().size(), survey.net(side_g).outputs().size());
  const Work step_work = n * m * (n + m) / 2 + 30 * (n * n + m * m);
  if (!survey.worker().uses("_alignment") || n == 0 || m == 0 || steps * step_work > work) return;
  const Probe& sample = survey.fair_sample(work / 8);
  const Both<Features> by_input = {features(survey, side_f, m, sample),
                                   features(survey, side_g, m, sample)};
  Both<Features> by_output;
  for (const std::size_t side : both_sides)
    std::ranges::transform(by_input[side], by_output[side].begin(), transposed);

  Matrix paired_inputs(n, std::vector<float>(n, 1 / static_cast<float>(n)));
  for (unsigned step = 0; step < steps; ++step) {
    survey.worker().spend(step_work);
    const float hardness = 0.2F + static_cast<float>(step * step) / 200;
    outputs_ = distances(by_output[side_f], by_output[side_g], by_input[side_g], paired_inputs);
    inputs_ = distances(by_input[side_f], by_input[side_g], by_output[side_g],
                        soft_assignment(outputs_, hardness, random));
    paired_inputs = soft_assignment(inputs_, hardness, random);
  }
}

}  // namespace boolmatch::wide
