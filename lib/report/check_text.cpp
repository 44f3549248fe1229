// The answer of a check, for people and as JUnit XML.
#include <map>

#include "circuits/check/evidence.hpp"
#include "report/parts.hpp"

namespace boolmatch {
namespace reports {
namespace {

/// The rest is counted, so that the verdict stays on the first screen.
constexpr std::size_t most_assumptions = 6;
constexpr std::size_t most_failing_buses = 12;
/// Bits of a bus that are further apart make two words.
constexpr std::int64_t widest_gap = 8;

/// `a[7:4]=4'hc`, or `a[7:4]=4'b1??0` where some bits do not matter.
std::string word_of(std::string_view bus, std::int64_t high, const std::string& bits) {
  if (bits.size() == 1) return concat(bus, '[', high, "]=", bits);
  std::string text = concat(bus, '[', high, ':', high + 1 - std::ssize(bits), "]=", bits.size());
  if (bits.size() < 4 || bits.find('?') != bits.npos) return concat(text, "'b", bits);
  text += "'h";
  unsigned digit = 0;
  for (std::size_t at = 0; at < bits.size(); ++at) {
    digit = 2 * digit + (bits[at] == '1' ? 1 : 0);
    if ((bits.size() - at) % 4 == 1) text += "0123456789abcdef"[std::exchange(digit, 0)];
  }
  return text;
}

std::string words_of(const std::vector<NamedValue>& values) {
  std::vector<std::string> words;
  std::map<std::string_view, std::map<std::int64_t, bool, std::greater<>>> buses;
  for (const auto& [name, value] : values) {
    if (const std::optional<BusBit> bit = bus_bit(name)) {
      buses[bit->bus][bit->index] = value;
    } else {
      words.push_back(concat(name, value ? "=1" : "=0"));
    }
  }
  for (const auto& [bus, given] : buses) {
    std::int64_t high = given.begin()->first;
    std::string bits;
    for (const auto& [index, value] : given) {
      if (high - index - std::ssize(bits) > widest_gap) {
        words.push_back(word_of(bus, std::exchange(high, index), std::exchange(bits, {})));
      }
      bits.resize(high - index, '?');
      bits += value ? '1' : '0';
    }
    words.push_back(word_of(bus, high, bits));
  }
  return join(words, " ");
}

std::string_view bus_of(std::string_view name) {
  const std::optional<BusBit> bit = bus_bit(name);
  return bit ? bit->bus : name;
}

/// The points of each bus and pin, in the order of their first.
template <class Point>
std::vector<std::vector<const Point*>> by_bus(const std::vector<Point>& points) {
  std::vector<std::vector<const Point*>> groups;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> places;
  for (const Point& point : points) {
    const std::size_t place =
        places.try_emplace({bus_of(point.name), point.pin}, groups.size()).first->second;
    if (place == groups.size()) groups.emplace_back();
    groups[place].push_back(&point);
  }
  return groups;
}

template <class Point>
std::string heading_of(const std::vector<const Point*>& group) {
  std::vector<const Point*> sorted = group;
  std::ranges::stable_sort(
      sorted, {}, [](const Point* point) { return bus_bit(point->name).value_or(BusBit{}).index; });
  std::vector<std::string> names;
  names.reserve(sorted.size());
  for (const Point* point : sorted) names.push_back(point->name);
  return concat(group.front()->pin, ": ", brief_list_of(names));
}

std::string details_of(const FailingPoint& point) {
  if (point.revised == '-') return "  REVISED has no output of that name\n";
  std::string text = concat("  ", point.name, " is ", point.golden, " in GOLDEN and ",
                            point.revised, " in REVISED\n");
  for (const auto& [label, values] :
       {std::pair{"inputs", &point.inputs},
        {"registers", &point.registers},
        {"registers that only REVISED has", &point.revised_registers}}) {
    if (!values->empty()) append(text, "  with the ", label, ": ", words_of(*values), '\n');
  }
  for (const Suspect& suspect : point.suspects) {
    append(text, "  look at ", suspect.file, suspect.line > 0 ? concat(':', suspect.line) : "",
           ": ", suspect.instance.empty() ? "" : concat(suspect.instance, ", which drives "),
           suspect.net, '\n');
    std::vector<std::string> equals;
    equals.reserve(suspect.equals.size());
    for (const auto& [ours, theirs] : suspect.equals)
      equals.push_back(ours == theirs ? ours : concat(ours, " = ", theirs));
    if (!equals.empty()) append(text, "    still equal to GOLDEN: ", join(equals, ", "), '\n');
  }
  return text;
}

std::string registers_of(const CheckResult& result) {
  std::vector<std::string> parts;
  for (const auto& [count, what] : {std::pair{result.paired_by_name, " paired by name"},
                                    {result.paired_by_function, " paired by function"},
                                    {result.constant, " constant"}}) {
    if (count > 0) parts.push_back(concat(count, what));
  }
  if (!result.unpaired.empty()) {
    parts.push_back(concat(result.unpaired.size(), " without a partner (",
                           brief_list_of(result.unpaired), ')'));
  }
  return parts.empty() ? "" : concat("registers of GOLDEN: ", join(parts, ", "), '\n');
}

std::string first_screen(const CheckResult& result, OptionSpelling spelling) {
  std::string text = concat(records::name_of(result.verdict), '\n');
  if (!result.evidence) return text + "a limit was reached while reading\n";
  append(text, "points: ", result.proved.size(), " proved, ", result.failing.size(), " failing, ",
         result.unproved.size(), " open", result.reached_limit ? "; a limit was reached" : "", '\n',
         registers_of(result));
  if (result.equalities) {
    append(text, "invariant: ", counted(*result.equalities, "signal"),
           " tied to others or to constants\n");
  }
  if (result.assumptions.empty()) text += "assumed: nothing\n";
  for (const std::string& one :
       std::span(result.assumptions).first(std::min(result.assumptions.size(), most_assumptions))) {
    append(text, "assumed: ", one, '\n');
  }
  if (result.assumptions.size() > most_assumptions) {
    append(text, "assumed: ", result.assumptions.size() - most_assumptions,
           " more, which the record lists\n");
  }
  if (!result.always_x.empty())
    append(text, "always x in GOLDEN, so not compared: ", brief_list_of(result.always_x), '\n');
  if (!result.extra_outputs.empty())
    append(text, "only in REVISED, so not compared: ", brief_list_of(result.extra_outputs), '\n');
  if (result.verdict == Verdict::undecided && !result.failing.empty()) {
    text += "a failing point is a bug, or a state that is never reached\n";
  }
  if (const std::optional<Mismatch>& end = result.mismatch) {
    append(text, "trace: after ", counted(end->steps, "step"), ", ", end->name, " is ", end->golden,
           " in GOLDEN and ", end->revised, " in REVISED\n");
  }
  if (const std::optional<Advice>& advice = result.advice) {
    text += "they are equivalent if you add";
    if (const std::optional<NamedValue>& reset = advice->reset)
      append(text, ' ', spelling("reset"), ' ', reset->name, reset->value ? "=1" : "=0");
    if (advice->ignore_initial_values) append(text, ' ', spelling("ignore_initial_values"));
    text += '\n';
  } else if (std::ranges::count(result.failing, "initial value", &CheckPoint::pin) > 0 &&
             !result.evidence->ignore_initial_values) {
    append(text, "if GOLDEN's initial values are only for simulation, add ",
           spelling("ignore_initial_values"), '\n');
  }
  return text;
}

std::string check_text(const CheckResult& result, OptionSpelling spelling) {
  std::string text = first_screen(result, spelling);
  const auto add = [&](const auto& groups, std::string_view state, const auto& details) {
    for (std::size_t at = 0; at < std::min(groups.size(), most_failing_buses); ++at) {
      append(text, state, ' ', heading_of(groups[at]), '\n', details(*groups[at].front()));
    }
    if (groups.size() > most_failing_buses) {
      append(text, state, ": ", groups.size() - most_failing_buses,
             " more ports and registers, which the record lists\n");
    }
  };
  add(by_bus(result.failing), "\nfailing", details_of);
  if (!result.unproved.empty()) text += '\n';
  add(by_bus(result.unproved), "open", [](const CheckPoint&) { return ""; });
  return text;
}

}  // namespace
}  // namespace reports

std::string report(const CheckResult& result, Style style, OptionSpelling spelling) {
  return style == Style::json ? record(result) + '\n' : reports::check_text(result, spelling);
}

std::string junit(const CheckResult& result) {
  using namespace reports;
  struct Case {
    std::string failure{};
    std::string error{};
    bool skipped = false;
  };
  std::map<std::pair<std::string_view, std::string_view>, Case> cases;
  const auto case_of = [&](const CheckPoint& point) -> Case& {
    const std::string_view pin = point.pin;
    return cases[{pin.ends_with("output")       ? "ports"
                  : pin.find("box") != pin.npos ? "boxes"
                                                : "registers",
                  bus_of(point.name)}];
  };
  for (const CheckPoint& point : result.proved) case_of(point);
  for (const auto& group : by_bus(result.failing)) {
    append(case_of(*group.front()).failure, "failing ", heading_of(group), '\n',
           details_of(*group.front()));
  }
  if (const std::optional<Mismatch>& end = result.mismatch) {
    append(case_of(*end).failure, "after ", counted(end->steps, "step"), " of a trace, ", end->name,
           " is ", end->golden, " in GOLDEN and ", end->revised, " in REVISED\n");
  }
  for (const auto& group : by_bus(result.unproved))
    append(case_of(*group.front()).error, "open ", heading_of(group), '\n');
  for (const std::string& name : result.always_x)
    cases.try_emplace({"ports", bus_of(name)}, Case{.skipped = true});
  // No job may pass without a proof, even where no single point is to blame.
  if (result.verdict != Verdict::equivalent && result.failing.empty() && result.unproved.empty()) {
    cases[{"design", "verdict"}].error = first_screen(result, spell_as_setting);
  }
  std::string body;
  std::array<std::size_t, 3> counts{};
  for (const auto& [key, outcome] : cases) {
    append(body, "    <testcase classname=\"", key.first, "\" name=\"", xml_text(key.second),
           "\">");
    const std::string text = outcome.failure + outcome.error;
    const std::string_view tag = outcome.failure.empty() ? "error" : "failure";
    if (!text.empty()) {
      append(body, '<', tag, " message=\"", xml_text(text.substr(0, text.find('\n'))), "\">");
      for (std::size_t at = 0, end = 0; (end = text.find('\n', at)) != text.npos; at = end + 1) {
        append(body, xml_text(text.substr(at, end - at)), '\n');
      }
      append(body, "</", tag, '>');
      ++counts[outcome.failure.empty() ? 1 : 0];
    } else if (outcome.skipped) {
      body += "<skipped message=\"always x in GOLDEN\"/>";
      ++counts[2];
    }
    body += "</testcase>\n";
  }
  return concat(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"boolmatch "
      "check\" tests=\"",
      cases.size(), "\" failures=\"", counts[0], "\" errors=\"", counts[1], "\" skipped=\"",
      counts[2], "\">\n", body, "  </testsuite>\n</testsuites>\n");
}

}  // namespace boolmatch
