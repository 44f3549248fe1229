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

/// Each step lists what it changes. All starts at 0.
Json steps_of(const CheckEvidence& evidence, const CheckEvidence::Trace& trace) {
  std::array<std::vector<std::string>, 2> names;
  for (const std::size_t side : {0U, 1U}) {
    names[side] = evidence.chips[side].circuit.source_names();
    names[side].resize(evidence.chips[side].input_ports());
  }
  // An input of REVISED is listed only if it has no partner.
  const std::set<std::string> golden_names(names[0].begin(), names[0].end());
  std::set<std::string> paired = golden_names;
  for (const auto& [ours, theirs] : evidence.locks) paired.erase(ours);
  for (const auto& [ours, theirs] : evidence.locks) paired.insert(theirs);
  const Circuit& revised = evidence.chips[1].circuit;
  Json steps = Json::array();
  for (std::size_t at = 0; at < trace.steps; ++at) {
    const auto changes = [&](const CheckEvidence::Wave& wave) {
      return !wave.empty() && wave[at] != 'x' && (at == 0 || wave[at] != wave[at - 1]);
    };
    std::array<std::vector<NamedValue>, 2> inputs;
    for (const std::size_t side : {0U, 1U}) {
      for (std::size_t i = 0; i < names[side].size(); ++i) {
        const std::string& name = names[side][i];
        if (!changes(trace.sources[side][i]) || (side == 1 && paired.contains(name))) continue;
        inputs[golden_names.contains(name) ? side : 0].push_back(
            {name, trace.sources[side][i][at] == '1'});
      }
    }
    Json step = {{"inputs", values_of(inputs[0])}};
    if (!inputs[1].empty()) step["revised_inputs"] = values_of(inputs[1]);
    if (changes(trace.implicit_clock)) step["clock"] = trace.implicit_clock[at] - '0';
    for (const Circuit::Box& box : revised.boxes()) {
      for (std::size_t l = box.first; l < box.first + box.pins.size(); ++l) {
        const CheckEvidence::Wave& wave = trace.sources[1][revised.inputs().size() + l];
        if (changes(wave)) step["pins"].push_back({l, wave[at] - '0'});
      }
    }
    steps.push_back(std::move(step));
  }
  return steps;
}

Json trace_of(const CheckEvidence& evidence, const CheckEvidence::Trace& trace) {
  const Chip& revised = evidence.chips[1];
  Json high_xs = Json::array();
  for (std::size_t x = 0; x < revised.x_lines.size(); ++x) {
    if (trace.sources[1][revised.input_ports() + x].front() == '1') high_xs.push_back(x);
  }
  Json fields = {{"power_up", std::vector<int>(trace.power_up.begin(), trace.power_up.end())},
                 {"x", high_xs},
                 {"steps", steps_of(evidence, trace)},
                 {"rounds", trace.rounds}};
  const Circuit& circuit = evidence.chips[0].circuit;
  if (trace.at_output) fields["output"] = records::json_of(circuit.sink_names()[trace.index]);
  for (const Circuit::Box& box : circuit.boxes()) {
    if (trace.at_output || trace.index - box.first >= box.pins.size()) continue;
    fields["box"] = records::json_of(box.name);
    fields["pin"] = records::json_of(box.pins[trace.index - box.first]);
  }
  return fields;
}

Json pairs_of(const std::vector<NamedValue>& values) {
  Json pairs = Json::array();
  for (const auto& [name, value] : values)
    pairs.push_back(Json::array({records::json_of(name), value ? 1 : 0}));
  return pairs;
}

Json number_or_null(std::optional<std::size_t> number) { return number ? Json(*number) : Json(); }

void add_question(records::Record& line, const CheckEvidence& evidence) {
  line.chip("golden", evidence.chips[0], true).chip("revised", evidence.chips[1], false);
  Json locks = Json::array();
  for (const auto& names : evidence.locks) locks.push_back(records::json_of(names));
  line.json("locks", locks)
      .json("holds", pairs_of(evidence.holds))
      .flag("ignore_initial_values", evidence.ignore_initial_values);
  if (evidence.resets.empty()) return;
  line.json("resets", pairs_of(evidence.resets)).raw("reset_cycles", evidence.reset_cycles);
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
  if (!evidence.induction) {
    line.json("power_up", power_up).json("invariant", invariant);
    return;
  }
  const CheckEvidence::Induction& proof = *evidence.induction;
  Json ticks = Json::array();
  for (const std::optional<std::size_t> tick : proof.ticks) ticks.push_back(number_or_null(tick));
  Json chains = Json::array();
  for (const auto& phases : proof.chains) {
    Json chain = Json::array();
    for (const auto& [tick, equal] : phases)
      chain.push_back({{"tick", number_or_null(tick)}, {"equal", equal}});
    chains.push_back(std::move(chain));
  }
  line.circuit("logic", proof.logic).json("partners", power_up).json("ticks", ticks);
  line.json("power_up", proof.power_up).json("invariant", proof.invariant);
  if (!evidence.resets.empty()) line.json("in_reset", proof.in_reset).json("chains", chains);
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
  if (const auto& advice = result.advice) {
    Json options = {{"ignore_initial_values", advice->ignore_initial_values}};
    if (advice->reset) options["resets"] = reports::pairs_of({*advice->reset});
    line.json("advice", options);
  }
  const auto missing = std::ranges::find(result.failing, '-', &FailingPoint::revised);
  if (missing != result.failing.end())
    line.json("trace", {{"output", records::json_of(missing->name)}});
  if (const auto& evidence = result.evidence) {
    line.json("always_x", evidence->always_x);
    if (evidence->trace) line.json("trace", reports::trace_of(*evidence, *evidence->trace));
    if (result.verdict == Verdict::equivalent) reports::add_relation(line, *evidence);
    reports::add_question(line, *evidence);
  }
  return text + '}';
}

}  // namespace boolmatch
