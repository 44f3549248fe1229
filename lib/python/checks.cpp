// The verifier, the theorem checker, and the fuzzing of a user's matcher.
#include <fstream>
#include <sstream>

#include "boolmatch/fuzzing.hpp"
#include "boolmatch/signatures.hpp"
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
    counterexample = py::make_tuple(found->input, result.counterexample_input, found->output);
  }
  const char* const failure =
      result.verdict == verifier::Verdict::refuted ? "refuted" : "undecided";
  return py::make_tuple(result.unexpected ? "unexpected" : failure, text(result.reason),
                        result.line, transform, counterexample, text(result.label));
}

verifier::Claim claim_of(const std::string& name) {
  if (name == "equivalent") return verifier::Claim::equivalent;
  if (name == "different") return verifier::Claim::different;
  require(name == "partial", "expect", "'equivalent', 'different' or 'partial'");
  return verifier::Claim::partial;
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
                 Seconds time_limit, unsigned threads, const std::optional<std::string>& expect,
                 const std::optional<std::pair<std::string, std::string>>& circuits,
                 const std::string& equivalence, std::optional<int> inputs) {
  std::istringstream given(records.value_or(""));
  std::ifstream file;
  if (!records) {
    file.open(name, std::ios::binary);
    if (!file) throw InputError(name, 0, "cannot open: " + std::generic_category().message(errno));
  }
  std::istream& lines = records ? static_cast<std::istream&>(given) : file;
  verifier::Options options;
  options.pure = pure;
  options.threads = threads;
  if (expect) options.expect = claim_of(*expect);
  options.circuits = circuits;
  options.equivalence = static_cast<verifier::Equivalence>(equivalence_of(equivalence));
  options.inputs = inputs;
  verifier::Summary summary;
  std::vector<verifier::Result> failures;
  try {
    interruptibly(time_limit, [&](const Limits& limits) {
      options.time_limit = limits.time;
      options.stop = limits.cancel;
      verifier::Observer observer;
      observer.on_result = [&](const verifier::Result& result) {
        if (result.verdict != verifier::Verdict::confirmed || result.unexpected)
          failures.push_back(result);
      };
      summary = verifier::check_stream(lines, name, options, observer);
    });
  } catch (const verifier::Error& error) {
    rethrow(error, name);
  }
  py::list failed;
  for (const verifier::Result& result : failures) failed.append(fields_of(result));
  return py::make_tuple(summary.confirmed, summary.refuted, summary.undecided, summary.classes,
                        failed, summary.equivalent, summary.different, summary.partial,
                        summary.unexpected);
}

TruthTable single_table(const RawFunction& given) {
  const Function function = function_of(given);
  require(function.outputs() == 1, "this call", "functions with one output");
  return function[0];
}

/// The records, the text and the plot of a report: on `signature`, or else on the built-in claims.
/// `signature` gives equal values equal numbers. It is Python code, which answers Ctrl-C itself.
py::tuple check(const std::string& name, const std::optional<py::function>& signature,
                const std::string& equivalence, unsigned exhaustive_inputs, unsigned sampled_inputs,
                unsigned samples, std::uint64_t seed, const std::vector<RawFunction>& given,
                unsigned census_inputs, bool as_printed) {
  std::vector<TruthTable> tables;
  tables.reserve(given.size());
  for (const RawFunction& table : given) tables.push_back(single_table(table));
  const TheoremOptions options{exhaustive_inputs, sampled_inputs, samples, seed, tables,
                               census_inputs,     as_printed};
  const auto value_of = [&](const TruthTable& f) {
    return SignatureValue{(*signature)(raw(f)).cast<std::int64_t>()};
  };
  const TheoremReport found =
      signature ? check_signature(name, value_of, equivalence_of(equivalence), options)
                : without_gil([&] { return check_theorems(options); });
  return py::make_tuple(text(report(found, Style::json)), text(report(found, Style::text)),
                        found.powers.empty() ? "" : power_plot(found));
}

/// Each class's smallest table and its size, in turn.
py::bytes census(unsigned inputs) {
  std::vector<std::uint64_t> numbers;
  for (const auto& [smallest, size] : without_gil([&] { return npn_census(inputs); })) {
    numbers.insert(numbers.end(), {smallest.words()[0], size});
  }
  return bytes_of(numbers);
}

py::tuple fields_of(const KnownPair& pair) {
  const auto transform = pair.transform ? std::optional(raw(*pair.transform)) : std::nullopt;
  return py::make_tuple(raw(pair.f), raw(pair.g), transform, pair.origin);
}

/// Tests `program` as a matcher or a canonizer, or only hands it each pair.
py::tuple fuzz(const std::string& role, const py::function& program, const std::string& equivalence,
               std::uint64_t seed, std::uint64_t count, unsigned min_inputs, unsigned max_inputs,
               const std::vector<std::pair<RawFunction, RawFunction>>& pairs, bool soundness_only,
               Seconds time_limit) {
  FuzzOptions options{equivalence_of(equivalence), seed, count, min_inputs, max_inputs};
  for (const auto& [f, g] : pairs) options.pairs.emplace_back(single_table(f), single_table(g));
  options.soundness_only = soundness_only;
  options.limits = limits_of(time_limit);
  options.confirm = [&](const KnownPair& pair) {
    verifier::Options stated;
    stated.equivalence = static_cast<verifier::Equivalence>(options.equivalence);
    stated.inputs = pair.f.inputs();
    const std::string claim =
        pair.f.hex() + ' ' + pair.g.hex() + (pair.transform ? " equivalent" : " different");
    return verifier::check(claim, stated).verdict == verifier::Verdict::confirmed;
  };
  const auto matcher = [&](const TruthTable& f, const TruthTable& g) {
    return program(raw(f), raw(g)).cast<bool>();
  };
  const auto canonizer = [&](const TruthTable& f) {
    return single_table(program(raw(f)).cast<RawFunction>());
  };
  FuzzReport found;
  if (role == "matcher") {
    found = fuzz_matcher(matcher, options);
  } else if (role == "canonizer") {
    found = fuzz_canonizer(canonizer, options);
  } else {
    for_each_known_pair(options, [&](const KnownPair& pair) { program(fields_of(pair)); });
  }
  py::object fault = py::none();
  if (found.fault) {
    fault = py::make_tuple(static_cast<int>(found.fault->kind), fields_of(found.fault->pair));
  }
  std::ostringstream printed;
  printed << found;
  return py::make_tuple(found.equivalent, found.different, found.missed, fault, printed.str());
}

}  // namespace

void bind_checks(py::module_& module) {
  module.def("verify", verify, "name"_a, "records"_a, "pure"_a, "time_limit"_a, "threads"_a,
             "expect"_a, "circuits"_a, "equivalence"_a, "inputs"_a);
  module.def("check_theorems", check, "name"_a, "signature"_a, "equivalence"_a,
             "exhaustive_inputs"_a, "sampled_inputs"_a, "samples"_a, "seed"_a, "tables"_a,
             "census_inputs"_a, "as_printed"_a);
  module.def("npn_census", census, "inputs"_a);
  module.def("fuzz", fuzz, "role"_a, "program"_a, "equivalence"_a, "seed"_a, "count"_a,
             "min_inputs"_a, "max_inputs"_a, "pairs"_a, "soundness_only"_a, "time_limit"_a);
  module.def(
      "block_sensitivities",
      [](const RawFunction& f) { return bytes_of(block_sensitivities(single_table(f))); }, "f"_a);
  module.def(
      "certificate_complexities",
      [](const RawFunction& f) { return bytes_of(certificate_complexities(single_table(f))); },
      "f"_a);
}

}  // namespace boolmatch::python
