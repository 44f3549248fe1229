// The paper's Tables I and II, on its Groups 1 and 2 and on a Group 3 of real functions.
#include <algorithm>
#include <array>
#include <unordered_map>

#include "base/core/text.hpp"
#include "experiments.hpp"
#include "generators.hpp"
#include "tables/match/filter.hpp"
#include "tables/match/matcher.hpp"

namespace boolmatch::experiments {
namespace {

/// The paper's figures for 5 to 16 inputs: pairs left after phase 2, phase 3, symmetry and
/// higher-order symmetry, and the speed-up with phase 3.
struct Published {
  unsigned inputs;
  std::size_t pairs;
  const char* left;
  const char* speed_up;
};
constexpr std::array<Published, 12> published = {{
    {5, 1000000, "1913, 21, 124063, 70379", "2.56"},
    {6, 1000000, "98, 0, 62659, 8049", "2.02"},
    {7, 1000000, "4, 0, 31307, 2644", "3.11"},
    {8, 1000000, "0, 0, 15686, 1589", "1.08"},
    {9, 100000, "0, 0, 845, 42", "1.03"},
    {10, 100000, "0, 0, 382, 22", "1.22"},
    {11, 100000, "0, 0, 171, 6", "1.16"},
    {12, 100000, "0, 0, 115, 1", "1.17"},
    {13, 10000, "0, 0, 5, 0", "1.17"},
    {14, 10000, "0, 0, 3, 1", "1.16"},
    {15, 10000, "0, 0, 2, 0", "1.17"},
    {16, 10000, "0, 0, 3, 0", "1.17"},
}};

constexpr std::size_t group3_pairs = 10000;
/// `full` is timed on the first pairs until this has passed, and scaled to all of them.
constexpr std::chrono::seconds time_for_full(2);

using Pair = std::pair<Function, Function>;

std::vector<Pair> group1(const Published& size, Rng& rng) {
  std::vector<Pair> pairs(size.pairs);
  for (Pair& pair : pairs) pair = {random_table(size.inputs, rng), random_table(size.inputs, rng)};
  return pairs;
}

/// Members of 100 classes, with 15% of the pairs drawn from one class, as in the paper.
std::vector<Pair> group2(const Published& size, Rng& rng) {
  std::vector<TruthTable> seeds(100);
  for (TruthTable& seed : seeds) seed = random_table(size.inputs, rng);
  const auto member = [&](unsigned index) {
    return fuzz::random_transform(Equivalence::npn, size.inputs, 1, rng).apply(seeds[index % 100]);
  };
  std::vector<Pair> pairs(size.pairs);
  for (Pair& pair : pairs) {
    const unsigned first = rng.below(100);
    pair.first = member(first);
    pair.second = member(rng.below(100) < 15 ? first : first + rng.between(1, 99));
  }
  return pairs;
}

/// Pairs that phase 1 cannot tell apart.
std::vector<Pair> group3(const std::vector<TruthTable>& tables, Rng& rng) {
  const auto count_of = [](const TruthTable& f) {
    return std::min(f.count_ones(), f.size() - f.count_ones());
  };
  std::unordered_map<std::size_t, std::vector<const TruthTable*>> by_count;
  for (const TruthTable& f : tables) by_count[count_of(f)].push_back(&f);
  std::vector<Pair> pairs;
  for (std::size_t draw = 0; draw < 100 * group3_pairs && pairs.size() < group3_pairs; ++draw) {
    const TruthTable& f = rng.pick(tables);
    const TruthTable* g = rng.pick(by_count[count_of(f)]);
    if (g != &f) pairs.emplace_back(f, *g);
  }
  return pairs;
}

/// Of the pairs that are not equivalent, how many each filter of the pipeline leaves.
std::vector<std::string> pairs_left(const std::vector<Pair>& pairs, Pipeline pipeline) {
  MatchStatistics statistics;
  std::size_t left = 0;
  for (const auto& [f, g] : pairs) {
    if (match(f, g, {.pipeline = Pipeline::fast}).transform) continue;
    ++left;
    expect(!match(f, g, {.pipeline = pipeline}, &statistics).transform, "the pipelines agree");
  }
  std::vector<std::string> cells = {concat(left)};
  for (const Filter& filter : all_filters()) {
    if (!filter.runs_in(pipeline)) continue;
    const auto stage = std::ranges::find(statistics, filter.name, &StageStatistics::stage);
    if (stage != statistics.end()) left -= stage->decided;
    cells.push_back(concat(left));
  }
  return cells;
}

void print_table1_row(const std::string& name, const std::vector<Pair>& pairs, const char* paper) {
  std::vector<std::string> cells = pairs_left(pairs, Pipeline::full);
  cells.insert(cells.begin(), name);
  cells.push_back(pairs_left(pairs, Pipeline::baseline).back());
  cells.emplace_back(paper);
  print_row(cells);
}

struct Timing {
  double milliseconds;
  std::size_t equivalent;
};

Timing time_pipeline(std::span<const Pair> pairs, Pipeline pipeline, int runs,
                     MatchStatistics* statistics = nullptr) {
  const MatchOptions options{.pipeline = pipeline};
  std::size_t equivalent = 0;
  const auto match_all = [&] {
    Matcher matcher(options, Canonizer::Use::bulk);
    equivalent = 0;
    for (const auto& [f, g] : pairs)
      equivalent += matcher.match(f, g, statistics).transform.has_value();
  };
  const double seconds = seconds_for(match_all, runs);
  return {1e3 * seconds, equivalent};
}

/// The pipeline's total, split by the stages' shares: reading the clock would inflate their sum.
std::vector<std::string> time_by_phase(const std::vector<Pair>& pairs, Pipeline pipeline,
                                       double total) {
  MatchStatistics statistics;
  time_pipeline(pairs, pipeline, 1, &statistics);
  const std::unordered_map<std::string_view, std::size_t> phase_of = {
      {"minterms", 0}, {"sensitivity", 1}, {"domains", 2}, {"canonical", 4}};
  std::array<double, 5> time{};
  double sum = 0;
  for (const StageStatistics& stage : statistics) {
    const auto nanoseconds = static_cast<double>(stage.time.count());
    time[phase_of.contains(stage.stage) ? phase_of.at(stage.stage) : 3] += nanoseconds;
    sum += nanoseconds;
  }
  std::vector<std::string> parts;
  for (std::size_t phase = 0; phase < time.size(); ++phase) {
    if (pipeline == Pipeline::paper || phase == 0 || phase >= 3)
      parts.push_back(figure(total * time[phase] / sum));
  }
  return parts;
}

std::string time_full(std::span<const Pair> pairs) {
  constexpr std::size_t batch = 100;
  std::chrono::duration<double, std::milli> spent{};
  std::size_t done = 0;
  while (done < pairs.size() && spent < time_for_full) {
    const std::span<const Pair> some = pairs.subspan(done, std::min(batch, pairs.size() - done));
    spent += decltype(spent)(time_pipeline(some, Pipeline::full, 1).milliseconds);
    done += some.size();
  }
  const double scale = static_cast<double>(pairs.size()) / static_cast<double>(done);
  return concat(done < pairs.size() ? "~" : "", figure(spent.count() * scale));
}

void print_table2_row(const std::string& name, const std::vector<Pair>& pairs,
                      const char* published_ratio) {
  const Timing baseline = time_pipeline(pairs, Pipeline::baseline, 2);
  const Timing paper = time_pipeline(pairs, Pipeline::paper, 2);
  const Timing fast = time_pipeline(pairs, Pipeline::fast, 2);
  expect(baseline.equivalent == fast.equivalent && paper.equivalent == fast.equivalent,
         "the pipelines agree");
  print_row({name, concat(pairs.size()), concat(fast.equivalent),
             join(time_by_phase(pairs, Pipeline::baseline, baseline.milliseconds), " + "),
             figure(baseline.milliseconds),
             join(time_by_phase(pairs, Pipeline::paper, paper.milliseconds), " + "),
             figure(paper.milliseconds), figure(baseline.milliseconds / paper.milliseconds),
             published_ratio, time_full(pairs), figure(fast.milliseconds)});
}

}  // namespace

void print_table1(const RealTables& real, Rng& rng) {
  std::vector<std::string> columns = {"Group, inputs", "Different pairs"};
  for (const Filter& filter : all_filters()) {
    if (filter.runs_in(Pipeline::full)) columns.emplace_back(filter.name);
  }
  columns.insert(columns.end(), {"Phases 1 and 4 alone", "The paper: P2, P3, Sym, H-Sym"});
  print_header("Table I: different pairs that are left after each stage", columns);
  for (const Published& size : published) {
    print_table1_row(concat("1, ", size.inputs), group1(size, rng), size.left);
  }
  for (const auto& [inputs, tables] : real) {
    if (inputs >= 5) print_table1_row(concat("3, ", inputs), group3(tables, rng), "");
  }
}

void print_table2(const RealTables& real, Rng& rng) {
  print_header("Table II: milliseconds for all pairs",
               {"Group, inputs", "Pairs", "Equivalent", "`baseline`: phases 1 + 4 + exact", "Total",
                "`paper`: phases 1 + 2 + 3 + 4 + exact", "Total", "Speed-up", "In the paper",
                "`full`", "`fast`"});
  for (const Published& size : published) {
    print_table2_row(concat("2, ", size.inputs), group2(size, rng), size.speed_up);
  }
  for (const auto& [inputs, tables] : real) {
    if (inputs >= 5) print_table2_row(concat("3, ", inputs), group3(tables, rng), "");
  }
}

}  // namespace boolmatch::experiments
