// Runs someone's matcher or canonical form on the pairs, and reports the first fault.
#include <fmt/format.h>

#include <ostream>
#include <stdexcept>

#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "pairs.hpp"

namespace boolmatch {
namespace {

using Kind = Fault::Kind;
/// What the program under test gets wrong about a pair, if anything.
using Examiner = std::function<std::optional<Fault>(const KnownPair&)>;

std::optional<Fault> judge(const KnownPair& pair, bool says_equivalent) {
  if (says_equivalent == pair.transform.has_value()) return std::nullopt;
  return Fault{says_equivalent ? Kind::false_equivalent : Kind::false_different, pair};
}

void confirm(Fault& fault, const FuzzOptions& options) {
  if (!options.confirm) return;
  fault.confirmed = options.confirm(fault.pair);
  if (fault.confirmed) return;
  throw std::logic_error(concat("boolmatch's own answer on 0x", fault.pair.f.hex(), " and 0x",
                                fault.pair.g.hex(), " was not confirmed, so no fault is reported"));
}

void shrink(Fault& fault, KnownPair pair, const Examiner& examine, const FuzzOptions& options) {
  try {
    fuzz::shrink_pair(pair, options, [&](const KnownPair& smaller) {
      const std::optional<Fault> again = examine(smaller);
      if (!again || again->kind != fault.kind) return false;
      fault.pair = again->pair;
      return true;
    });
  } catch (const std::runtime_error&) {
    return;  // A program that breaks down here has still shown its fault.
  }
}

FuzzReport run(const Examiner& examine, const FuzzOptions& options) {
  FuzzReport report;
  fuzz::walk_pairs(options, [&](const KnownPair& pair) {
    ++(pair.transform ? report.equivalent : report.different);
    std::optional<Fault> fault = examine(pair);
    if (!fault) return true;
    if (options.soundness_only && fault->kind == Kind::false_different) {
      ++report.missed;
      return true;
    }
    fault->found_at_inputs = pair.f.inputs();
    confirm(*fault, options);
    if (options.pairs.empty()) {
      shrink(*fault, pair, examine, options);
      confirm(*fault, options);
    }
    report.fault = std::move(fault);
    return false;
  });
  return report;
}

std::string describe(const Fault& fault) {
  const auto& [f, g, transform, origin] = fault.pair;
  std::string text;
  if (fault.kind == Kind::foreign_form) {
    append(text, "a form outside the class: 0x", f.hex(), " gets 0x", g.hex());
  } else if (transform) {
    append(text, "false \"different\": 0x", f.hex(), " and 0x", g.hex(), " are equivalent by ",
           *transform);
  } else {
    append(text, "false \"equivalent\": 0x", f.hex(), " and 0x", g.hex(), " are different");
  }
  append(text, '\n', counted(f.inputs(), "input"));
  if (fault.found_at_inputs != f.inputs()) append(text, ", shrunk from ", fault.found_at_inputs);
  return concat(text, "; origin: ", origin,
                fault.confirmed ? "; confirmed by the verifier\n" : "\n");
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const FuzzReport& report) {
  if (report.fault) return stream << describe(*report.fault);
  stream << concat(counted(report.equivalent + report.different, "pair"),
                   " passed: ", report.equivalent, " equivalent, ", report.different,
                   " different\n");
  if (report.missed == 0) return stream;
  const double share = static_cast<double>(report.missed) / static_cast<double>(report.equivalent);
  return stream << fmt::format("missed {} of the {} equivalent pairs ({:.2f}%)\n", report.missed,
                               report.equivalent, 100 * share);
}

FuzzReport fuzz_matcher(const std::function<bool(const TruthTable&, const TruthTable&)>& matcher,
                        const FuzzOptions& options) {
  require(static_cast<bool>(matcher), "fuzz_matcher", "a matcher");
  return run([&](const KnownPair& pair) { return judge(pair, matcher(pair.f, pair.g)); }, options);
}

FuzzReport fuzz_canonizer(const std::function<TruthTable(const TruthTable&)>& canonizer,
                          const FuzzOptions& options) {
  require(static_cast<bool>(canonizer), "fuzz_canonizer", "a canonizer");
  const auto examine = [&](const KnownPair& pair) -> std::optional<Fault> {
    std::vector<KnownPair> forms;
    for (const TruthTable& table : {pair.f, pair.g}) {
      const TruthTable form = canonizer(table);
      require(form.inputs() == table.inputs(), "fuzz_canonizer", "forms as wide as their tables");
      forms.push_back(fuzz::answered(table, form, options.equivalence, pair.origin));
    }
    if (forms[0].g == forms[1].g && !pair.transform) return judge(pair, true);
    for (const KnownPair& form : forms) {
      if (!form.transform) return Fault{Kind::foreign_form, form};
    }
    return judge(pair, forms[0].g == forms[1].g);
  };
  return run(examine, options);
}

}  // namespace boolmatch
