// The verifier, and the theorem check of a user's signature.
#include <fstream>
#include <sstream>

#include "boolmatch/theorems.hpp"
#include "boolmatch/verifier.hpp"
#include "bridge.hpp"

namespace boolmatch::python {
namespace {

py::tuple fields_of(const verifier::Result& result) {
  py::object transform = py::none();
  if (const auto& found = result.transform) {
    transform = py::make_tuple(found->in, found->in_neg, found->out, found->out_neg);
  }
  py::object counterexample = py::none();
  if (const auto& found = result.counterexample) {
    counterexample = py::make_tuple(found->input, found->output);
  }
  return py::make_tuple(result.verdict == verifier::Verdict::refuted ? "refuted" : "undecided",
                        text(result.reason), result.line, transform, counterexample);
}

/// The verifier's errors are text: "NAME:LINE: cause" or "NAME: cause".
[[noreturn]] void rethrow(const verifier::Error& error, const std::string& name) {
  const std::string_view what = error.what();
  if (!what.starts_with(name + ':')) throw InputError(std::string(what));
  const std::string rest(what.substr(name.size() + 1));
  throw InputError(name, std::strtoull(rest.c_str(), nullptr, 10), rest.substr(rest.find(' ') + 1));
}

/// Reads the file `name` unless `records` holds the lines.
py::tuple verify(const std::string& name, const std::optional<std::string>& records, bool pure,
                 Seconds time_limit, unsigned threads) {
  std::istringstream given(records.value_or(""));
  std::ifstream file;
  if (!records) {
    file.open(name, std::ios::binary);
    if (!file) throw InputError(name, 0, "cannot open: " + std::generic_category().message(errno));
  }
  std::istream& lines = records ? static_cast<std::istream&>(given) : file;
  verifier::Summary summary;
  std::vector<verifier::Result> failures;
  try {
    interruptibly(time_limit, [&](const Limits& limits) {
      verifier::Options options;
      options.pure = pure;
      options.time_limit = limits.time;
      options.stop = limits.cancel;
      options.threads = threads;
      verifier::Observer observer;
      observer.on_result = [&](const verifier::Result& result) {
        if (result.verdict != verifier::Verdict::confirmed) failures.push_back(result);
      };
      summary = verifier::check_stream(lines, name, options, observer);
    });
  } catch (const verifier::Error& error) {
    rethrow(error, name);
  }
  py::list failed;
  for (const verifier::Result& result : failures) failed.append(fields_of(result));
  return py::make_tuple(summary.confirmed, summary.refuted, summary.undecided, summary.classes,
                        failed);
}

/// `signature` gives equal values equal numbers. It is Python code, which answers Ctrl-C itself.
py::tuple check(const std::string& name, const py::function& signature,
                const std::string& equivalence, unsigned exhaustive_inputs, unsigned sampled_inputs,
                unsigned samples, std::uint64_t seed) {
  const auto value_of = [&](const TruthTable& f) {
    return SignatureValue{signature(raw(f)).cast<std::int64_t>()};
  };
  const TheoremReport report = check_signature(name, value_of, equivalence_of(equivalence),
                                               {exhaustive_inputs, sampled_inputs, samples, seed});
  const ClaimResult& claim = report.claims.front();
  py::object counterexample = py::none();
  if (const auto& found = claim.counterexample) {
    counterexample = py::make_tuple(raw(found->f), raw(found->g), raw(found->transform));
  }
  py::object told_apart = py::none();
  py::object confused = py::none();
  for (const SignaturePower& power : report.powers) {
    told_apart = py::int_(power.told_apart);
    if (const auto& pair = power.confused) {
      confused = py::make_tuple(raw(pair->first), raw(pair->second));
    }
  }
  std::ostringstream printed;
  printed << report;
  return py::make_tuple(claim.cases, counterexample, told_apart, confused, text(printed.str()));
}

}  // namespace

void bind_checks(py::module_& module) {
  module.def("verify", verify, "name"_a, "records"_a, "pure"_a, "time_limit"_a, "threads"_a);
  module.def("check_signature", check, "name"_a, "signature"_a, "equivalence"_a,
             "exhaustive_inputs"_a, "sampled_inputs"_a, "samples"_a, "seed"_a);
}

}  // namespace boolmatch::python
