// What one library call costs.
//
//   boolmatch-calls CALL FILE
//
// prints the mean nanoseconds of CALL over the tables in FILE, which has one on each line. CALL is
// canonical_form, smallest_form, find, lookup, tied_lookup, fast or full. The last two match each
// table with a copy.
#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <random>
#include <stdexcept>

#include "boolmatch/canonical.hpp"
#include "boolmatch/cells.hpp"
#include "boolmatch/match.hpp"
#include "boolmatch/parse.hpp"

namespace {

using namespace boolmatch;

void expect(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error("expected that " + what);
}

Function scrambled(const Function& f, std::mt19937& random) {
  std::vector<Wire> in;
  for (unsigned i = 0; i < f.inputs(); ++i) {
    in.push_back({static_cast<std::uint16_t>(i), random() % 2 != 0});
  }
  std::ranges::shuffle(in, random);
  const Wire out{0, random() % 2 != 0};
  return Transform(in, std::span(&out, 1)).apply(f);
}

/// The quickest pass over all the tables, of at least two and of as many as fit the time.
template <class Call>
double nanoseconds(std::size_t tables, const Call& call) {
  using Clock = std::chrono::steady_clock;
  const auto end = Clock::now() + std::chrono::milliseconds(60);
  std::chrono::duration<double, std::nano> quickest = std::chrono::hours(1);
  for (int pass = 0; pass < 2 || Clock::now() < end; ++pass) {
    const auto start = Clock::now();
    for (std::size_t t = 0; t < tables; ++t) call(t);
    quickest = std::min<decltype(quickest)>(quickest, Clock::now() - start);
  }
  return quickest.count() / static_cast<double>(tables);
}

/// The library has one cell for each class.
double time_cells(const std::string& call, const std::vector<Function>& tables) {
  std::vector<Cell> cells;
  for (const Function& table : tables) {
    const Function form = canonical_form(table).form;
    if (std::ranges::count(cells, form, &Cell::function) == 0) cells.push_back({.function = form});
  }
  const auto time_hits = [&](const auto& hits_of) {
    std::size_t missed = 0;
    const double time =
        nanoseconds(tables.size(), [&](std::size_t t) { missed += hits_of(tables[t]) == 0; });
    expect(missed == 0, "each table has a cell");
    return time;
  };
  if (call != "find") {
    const CellIndex index(cells, Equivalence::npn,
                          call == "lookup" ? Ties::forbidden : Ties::allowed);
    return time_hits([&](const Function& query) { return index.lookup(query).size(); });
  }
  const CellIndex index(cells);
  return time_hits([&](const Function& query) { return index.find(query).size(); });
}

double time_match(const std::vector<Function>& tables, Pipeline pipeline) {
  std::mt19937 random(tables.size());
  std::vector<Function> copies;
  copies.reserve(tables.size());
  for (const Function& table : tables) copies.push_back(scrambled(table, random));
  const MatchOptions options{.pipeline = pipeline};
  std::size_t missed = 0;
  const double time = nanoseconds(tables.size(), [&](std::size_t t) {
    missed += !match(tables[t], copies[t], options).transform;
  });
  expect(missed == 0, "each copy matches");
  return time;
}

double time_call(const std::string& call, const std::vector<Function>& tables) {
  if (call == "find" || call.ends_with("lookup")) return time_cells(call, tables);
  if (call == "fast") return time_match(tables, Pipeline::fast);
  if (call == "full") return time_match(tables, Pipeline::full);
  if (call == "smallest_form") {
    return nanoseconds(tables.size(), [&](std::size_t t) { smallest_form(tables[t][0]); });
  }
  expect(call == "canonical_form", "the call is a known one");
  return nanoseconds(tables.size(), [&](std::size_t t) { canonical_form(tables[t]); });
}

}  // namespace

int main(int argc, char** argv) {
  try {
    expect(argc == 3, "the arguments are CALL FILE");
    std::vector<Function> tables;
    std::ifstream file(argv[2]);
    for (std::string line; file >> line;) tables.emplace_back(parse_table("0x" + line));
    expect(!tables.empty(), "the file holds tables");
    std::cout << time_call(argv[1], tables) << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
