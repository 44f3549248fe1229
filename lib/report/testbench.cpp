// The trace of a check, as a Verilog bench around REVISED.
#include <map>

#include "circuits/aig/simulator.hpp"
#include "circuits/check/evidence.hpp"
#include "formats/hierarchy/power.hpp"
#include "report/parts.hpp"
#include "report/verilog_names.hpp"

namespace boolmatch {
namespace reports {
namespace {

std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const unsigned char c : text) {
    const bool is_plain = c >= ' ' && c <= '~' && c != '"' && c != '\\';
    literal +=
        is_plain ? std::string(1, static_cast<char>(c)) : concat('\\', c / 64, c / 8 % 8, c % 8);
  }
  return literal + '"';
}

std::vector<Port> ports_of_chip(const Chip& chip) {
  if (!chip.ports.empty()) return ports_of(chip.ports);
  Names inputs = chip.circuit.source_names();
  Names outputs = chip.circuit.sink_names();
  inputs.resize(chip.input_ports());
  outputs.resize(chip.circuit.outputs().size());
  return ports_of(inputs, outputs);
}

class Bench {
 public:
  Bench(const CheckEvidence& evidence, const CheckEvidence::Trace& trace)
      : chip_(evidence.chips[1]),
        trace_(trace),
        sources_(chip_.circuit.source_names()),
        interface_(ports_of_chip(chip_)),
        dut_(interface_.scope.claim("dut")),
        seen_(interface_.scope.claim("seen")),
        compare_(interface_.scope.claim("compare")),
        step_(interface_.scope.claim("STEP")) {
    declare_ports();
    add_drives();
    add_probes(evidence);
  }

  std::string text() const {
    Names nets;
    std::string names;
    for (const Probe& probe : probes_) {
      append(names, "        ", probes_.size() - 1 - nets.size(), ": $write(\"%0s\", ",
             string_literal(probe.name), ");\n");
      nets.push_back(probe.net);
    }
    const std::size_t top = probes_.size() - 1;
    return concat(
        "// A trace from boolmatch. It ends with $fatal where the design leaves GOLDEN's values.\n"
        "`timescale 1ns / 1ps\nmodule boolmatch_bench;\n  parameter ",
        step_, " = 1000;\n", declarations_, "  wire [", top, ":0] ", seen_, " = {",
        join(nets, ", "),
        "};\n\n"
        "  // An x is not compared.\n  task ",
        compare_, "(input integer step, input [", top,
        ":0] have, want);\n"
        "    integer at;\n    for (at = 0; at <= ",
        top,
        "; at = at + 1) if (want[at] !== 1'bx && have[at] !== want[at]) begin\n"
        "      $write(\"FAIL at step %0d: \", step);\n      case (at)\n",
        names,
        "      endcase\n"
        "      $display(\" is %b, and %b in GOLDEN\", have[at], want[at]);\n      $fatal(1);\n    "
        "end\n  endtask\n\n"
        "  initial begin\n",
        steps(), "    $display(\"PASS\");\n    $finish;\n  end\nendmodule\n");
  }

 private:
  using Wave = CheckEvidence::Wave;
  using Handle = Chip::Handle;
  struct Drive {
    /// All of the assignment but its value.
    std::string target;
    Wave wave;
    bool is_clock = false;
  };
  struct Probe {
    std::string name;
    std::string net;
    Wave wanted;
  };

  void declare_ports() {
    Names connections;
    driven_ = interface_.inputs;
    for (const Port& port : interface_.ports) {
      const std::string range =
          port.range ? concat('[', port.range->left, ':', port.range->right, "] ") : "";
      const bool is_input = port.direction == ModulePort::Direction::input;
      append(declarations_, is_input ? "  reg " : "  wire ", range, port.name, ";\n");
      connections.push_back(concat('.', port.name, '(', port.name, ')'));
      if (is_input || port.is_output()) continue;
      const std::string outside = interface_.scope.claim("outside");
      append(declarations_, "  reg ", range, outside, ";\n  assign (weak0, weak1) ", port.name,
             " = ", outside, ";\n");
      for (const std::size_t pin : port.pins)
        driven_[pin] = outside + driven_[pin].substr(port.name.size());
    }
    const auto lacks_clock = [](const Circuit::Latch& latch) { return !latch.clock; };
    if (!trace_.implicit_clock.empty() && !chip_.circuit.clock &&
        std::ranges::any_of(chip_.circuit.latches(), lacks_clock)) {
      const std::string clock = interface_.scope.claim("clock");
      append(declarations_, "  reg ", clock, ";\n");
      connections.push_back(concat('.', clock, '(', clock, ')'));
      drives_.push_back({clock, trace_.implicit_clock, true});
    }
    append(declarations_, "  ",
           Scope().claim(chip_.circuit.name.empty() ? "top" : chip_.circuit.name), ' ', dut_, " (",
           join(connections, ", "), ");\n");
  }

  void add_drives() {
    const Circuit& circuit = chip_.circuit;
    std::vector<Signal> clocks = {circuit.clock.value_or(Signal())};
    std::map<Node, std::size_t> source_at;
    for (const Circuit::Latch& latch : circuit.latches()) {
      clocks.push_back(latch.clock.value_or(Signal()));
      source_at.emplace(latch.state.node(), circuit.inputs().size() + source_at.size());
    }
    const std::vector<bool> is_clock = circuit.cone(clocks);
    std::vector<Signal> roots = circuit.roots();
    roots.push_back(clocks.front());
    const std::vector<bool> is_read = circuit.cone(roots);
    for (std::size_t i = 0; i < driven_.size(); ++i) {
      const Node node = circuit.inputs()[i].signal.node();
      Drive& drive = drives_.emplace_back(Drive{driven_[i], trace_.sources[1][i], is_clock[node]});
      // The models of cells need their power, which the check has passed over.
      const std::optional<bool> supply =
          is_read[node] ? std::nullopt : formats::supply_level(sources_[i]);
      if (supply) drive = {driven_[i], Wave(trace_.steps, *supply ? '1' : '0'), true};
    }
    for (const Handle& handle : chip_.handles) {
      if (handle.kind != Handle::Kind::box_output && handle.kind != Handle::Kind::box_input)
        continue;
      const std::size_t source = source_at.at(handle.signal.node());
      const std::string path = concat(dut_, '.', handle.path);
      if (handle.kind == Handle::Kind::box_output && !trace_.sources[1][source].empty()) {
        drives_.push_back(
            {"force " + path, trace_.sources[1][source], is_clock[handle.signal.node()]});
      }
      if (!trace_.at_output && source == circuit.inputs().size() + trace_.partner) {
        probes_.push_back({sources_[source], path, trace_.box_pin[0]});
      }
    }
  }

  void add_probes(const CheckEvidence& evidence) {
    const Names golden_outputs = evidence.chips[0].circuit.sink_names();
    const Names outputs = chip_.circuit.sink_names();
    for (std::size_t j = 0; j < trace_.outputs.size(); ++j) {
      const std::optional<std::size_t> own = trace_.partners[j];
      std::string name = own ? outputs[*own] : golden_outputs[j];
      const auto lock =
          std::ranges::find(evidence.locks, name, [](const auto& pair) { return pair[0]; });
      if (!own && lock != evidence.locks.end()) name = (*lock)[1];
      if (own && *own < interface_.outputs.size()) {
        probes_.push_back({name, interface_.outputs[*own], trace_.outputs[j][0]});
        continue;
      }
      // Where a bidirectional port floats, it has what the bench drives.
      const std::size_t pin = std::ranges::find(sources_, name) - sources_.begin();
      Probe& probe =
          probes_.emplace_back(Probe{name, interface_.inputs.at(pin), trace_.outputs[j][0]});
      std::ranges::replace(probe.wanted, 'z', 'x');
      if (!trace_.at_output || j != trace_.index) continue;
      std::string wanted(trace_.outputs.size(), 'x');
      wanted[j] = trace_.values[0];
      ending_ = concat("    ", driven_[pin], " = 1'bz;\n", comparison(trace_.steps, wanted));
    }
  }

  std::string comparison(std::size_t step, const std::string& wanted) const {
    return concat("    #", step_, ' ', compare_, '(', step, ", ", seen_, ", ", wanted.size(), "'b",
                  wanted, ");\n");
  }

  // A deposit lasts until the cell drives another value than x.
  std::string power_up() const {
    std::vector<Signal> signals;
    signals.reserve(chip_.handles.size());
    for (const Handle& handle : chip_.handles) signals.push_back(handle.signal);
    aig::Block settled;
    for (const bool value : trace_.settled) settled.push_back(aig::Lanes::constant(value));
    const aig::Block values = aig::Simulator(chip_.circuit, signals).run(settled);
    std::vector<bool> is_set(chip_.circuit.size(), true);
    for (std::size_t l = 0; l < trace_.is_running.size(); ++l) {
      is_set[chip_.circuit.latches()[l].state.node()] = trace_.is_running[l];
    }
    std::string text;
    for (std::size_t at = 0; at < signals.size(); ++at) {
      const Handle& handle = chip_.handles[at];
      const std::string_view value = values[at].bit(0) ? "1'b1" : "1'b0";
      if (!is_set[handle.signal.node()]) continue;
      if (handle.kind == Handle::Kind::variable)
        append(text, "      ", dut_, '.', handle.path, " = ", value, ";\n");
      if (handle.kind == Handle::Kind::cell_output)
        append(text, "      $deposit(", dut_, '.', handle.path, ", ", value, ");\n");
    }
    if (text.empty()) return text;
    return concat("    // The power-up state. The first time may make edges.\n    repeat (2) #",
                  step_, " begin\n", text, "    end\n");
  }

  // A simulator takes the change from x for an edge, so the clocks come while all data is x.
  std::string steps() const {
    std::string text;
    for (std::size_t at = 0; at < trace_.steps; ++at) {
      for (const bool clocks : {true, false}) {
        std::string line;
        for (const auto& [target, wave, is_clock] : drives_) {
          if (is_clock == clocks && (at == 0 || wave[at] != wave[at - 1]))
            append(line, ' ', target, " = 1'b", wave[at], ';');
        }
        if (!line.empty()) append(text, "   ", line, '\n');
        if (at == 0 && clocks) append(text, power_up(), "    #", step_, ";\n");
      }
      std::string wanted;
      for (const Probe& probe : probes_)
        wanted += at < trace_.first_compared ? 'x' : probe.wanted[at];
      text += wanted.find_first_not_of('x') == wanted.npos ? concat("    #", step_, ";\n")
                                                           : comparison(at + 1, wanted);
    }
    return text + ending_;
  }

  const Chip& chip_;
  const CheckEvidence::Trace& trace_;
  Names sources_;
  Interface interface_;
  std::string dut_, seen_, compare_, step_;
  /// For each input, the variable that drives it.
  Names driven_;
  std::string declarations_;
  std::vector<Drive> drives_;
  std::vector<Probe> probes_;
  std::string ending_;
};

}  // namespace
}  // namespace reports

std::optional<std::string> testbench(const CheckResult& result) {
  if (!result.evidence || !result.evidence->trace) return std::nullopt;
  return reports::Bench(*result.evidence, *result.evidence->trace).text();
}

}  // namespace boolmatch
