// The records of matches and of members.
#include "report/parts.hpp"

namespace boolmatch {
namespace reports {
namespace {

using records::Json;
using records::Record;

std::string bits_of(const std::vector<bool>& values) {
  std::string bits;
  for (const bool value : values) bits += value ? '1' : '0';
  return bits;
}

Json json_of(const Reason& reason) {
  Json fields = {{"kind", reason.kind}, {"text", records::json_of(reason.text)}};
  if (reason.output) fields["output"] = *reason.output;
  if (!reason.input.empty()) fields["input"] = bits_of(reason.input);
  return fields;
}

Json json_of(const std::vector<Leftover>& leftovers) {
  Json list = Json::array();
  for (const Leftover& leftover : leftovers) {
    Json& fields = list.emplace_back(Json{{"output", leftover.output}});
    if (!leftover.nearest.is_pin()) continue;
    fields["nearest"] = leftover.nearest.pin;
    fields["nearest_neg"] = int{leftover.nearest.negated};
    if (!leftover.input.empty()) fields["input"] = bits_of(leftover.input);
    fields["rate"] = leftover.rate;
  }
  return list;
}

/// A record pads tables to one width, so its wirings need a connection for each pad.
Wiring padded(Wiring wiring, std::size_t inputs) {
  wiring.in.resize(std::max(wiring.in.size(), inputs), Connection::constant(false));
  return wiring;
}

void add_clocks(Record& record, const Circuit& f, const Circuit& g) {
  if (!f.clock_input() || !g.clock_input()) return;
  record.json("clocks", {{"f", *f.clock_input()},
                         {"f_neg", int{f.clock->negated()}},
                         {"g", *g.clock_input()},
                         {"g_neg", int{g.clock->negated()}}});
}

/// What only the matcher for circuits finds.
void add_findings(Record& record, const Comparison& result, std::size_t inputs) {
  if (result.candidate && !result.wiring) record.wiring("candidate", *result.candidate);
  if (result.reason && !result.wiring) record.json("reason", json_of(*result.reason));
  record.flag("one_of_many", result.one_of_many);
  if (result.another) record.wiring("another", padded(*result.another, inputs));
  if (!result.interchangeable_inputs.empty() || !result.interchangeable_outputs.empty()) {
    record.json("interchangeable",
                {{"in", result.interchangeable_inputs}, {"out", result.interchangeable_outputs}});
  }
  if (!result.is_partial()) return;
  record.json("leftovers", json_of(result.leftovers)).json("free", result.free_inputs);
  record.flag("optimal", result.optimal);
}

std::string without_line_end(std::string line) {
  line.pop_back();
  return line;
}

}  // namespace

}  // namespace reports

std::string record(const Function& f, const Function& g, const MatchResult& result,
                   const MatchOptions& options) {
  std::string text;
  records::Record(text, "match").match(f, g, options, result).end();
  return reports::without_line_end(std::move(text));
}

std::string record(const Classifier& classifier, const Function& function,
                   const std::optional<Member>& member) {
  const ClassifierOptions& options = classifier.options();
  std::string text;
  records::Record line(text, "member");
  const std::size_t gap =
      line.member(options, function, options.shrink ? function.shrunk() : function,
                  member ? classifier.form_words(member->class_index) : TableArray(),
                  member ? member->transform : Transform());
  line.end();
  if (member) text.insert(gap, concat(member->class_index));
  return reports::without_line_end(std::move(text));
}

std::string record(const Comparison& result) {
  using records::Format;
  if (result.stage == "reading")
    return reports::without_line_end(report(LimitError(""), Style::json));
  const CompareOptions& options = result.options;
  const bool tables =
      result.f.fits_tables() && result.g.fits_tables() && options.engine != Engine::circuits;
  const bool plain = result.engine == Engine::tables && !options.tie && !result.f.design().care &&
                     !result.g.design().care;
  const PinNames f_names = pin_names(result.f);
  const PinNames g_names = pin_names(result.g);
  const std::size_t inputs = std::max(f_names.inputs.size(), g_names.inputs.size());

  std::string text;
  const bool controls =
      !tables && !(result.f.circuit().is_plain() && result.g.circuit().is_plain());
  records::Record line(text, "match",
                       controls ? Format::third
                       : plain  ? Format::first
                                : Format::second);
  if (tables) {
    line.pair(result.f.design().function, result.g.design().function, options.match.equivalence);
    line.cares(result.f.design().care, result.g.design().care, inputs);
  } else {
    const Circuit& f = result.f.circuit();
    const Circuit& g = result.g.circuit();
    const bool own_clocks = f.has_own_clocks() || g.has_own_clocks();
    line.shape(inputs, options.match.equivalence);
    for (const auto& [key, given] : {std::pair{"f", &f}, {"g", &g}}) {
      std::optional<Circuit> bare;
      if (options.ignore_initial_values) bare.emplace(*given).drop_initial_values();
      line.circuit(key, bare ? *bare : *given, own_clocks);
    }
    line.flag("ignore_initial_values", options.ignore_initial_values);
    if (!own_clocks) reports::add_clocks(line, f, g);
  }
  line.flag("tie", options.tie).flag("partial", options.partial && !plain);
  line.verdict(result.is_partial() ? "partial" : records::name_of(result.verdict), result.stage);
  if (result.wiring) line.wiring("transform", reports::padded(*result.wiring, tables ? inputs : 0));
  line.locks(options.match.locked_inputs, options.match.locked_outputs);
  line.flag("fewest_unproved", result.fewest_unproved);
  if (result.engine == Engine::circuits) reports::add_findings(line, result, tables ? inputs : 0);
  if (reports::has_own_names(f_names) || reports::has_own_names(g_names))
    line.names(f_names, g_names);
  line.end();
  return reports::without_line_end(std::move(text));
}

std::string report(const Comparison& comparison, Style style, OptionSpelling spelling) {
  return style == Style::json ? record(comparison) + '\n' : reports::text_of(comparison, spelling);
}

std::string report(const LimitError& /*error*/, Style style) {
  if (style == Style::text) return "undecided\na limit was reached in stage 'reading'\n";
  std::string text;
  records::Record(text, "match", records::Format::second).verdict("undecided", "reading").end();
  return text;
}

std::string report(const MatchStatistics& statistics, Style style) {
  std::string text;
  for (const StageStatistics& stage : statistics) {
    const auto time = std::chrono::duration_cast<std::chrono::microseconds>(stage.time).count();
    if (style == Style::json) {
      records::Record line(text, "statistics");
      line.string("stage", stage.stage).raw("entered", stage.entered).raw("decided", stage.decided);
      if (stage.work != 0) line.raw("work", stage.work).raw("gains", stage.gains);
      line.raw("microseconds", time).end();
    } else {
      append(text, "stage '", stage.stage, "': ", stage.entered, " entered, ", stage.decided,
             " decided, ");
      if (stage.work != 0) append(text, stage.work, " steps, ", stage.gains, " gained, ");
      append(text, time, " us\n");
    }
  }
  return text;
}

}  // namespace boolmatch
