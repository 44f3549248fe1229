// What a mapper's inner loop pays for one call on one small function, without any cache.
#include "boolmatch/canonical.hpp"
#include "boolmatch/match.hpp"
#include "core/text.hpp"
#include "experiments.hpp"
#include "generators.hpp"

namespace boolmatch::experiments {
namespace {

void time_calls(const std::string& name, const std::vector<TruthTable>& tables, fuzz::Rng& rng) {
  std::vector<TruthTable> copies;
  copies.reserve(tables.size());
  for (const TruthTable& f : tables) {
    copies.push_back(fuzz::random_transform(Equivalence::npn, f.inputs(), 1, rng).apply(f));
  }
  const auto nanoseconds = [&](const auto& call) {
    const double seconds = seconds_for([&] {
      for (std::size_t t = 0; t < tables.size(); ++t) call(t);
    });
    return figure(1e9 * seconds / static_cast<double>(tables.size()));
  };
  const MatchOptions fast{.pipeline = Pipeline::fast};
  print_row({name, nanoseconds([&](std::size_t t) { canonical_form(tables[t]); }),
             nanoseconds([&](std::size_t t) { smallest_form(tables[t]); }),
             nanoseconds([&](std::size_t t) {
               expect(match(tables[t], copies[t], fast).transform.has_value(), "a copy matches");
             })});
}

}  // namespace

void time_library_calls(const RealTables& real, fuzz::Rng& rng) {
  print_header("", {"Functions", "`canonical_form` ns", "`smallest_form` ns",
                    "`match`, `fast`, equivalent ns"});
  for (const unsigned inputs : {4, 6}) {
    std::vector<TruthTable> tables(50000);
    for (TruthTable& table : tables) table = random_table(inputs, rng);
    time_calls(concat("random, ", inputs, " inputs"), tables, rng);
    if (real.contains(inputs))
      time_calls(concat("real, ", inputs, " inputs"), real.at(inputs), rng);
  }
}

}  // namespace boolmatch::experiments
