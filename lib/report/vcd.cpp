// The trace of a check, for a waveform viewer.
#include "circuits/check/evidence.hpp"
#include "report/parts.hpp"
#include "report/verilog_names.hpp"

namespace boolmatch {
namespace reports {
namespace {

using Wave = CheckEvidence::Wave;

constexpr std::size_t time_a_step = 10;

class Dump {
 public:
  void open(std::string_view scope) { append(header_, "$scope module ", scope, " $end\n"); }
  void close() { header_ += "$upscope $end\n"; }

  /// Leaves out those without a wave.
  void add(const Names& names, const std::vector<const Wave*>& waves, Scope& scope) {
    std::vector<std::size_t> order;
    for (std::size_t at = 0; at < waves.size(); ++at) {
      if (waves[at] != nullptr && !waves[at]->empty()) order.push_back(at);
    }
    // The bits of a register come in any order.
    std::ranges::stable_sort(
        order, {}, [&](std::size_t at) { return bus_bit(names[at]).value_or(BusBit{}).index; });
    Names shown;
    for (const std::size_t at : order) shown.push_back(names[at]);
    for (const Port& port : ports_of(shown, {})) {
      Variable& added = variables_.emplace_back(Variable{concat('v', variables_.size())});
      for (auto pin = port.pins.rbegin(); pin != port.pins.rend(); ++pin)
        added.bits.push_back(waves[order[*pin]]);
      append(header_, "$var wire ", port.pins.size(), ' ', added.code, ' ', scope.claim(port.name),
             port.range ? concat(" [", port.range->left, ':', port.range->right, ']') : "",
             " $end\n");
    }
  }

  std::string text(std::size_t steps) const {
    std::string text = concat("$timescale 1ns $end\n", header_, "$enddefinitions $end\n");
    for (std::size_t at = 0; at < steps; ++at) {
      append(text, '#', at * time_a_step, at == 0 ? "\n$dumpvars\n" : "\n");
      for (const auto& [code, bits] : variables_) {
        const auto stays = [&](const Wave* wave) { return (*wave)[at] == (*wave)[at - 1]; };
        if (at > 0 && std::ranges::all_of(bits, stays)) continue;
        if (bits.size() > 1) text += 'b';
        for (const Wave* wave : bits) text += (*wave)[at];
        append(text, bits.size() > 1 ? " " : "", code, '\n');
      }
      if (at == 0) text += "$end\n";
    }
    return concat(text, '#', steps * time_a_step, '\n');
  }

 private:
  struct Variable {
    std::string code;
    /// The leftmost first.
    std::vector<const Wave*> bits{};
  };

  std::string header_;
  std::vector<Variable> variables_;
};

}  // namespace
}  // namespace reports

std::optional<std::string> vcd(const CheckResult& result) {
  using namespace reports;
  if (!result.evidence || !result.evidence->trace) return std::nullopt;
  const CheckEvidence::Trace& trace = *result.evidence->trace;
  Dump dump;
  for (const std::size_t side : {0U, 1U}) {
    const Chip& chip = result.evidence->chips[side];
    dump.open(side == 0 ? "golden" : "revised");
    Scope scope;
    dump.add({"clock"}, {&trace.implicit_clock}, scope);
    const Names sources = chip.circuit.source_names();
    std::vector<const Wave*> inputs(sources.size());
    std::vector<const Wave*> registers(sources.size());
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (i < chip.input_ports()) inputs[i] = &trace.sources[side][i];
      if (i >= chip.circuit.inputs().size()) registers[i] = &trace.sources[side][i];
    }
    std::vector<const Wave*> outputs(chip.circuit.outputs().size());
    for (std::size_t j = 0; j < trace.outputs.size(); ++j) {
      if (const auto own = side == 0 ? j : trace.partners[j])
        outputs[*own] = &trace.outputs[j][side];
    }
    if (!trace.at_output) {
      registers[chip.circuit.inputs().size() + (side == 0 ? trace.index : trace.partner)] =
          &trace.box_pin[side];
    }
    dump.add(sources, inputs, scope);
    dump.add(chip.circuit.sink_names(), outputs, scope);
    dump.open("registers");
    Scope inner;
    dump.add(sources, registers, inner);
    dump.close();
    dump.close();
  }
  return dump.text(trace.steps);
}

}  // namespace boolmatch
