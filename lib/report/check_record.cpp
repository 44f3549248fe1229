// The record of a check.
#include <map>
#include <set>

#include "circuits/check/evidence.hpp"
#include "report/parts.hpp"

namespace boolmatch {
namespace reports {
namespace {

using records::Json;

/// An ordered object looks through all its keys for each new one, and these are known to be new.
Json values_of(const std::vector<NamedValue>& values) {
  std::map<std::string, int> by_name;
  for (const auto& [name, value] : values) by_name.emplace(records::json_of(name), value ? 1 : 0);
  return Json::object_t(by_name.begin(), by_name.end());
}

Json point_of(const CheckPoint& point) {
  return {{"name", records::json_of(point.name)}, {"pin", point.pin}};
}

Json failure_of(const FailingPoint& point) {
  Json fields = point_of(point);
  fields["golden"] = std::string(1, point.golden);
  fields["revised"] = std::string(1, point.revised);
  fields["counterexample"] = {{"inputs", values_of(point.inputs)},
                              {"registers", values_of(point.registers)},
                              {"revised_registers", values_of(point.revised_registers)}};
  for (const Suspect& suspect : point.suspects) {
    Json equals = Json::array();
    for (const auto& [ours, theirs] : suspect.equals) {
      equals.push_back({{"revised", records::json_of(ours)}, {"golden", records::json_of(theirs)}});
    }
    fields["suspects"].push_back({{"net", records::json_of(suspect.net)},
                                  {"instance", records::json_of(suspect.instance)},
                                  {"file", records::json_of(suspect.file)},
                                  {"line", suspect.line},
                                  {"equals", equals}});
  }
  return fields;
}

Json trace_of(const CheckEvidence& evidence, const CheckEvidence::Trace& trace) {
  std::array<std::vector<NamedValue>, 2> inputs;
  Json high_xs = Json::array();
  for (const std::size_t side : {0U, 1U}) {
    const Chip& chip = evidence.chips[side];
    const std::vector<std::string> names = chip.circuit.source_names();
    for (std::size_t i = 0; i < trace.inputs[side].size(); ++i) {
      if (i < chip.input_ports()) inputs[side].push_back({names[i], trace.inputs[side][i]});
      if (i >= chip.input_ports() && trace.inputs[side][i])
        high_xs.push_back(i - chip.input_ports());
    }
  }
  // An input of REVISED is listed only if it has no partner.
  std::set<std::string> golden_names;
  for (const NamedValue& input : inputs[0]) golden_names.insert(input.name);
  std::set<std::string> paired = golden_names;
  for (const auto& [ours, theirs] : evidence.locks) paired.erase(ours);
  for (const auto& [ours, theirs] : evidence.locks) paired.insert(theirs);
  std::vector<NamedValue> namesakes;
  for (const NamedValue& input : inputs[1]) {
    if (!paired.contains(input.name))
      (golden_names.contains(input.name) ? namesakes : inputs[0]).push_back(input);
  }
  Json step = {{"inputs", values_of(inputs[0])}};
  if (!namesakes.empty()) step["revised_inputs"] = values_of(namesakes);
  Json fields = {{"steps", Json::array({step})}, {"x", high_xs}};
  const Circuit& circuit = evidence.chips[0].circuit;
  if (trace.at_output) fields["output"] = records::json_of(circuit.sink_names()[trace.index]);
  for (const Circuit::Box& box : circuit.boxes()) {
    if (trace.at_output || trace.index - box.first >= box.pins.size()) continue;
    fields["box"] = records::json_of(box.name);
    fields["pin"] = records::json_of(box.pins[trace.index - box.first]);
  }
  return fields;
}

void add_question(records::Record& line, const CheckEvidence& evidence) {
  line.chip("golden", evidence.chips[0], true).chip("revised", evidence.chips[1], false);
  Json locks = Json::array();
  for (const auto& names : evidence.locks) locks.push_back(records::json_of(names));
  Json holds = Json::array();
  for (const auto& [name, value] : evidence.holds)
    holds.push_back(Json::array({records::json_of(name), value ? 1 : 0}));
  line.json("locks", locks)
      .json("holds", holds)
      .flag("ignore_initial_values", evidence.ignore_initial_values);
}

void add_relation(records::Record& line, const CheckEvidence& evidence) {
  const std::size_t of_golden = evidence.chips[0].circuit.latches().size();
  Json power_up = Json::array();
  Json invariant = Json::array();
  for (std::size_t at = 0; at < evidence.images.size(); ++at) {
    const std::optional<Signal> image = evidence.images[at];
    if (at < of_golden) power_up.push_back(image ? Json(image->code()) : Json());
    if (at >= of_golden && image) invariant.push_back({at - of_golden, image->code()});
  }
  line.json("power_up", power_up).json("invariant", invariant);
}

}  // namespace
}  // namespace reports

std::string record(const CheckResult& result) {
  using records::Json;
  std::string text;
  records::Record line(text, "check", records::Format::third);
  line.string("verdict", records::name_of(result.verdict))
      .flag("reached_limit", result.reached_limit);
  line.json("counts", {{"proved", result.proved.size()},
                       {"failing", result.failing.size()},
                       {"unproved", result.unproved.size()},
                       {"paired_by_name", result.paired_by_name},
                       {"paired_by_function", result.paired_by_function},
                       {"constant", result.constant},
                       {"unpaired", result.unpaired.size()}});
  Json failing = Json::array();
  for (const FailingPoint& point : result.failing) failing.push_back(reports::failure_of(point));
  Json unproved = Json::array();
  for (const CheckPoint& point : result.unproved) unproved.push_back(reports::point_of(point));
  line.json("failing", failing).json("unproved", unproved);
  line.json("assumptions", records::json_of(result.assumptions));
  line.json("extra_outputs", records::json_of(result.extra_outputs));
  if (const auto& evidence = result.evidence) {
    line.json("always_x", evidence->always_x);
    if (evidence->trace) line.json("trace", reports::trace_of(*evidence, *evidence->trace));
    if (result.verdict == Verdict::equivalent) reports::add_relation(line, *evidence);
    reports::add_question(line, *evidence);
  }
  return text + '}';
}

}  // namespace boolmatch
