// Times matching with don't-cares and the tied cell index, and prints rows of Markdown.
//
//   boolmatch-serving walk LIST | open LIST PAIRS | designs FILE... | cells LIBRARY LIST
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>

#include "base/kernels/words.hpp"
#include "boolmatch/cells.hpp"
#include "boolmatch/listing.hpp"

using namespace boolmatch;

namespace {

using Random = std::mt19937_64;

template <class Work>
double seconds_for(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(std::string("wrong result: ") + what);
}

std::vector<TruthTable> sample_of(const std::string& path, std::size_t count, Random& random) {
  std::vector<TruthTable> tables;
  read_tables(path, {}, [&](const TruthTable& table, const std::string&, std::size_t) {
    tables.push_back(table);
  });
  std::ranges::shuffle(tables, random);
  tables.resize(std::min(count, tables.size()));
  return tables;
}

TruthTable random_points(unsigned inputs, unsigned percent, Random& random) {
  TruthTable points(inputs);
  for (std::size_t x = 0; x < points.size(); ++x) points.set(x, random() % 100 < percent);
  return points;
}

/// f under a random transform, perhaps with noise on its open points.
Function filling_of(const IncompleteFunction& f, bool noise, Random& random) {
  std::vector<TruthTable> tables(f.value.tables().begin(), f.value.tables().end());
  for (unsigned j = 0; noise && j < tables.size(); ++j) {
    tables[j] ^= random_points(f.value.inputs(), 50, random) & ~(*f.care)[j];
  }
  const auto wires = [&](unsigned count) {
    std::vector<Wire> list;
    while (list.size() < count)
      list.push_back({static_cast<std::uint16_t>(list.size()), random() % 2 == 0});
    std::ranges::shuffle(list, random);
    return list;
  };
  const std::vector<Wire> in = wires(f.value.inputs());
  return Transform(in, wires(f.value.outputs())).apply(Function(std::move(tables)));
}

/// Checks any wiring that is found.
Verdict checked(const IncompleteFunction& f, const Function& g, const MatchResult& result) {
  if (!result.transform) return result.verdict;
  const Function back = result.transform->inverse().apply(g);
  for (unsigned j = 0; j < g.outputs(); ++j)
    expect(((back[j] ^ f.value[j]) & (*f.care)[j]).count_ones() == 0, "a wiring");
  return result.verdict;
}

/// The peer: all 92,160 transforms of 6 inputs, by one swap or one flip of a word each.
class Walk {
 public:
  Walk() {
    // Plain changes: each new input sweeps back and forth through every order of those before it.
    for (unsigned size = 2; size <= word_inputs; ++size) {
      std::vector<unsigned> longer;
      for (std::size_t at = 0; at <= swaps_.size(); ++at) {
        for (unsigned step = 0; step + 1 < size; ++step)
          longer.push_back(at % 2 == 0 ? size - 2 - step : step);
        if (at < swaps_.size()) longer.push_back(swaps_[at] + (at % 2 == 0 ? 1 : 0));
      }
      swaps_ = std::move(longer);
    }
    swaps_.push_back(0);
  }

  bool matches(Word f, Word care, Word g, bool stop_early) const {
    bool found = false;
    for (const unsigned swap : swaps_) {
      for (unsigned step = 1; step <= 64; ++step) {
        const Word misses = (f ^ g) & care;
        found |= misses == 0 || misses == care;
        g = flip_in_word(g, std::min(5, std::countr_zero(step)));
      }
      if (found && stop_early) break;
      g = swap_in_word(g, swap, swap + 1);
    }
    return found;
  }

 private:
  std::vector<unsigned> swaps_;
};

void against_walk(const std::string& path, Random& random) {
  const std::vector<TruthTable> cuts = sample_of(path, 1000, random);
  const Walk walk;
  for (const unsigned percent : {10, 25, 50}) {
    for (const bool same : {true, false}) {
      std::vector<std::pair<IncompleteFunction, IncompleteFunction>> pairs;
      for (std::size_t at = 0; at < cuts.size(); ++at) {
        const TruthTable care = ~random_points(word_inputs, percent, random);
        const TruthTable& other = cuts[same ? at : (at + 1) % cuts.size()];
        pairs.push_back({{cuts[at], care}, {filling_of({other, care}, at % 2 == 0, random)}});
      }
      std::vector<MatchResult> results(pairs.size());
      const auto ours = [&] {
        for (std::size_t at = 0; at < pairs.size(); ++at)
          results[at] = match_incomplete(pairs[at].first, pairs[at].second);
      };
      const auto theirs = [&](bool stop_early) {
        return seconds_for([&] {
          for (std::size_t at = 0; at < pairs.size(); ++at) {
            const auto& [f, g] = pairs[at];
            expect(
                walk.matches(f.value[0].words()[0], (*f.care)[0].words()[0], g.value[0].words()[0],
                             stop_early) == results[at].transform.has_value(),
                "a verdict");
          }
        });
      };
      const double time = std::min(seconds_for(ours), seconds_for(ours));
      std::size_t matched = 0;
      for (std::size_t at = 0; at < pairs.size(); ++at) {
        matched +=
            checked(pairs[at].first, pairs[at].second.value, results[at]) == Verdict::equivalent
                ? 1
                : 0;
      }
      fmt::print("| {}% open, {} | {} of {} | {:.1f} | {:.0f} | {:.1f} |\n", percent,
                 same ? "its own filling" : "another cut's", matched, pairs.size(),
                 1e6 * time / static_cast<double>(pairs.size()), theirs(false) / time,
                 theirs(true) / time);
    }
  }
}

void open_cuts(const std::string& path, std::size_t count, Random& random) {
  const std::vector<TruthTable> cuts = sample_of(path, count, random);
  for (const unsigned percent : {25, 50}) {
    for (const std::string_view kind : {"the cut", "noise", "another cut"}) {
      const bool required = percent == 25 && kind != "another cut";
      const double limit = required ? 10 : 1;
      std::vector<double> times;
      std::size_t undecided = 0;
      for (std::size_t at = 0; at < (required ? cuts.size() : cuts.size() / 4 + 1); ++at) {
        const IncompleteFunction f{cuts[at], ~random_points(cuts[at].inputs(), percent, random)};
        const TruthTable& other = cuts[kind == "another cut" ? (at + 1) % cuts.size() : at];
        const Function g = filling_of({other, f.care}, kind == "noise", random);
        MatchResult result;
        times.push_back(seconds_for([&] {
          result = match_incomplete(f, {g}, {.limits = {std::chrono::duration<double>(limit)}});
        }));
        expect(checked(f, g, result) != Verdict::different || kind == "another cut", "a verdict");
        undecided += result.verdict == Verdict::undecided ? 1 : 0;
      }
      std::ranges::sort(times);
      fmt::print("| {} | {}% | {} | {:.2f} | {:.2f} | {} of {} at {} s |\n", cuts[0].inputs(),
                 percent, kind, 1e3 * times[times.size() / 2], 1e3 * times.back(), undecided,
                 times.size(), limit);
    }
  }
}

void open_designs(std::span<char* const> paths, Random& random) {
  for (const char* path : paths) {
    const Operand operand = read_operand(path, {.design = {.dont_cares = DontCares::free}});
    if (operand.input_names().size() > 16 || !operand.design().care) continue;
    const IncompleteFunction f{operand.design().function, operand.design().care};
    const Function g = filling_of(f, true, random);
    MatchResult result;
    const double time = seconds_for(
        [&] { result = match_incomplete(f, {g}, {.limits = {std::chrono::seconds(10)}}); });
    expect(checked(f, g, result) != Verdict::different, "a verdict");
    fmt::print("{} {} {:.4f}\n", operand.design().name,
               result.transform ? "equivalent" : "undecided", time);
  }
}

void tied_cells(const std::string& library, const std::string& path, Random& random) {
  const std::vector<Cell> cells = read_usable_cells({library}).cells;
  const std::vector<TruthTable> tables = sample_of(path, 20000, random);
  const std::vector<Function> queries(tables.begin(), tables.end());
  for (const Ties ties : {Ties::forbidden, Ties::allowed}) {
    std::optional<CellIndex> index;
    const double building = seconds_for([&] { index.emplace(cells, Equivalence::npn, ties); });
    std::size_t served = 0;
    double looking = HUGE_VAL;
    for (unsigned round = 0; round < 5; ++round) {
      served = 0;
      looking = std::min(looking, seconds_for([&] {
                           for (const Function& query : queries)
                             served += index->lookup(query).size() > 0 ? 1 : 0;
                         }));
    }
    fmt::print("| {} | {} | {:.1f} | {:.0f} | {} of {} |\n",
               ties == Ties::allowed ? "Tied" : "Plain", queries[0].inputs(), 1e3 * building,
               1e9 * looking / static_cast<double>(queries.size()), served, queries.size());
  }
}

}  // namespace

int main(int argc, char** argv) try {
  Random random(1);
  const std::string part = argc > 2 ? argv[1] : "";
  if (part == "walk") {
    against_walk(argv[2], random);
  } else if (part == "designs") {
    open_designs(std::span(argv, argc).subspan(2), random);
  } else if (part == "open" && argc == 4) {
    open_cuts(argv[2], std::stoul(argv[3]), random);
  } else if (part == "cells" && argc == 4) {
    tied_cells(argv[2], argv[3], random);
  } else {
    throw std::invalid_argument(
        "usage: walk LIST | open LIST PAIRS | designs FILE... | cells LIBRARY LIST");
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
