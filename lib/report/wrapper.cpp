// Writes a match as Verilog, so that another tool can use it or check it.
#include <algorithm>

#include "base/core/contract.hpp"
#include "report/parts.hpp"
#include "report/verilog_names.hpp"

namespace boolmatch {
namespace reports {
namespace {

using Positions = std::unordered_map<std::string, std::size_t>;

Positions positions_of(const Names& names) {
  Positions positions;
  for (std::size_t at = 0; at < names.size(); ++at) positions.emplace(names[at], at);
  return positions;
}

/// One side as the wrapper sees it: flops stay inside.
struct Block {
  Block(const Operand& operand, const char* default_name)
      : name(operand.fits_tables() ? operand.design().name : operand.circuit().name),
        pins(pin_names(operand)) {
    if (name.empty()) name = default_name;
    pins.inputs.resize(pins.inputs.size() - operand.latches());
    pins.outputs.resize(pins.outputs.size() - operand.latches());
    for (const ModulePort& port : operand.ports()) {
      Names& names = port.direction == ModulePort::Direction::output ? module_pins.outputs
                                                                     : module_pins.inputs;
      names.insert(names.end(), port.pins.begin(), port.pins.end());
    }
    if (operand.ports().empty()) {
      module_pins = operand.is_module() && operand.fits_tables()
                        ? PinNames{operand.design().module_inputs, operand.design().module_outputs}
                        : pins;
    }
    if (operand.latches() == 0) return;
    const Circuit& circuit = operand.circuit();
    if (const auto input = circuit.clock_input())
      clock = Connection::to(*input, circuit.clock->negated());
  }

  bool is_whole() const {
    return pins.inputs == module_pins.inputs && pins.outputs == module_pins.outputs;
  }

  /// Gives an implicit clock a port.
  void add_clock(std::vector<Port>& ports) {
    clock = Connection::to(pins.inputs.size());
    const auto first_output = std::ranges::find_if(ports, &Port::is_output);
    ports.insert(first_output, {.name = "clock", .pins = {pins.inputs.size()}});
    pins.inputs.emplace_back("clock");
    module_pins.inputs.emplace_back("clock");
  }

  std::string name;
  PinNames pins;
  /// Its module has more if only one output's cone was read.
  PinNames module_pins;
  Connection clock;
};

/// `clock` is the input on whose edge the flops change.
std::string module_of(const Circuit& circuit, const std::string& module, Interface pins,
                      Connection clock) {
  std::string text = pins.header(module);
  Names nets(circuit.size(), "1'b0");
  const auto net_of = [&](Signal signal) {
    return concat(signal.negated() ? "~" : "", nets[signal.node()]);
  };
  for (std::size_t i = 0; i < circuit.inputs().size(); ++i)
    nets[circuit.inputs()[i].signal.node()] = pins.inputs[i];
  for (const Circuit::Latch& latch : circuit.latches()) {
    nets[latch.state.node()] = pins.scope.claim(latch.name.empty() ? "state" : latch.name);
    append(text, "  reg ", nets[latch.state.node()],
           latch.initial == Circuit::Initial::unknown ? ""
           : latch.initial == Circuit::Initial::one   ? " = 1'b1"
                                                      : " = 1'b0",
           ";\n");
  }
  const std::vector<bool> live = circuit.cone(circuit.sinks());
  for (Node node = 0; node < circuit.size(); ++node) {
    if (!live[node] || !circuit.is_gate(node)) continue;
    nets[node] = pins.scope.claim(concat('n', node));
    append(text, "  wire ", nets[node], ";\n  assign ", nets[node], " = ",
           net_of(circuit.gate(node).left), " & ", net_of(circuit.gate(node).right), ";\n");
  }
  for (const Circuit::Latch& latch : circuit.latches()) {
    append(text, "  always @(", clock.negated ? "negedge " : "posedge ", pins.inputs[clock.pin],
           ") ", nets[latch.state.node()], " <= ", net_of(latch.next), ";\n");
  }
  for (std::size_t j = 0; j < circuit.outputs().size(); ++j) {
    append(text, "  assign ", pins.outputs[j], " = ", net_of(circuit.outputs()[j].signal), ";\n");
  }
  return text + "endmodule\n\n";
}

std::string connections_of(const std::vector<Port>& ports, const Names& inputs,
                           const Names& outputs) {
  Names connections;
  for (const Port& port : ports) {
    Names bits;
    for (std::size_t bit = port.pins.size(); bit-- > 0;) {
      bits.push_back((port.is_output() ? outputs : inputs)[port.pins[bit]]);
    }
    const std::string net = bits.size() == 1 ? bits.front() : concat('{', join(bits, ", "), '}');
    connections.push_back(concat("    .", port.name, '(', net, ')'));
  }
  return join(connections, ",\n");
}

class Wrapper {
 public:
  Wrapper(const Operand& f, const Operand& g, const Wiring& wiring)
      : operand_(f), f_(f, "f"), g_(g, "g"), wiring_(wiring), own_module_(!f.is_module()) {
    require(
        wiring.in.size() >= f_.pins.inputs.size() && wiring.out.size() >= g_.pins.outputs.size(),
        "verilog_wrapper", "a wiring from f to g");
    drivers_.assign(wiring.in.begin(), wiring.in.begin() + std::ssize(f_.pins.inputs));
    // Nothing depends on an input that only pads g.
    for (Connection& c : drivers_) {
      if (c.is_pin() && c.pin >= g_.pins.inputs.size()) c = Connection::constant(c.negated);
    }
    // In BLIF an output may be one of the inputs, and then has no port of its own.
    if (!own_module_ && f.ports().empty()) {
      const Positions inputs = positions_of(f_.module_pins.inputs);
      std::erase_if(f_.module_pins.outputs, [&](auto& name) { return inputs.contains(name); });
    }
    inner_ports_ = f.ports().empty() ? ports_of(f_.module_pins.inputs, f_.module_pins.outputs)
                                     : ports_of(f.ports());
    outer_ports_ = g.ports().empty() || !g_.is_whole() ? ports_of(g_.pins.inputs, g_.pins.outputs)
                                                       : ports_of(g.ports());
    if (f.latches() > 0 &&
        (f_.clock.is_pin() ? unwired_clock(f, g, wiring).has_value() : own_module_)) {
      connect_clocks();
    }
  }

  std::string text() {
    const Positions input_ports = positions_of(f_.module_pins.inputs);
    const Positions output_ports = positions_of(f_.module_pins.outputs);
    const Interface inner(inner_ports_);
    Interface outer(outer_ports_);
    Scope modules;
    const std::string f_module = modules.claim(f_.name);
    std::string text = own_module_ ? module_of(operand_.circuit(), f_module, inner, f_.clock) : "";
    text += outer.header(modules.claim(concat(g_.name, "_from_", f_.name)));

    const auto new_wire = [&](std::string_view prefix, const std::string& name) {
      std::string wire = outer.scope.claim(concat(prefix, name));
      append(text, "  wire ", wire, ";\n");
      return wire;
    };
    Names input_nets(f_.module_pins.inputs.size(), "1'b0");
    Names output_nets;
    for (const std::string& name : f_.module_pins.outputs)
      output_nets.push_back(new_wire("from_", name));
    for (std::size_t i = 0; i < drivers_.size(); ++i) {
      const Connection c = drivers_[i];
      input_nets[own_module_ ? i : input_ports.at(f_.pins.inputs[i])] =
          c.is_pin()  ? concat(c.negated ? "~" : "", outer.inputs[c.pin])
          : c.negated ? "1'b1"
                      : "1'b0";
    }
    // An inout needs a net, and tools take an input that is an output too for one.
    const Positions passed = positions_of(own_module_ ? Names() : f_.pins.outputs);
    for (const Port& port : inner.ports) {
      for (const std::size_t pin : port.is_output() ? std::vector<std::size_t>() : port.pins) {
        const std::string& name = f_.module_pins.inputs[pin];
        std::string& net = input_nets[pin];
        if (port.direction == ModulePort::Direction::inout || passed.contains(name) ||
            net.starts_with('~')) {
          const std::string driver = std::exchange(net, new_wire("to_", name));
          append(text, "  assign ", net, " = ", driver, ";\n");
        }
      }
    }

    append(text, "  ", f_module, ' ', outer.scope.claim("inner"), " (\n",
           connections_of(inner.ports, input_nets, output_nets), "\n  );\n");
    for (std::size_t j = 0; j < outer.outputs.size(); ++j) {
      const Connection c = wiring_.out[j];
      if (!c.is_pin()) {
        append(text, "  // Not matched: ", outer.outputs[j], '\n');
        continue;
      }
      require(c.pin < f_.pins.outputs.size(), "verilog_wrapper",
              "outputs that are driven by outputs");
      const std::string& name = f_.pins.outputs[c.pin];
      append(text, "  assign ", outer.outputs[j], c.negated ? " = ~" : " = ",
             own_module_                   ? output_nets[c.pin]
             : output_ports.contains(name) ? output_nets[output_ports.at(name)]
                                           : input_nets[input_ports.at(name)],
             ";\n");
    }
    return text + "endmodule\n";
  }

 private:
  /// A side whose clock is implicit gets a port for it, so that both change on one edge.
  void connect_clocks() {
    if (!f_.clock.is_pin()) {
      f_.add_clock(inner_ports_);
      drivers_.emplace_back();
    }
    if (!g_.clock.is_pin()) g_.add_clock(outer_ports_);
    drivers_[f_.clock.pin] = Connection::to(g_.clock.pin, g_.clock.negated != f_.clock.negated);
  }

  const Operand& operand_;
  Block f_;
  Block g_;
  const Wiring& wiring_;
  bool own_module_;
  std::vector<Connection> drivers_;
  std::vector<Port> inner_ports_;
  std::vector<Port> outer_ports_;
};

}  // namespace

std::optional<std::size_t> unwired_clock(const Operand& f, const Operand& g, const Wiring& wiring) {
  const std::optional<std::size_t> clock =
      f.latches() > 0 ? f.circuit().clock_input() : std::nullopt;
  if (!clock) return std::nullopt;
  const Connection driver = wiring.in[*clock];
  return driver.is_pin() && driver.pin < g.input_names().size() ? std::nullopt : clock;
}

}  // namespace reports

std::string verilog_wrapper(const Operand& f, const Operand& g, const Wiring& wiring) {
  if (f.fits_tables() && f.design().care) {
    throw InputError(
        "F has don't-cares, so an instance of it may not compute G: a wrapper needs a complete F");
  }
  if (!f.is_module() && !f.fits_tables() && !f.circuit().is_plain()) {
    throw InputError("a wrapper can spell out only plain flops: F must be a module of a file");
  }
  for (const Operand* side : {&f, &g}) {
    const std::vector<std::string> outputs = side->output_names();
    for (const ModulePort& port : side->ports()) {
      if (port.direction != ModulePort::Direction::inout) continue;
      const auto ports_end = outputs.end() - static_cast<std::ptrdiff_t>(side->latches());
      if (std::find(outputs.begin(), ports_end, port.pins.front()) == ports_end) continue;
      throw InputError(concat("a wrapper cannot wire the bidirectional port ", quoted(port.name)));
    }
  }
  return reports::Wrapper(f, g, wiring).text();
}

}  // namespace boolmatch
