// The measurements that must run inside one process. Each prints Markdown.
#pragma once

#include <chrono>
#include <map>
#include <string>
#include <vector>

#include "base/core/rng.hpp"
#include "boolmatch/truth_table.hpp"

namespace boolmatch::experiments {

/// Real functions, by their number of inputs.
using RealTables = std::map<unsigned, std::vector<TruthTable>>;

void print_figure3();
void compare_algorithm1(Rng& rng);
void print_table1(const RealTables& real, Rng& rng);
void print_table2(const RealTables& real, Rng& rng);

TruthTable random_table(unsigned inputs, Rng& rng);

void print_header(const std::string& title, const std::vector<std::string>& columns);
void print_row(const std::vector<std::string>& cells);
/// About three digits, without an exponent.
std::string figure(double value);
/// Throws unless the result is right.
void expect(bool holds, const char* what);

/// The quickest of a few runs.
template <class Work>
double seconds_for(const Work& work, int runs = 3) {
  std::chrono::duration<double> quickest = std::chrono::hours(1);
  for (int run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    quickest = std::min<decltype(quickest)>(quickest, std::chrono::steady_clock::now() - start);
  }
  return quickest.count();
}

}  // namespace boolmatch::experiments
