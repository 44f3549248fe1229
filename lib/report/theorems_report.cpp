// What the theorem checker found, as records.
#include <fmt/format.h>

#include <numeric>
#include <sstream>

#include "boolmatch/report.hpp"
#include "boolmatch/theorems.hpp"
#include "records/record.hpp"

namespace boolmatch {
namespace {

using records::Record;

std::string as_json(const TheoremReport& report) {
  std::string text;
  for (const ClaimResult& claim : report.claims) {
    Record record(text, "claim");
    record.string("name", claim.name).string("statement", claim.statement);
    record.string("verdict", claim.counterexample ? "fails" : "holds");
    record.raw("cases", std::reduce(claim.cases.begin(), claim.cases.end()));
    record.json("cases_by_inputs", claim.cases);
    record.json("failures_by_inputs", claim.failures);
    if (claim.counterexample) {
      const auto& [f, g, transform] = *claim.counterexample;
      record.raw("inputs", f.inputs()).function("f", f).function("g", g).transform(transform);
    }
    record.end();
  }
  for (const SignaturePower& power : report.powers) {
    Record record(text, "power");
    record.string("signature", power.signature).raw("told_apart", power.told_apart);
    record.raw("classes", report.classes).raw("functions", report.functions);
    record.raw("seconds", fmt::format("{:.3g}", power.seconds));
    if (power.confused) {
      const auto& [f, g] = *power.confused;
      record.raw("inputs", f.inputs()).function("f", f).function("g", g);
    }
    record.end();
  }
  return text;
}

}  // namespace

std::string report(const TheoremReport& theorems, Style style) {
  if (style == Style::json) return as_json(theorems);
  std::ostringstream text;
  text << theorems;
  return text.str();
}

}  // namespace boolmatch
