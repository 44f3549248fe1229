// A theorem report as text.
#include <algorithm>
#include <numeric>
#include <ostream>

#include "boolmatch/theorems.hpp"
#include "core/columns.hpp"
#include "core/text.hpp"

namespace boolmatch {
namespace {

Row row_of(const ClaimResult& claim) {
  const std::uint64_t cases = std::reduce(claim.cases.begin(), claim.cases.end());
  return {claim.name, claim.statement, concat("<= ", claim.cases.size() - 1), concat(cases),
          claim.counterexample ? "FAILS" : "holds"};
}

Row row_of(const SignaturePower& power) {
  return {power.signature, concat(power.told_apart, " of 222"),
          power.confused
              ? concat("0x", power.confused->first.hex(), " 0x", power.confused->second.hex())
              : "none"};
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
  if (!report.powers.empty()) {
    rows = {{"signature", "4-input classes told apart", "smallest pair not told apart"}};
    for (const SignaturePower& power : report.powers) rows.push_back(row_of(power));
    stream << '\n' << in_columns(rows);
  }
  for (const ClaimResult& claim : report.claims) {
    if (claim.counterexample) stream << describe_failure(claim);
  }
  return stream;
}

}  // namespace boolmatch
