// A theorem report as text.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <ostream>

#include "base/core/columns.hpp"
#include "base/core/text.hpp"
#include "boolmatch/theorems.hpp"

namespace boolmatch {
namespace {

Row row_of(const ClaimResult& claim) {
  const std::uint64_t cases = std::reduce(claim.cases.begin(), claim.cases.end());
  return {claim.name, claim.statement, concat("<= ", claim.cases.size() - 1), concat(cases),
          claim.counterexample ? "FAILS" : "holds"};
}

/// The default report reads the same on every run, so it leaves the times out.
std::string describe_powers(const TheoremReport& report) {
  const bool timed = report.census_inputs != TheoremOptions().census_inputs;
  std::string text;
  if (timed) {
    append(text, counted(report.functions, "function"), " in ", report.classes, " NPN class",
           report.classes == 1 ? "" : "es",
           report.census_inputs ? ", as many as Burnside's lemma counts\n" : "\n");
  }
  const std::string kind = report.census_inputs ? concat(*report.census_inputs, "-input ") : "";
  std::vector<Row> rows = {
      {"signature", kind + "classes told apart", "smallest pair not told apart"}};
  if (timed) rows[0].insert(rows[0].begin() + 2, "ns a function");
  for (const auto& [signature, told_apart, confused, seconds] : report.powers) {
    Row& row = rows.emplace_back(Row{signature, concat(told_apart, " of ", report.classes)});
    if (timed) row.push_back(concat(std::llround(seconds * 1e9)));
    row.push_back(confused ? concat("0x", confused->first.hex(), " 0x", confused->second.hex())
                           : "none");
  }
  return text + in_columns(rows);
}

std::string describe_failure(const ClaimResult& claim) {
  const auto& [f, g, transform] = *claim.counterexample;
  std::string text = concat('\n', claim.name, " fails. A smallest counterexample, of ",
                            counted(f.inputs(), "input"), ":\n  f = 0x", f.hex(), ", g = 0x",
                            g.hex(), ", equivalent by ", transform, '\n');
  for (std::size_t inputs = 0; inputs < claim.cases.size(); ++inputs) {
    if (claim.failures[inputs] == 0) continue;
    append(text, "  ", counted(inputs, "input"), ": ", claim.failures[inputs], " of ",
           counted(claim.cases[inputs], "case"), " fail\n");
  }
  return text;
}

}  // namespace

bool TheoremReport::holds() const {
  return std::ranges::none_of(claims,
                              [](const auto& claim) { return claim.counterexample.has_value(); });
}

std::ostream& operator<<(std::ostream& stream, const TheoremReport& report) {
  std::vector<Row> rows{{"claim", "checked", "inputs", "cases", "verdict"}};
  for (const ClaimResult& claim : report.claims) rows.push_back(row_of(claim));
  stream << in_columns(rows);
  if (!report.powers.empty()) stream << '\n' << describe_powers(report);
  for (const ClaimResult& claim : report.claims) {
    if (claim.counterexample) stream << describe_failure(claim);
  }
  return stream;
}

}  // namespace boolmatch
