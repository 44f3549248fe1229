// Writes a match as Verilog, so that another tool can use it or check it.
#include <algorithm>

#include "core/contract.hpp"
#include "report/parts.hpp"
#include "report/verilog_names.hpp"

namespace boolmatch {
namespace reports {
namespace {

/// One side as the wrapper sees it: flops stay inside.
struct Block {
  explicit Block(const Operand& operand, const char* default_name) : pins(pin_names(operand)) {
    if (operand.fits_tables()) {
      const Design& design = operand.design();
      name = design.name;
      ports = design.module_outputs.empty() ? pins
                                            : PinNames{design.module_inputs, design.module_outputs};
    } else {
      const Circuit& circuit = operand.circuit();
      name = circuit.name;
      pins.inputs.resize(circuit.inputs().size());
      pins.outputs.resize(circuit.outputs().size());
      ports = pins;
      has_flops = !circuit.latches().empty();
      for (std::size_t i = 0; circuit.clock && i < pins.inputs.size(); ++i) {
        if (circuit.inputs()[i].signal.node() == circuit.clock->node())
          clock = Connection::to(i, circuit.clock->negated());
      }
    }
    if (name.empty()) name = default_name;
  }

  std::string name;
  PinNames pins;
  /// Those of its module, which has more if only one output's cone was read.
  PinNames ports;
  bool has_flops = false;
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

void connect(Names& connections, const std::vector<Port>& ports, const Names& nets) {
  for (const Port& port : ports) {
    Names bits;
    for (std::size_t bit = port.pins.size(); bit-- > 0;) bits.push_back(nets[port.pins[bit]]);
    const std::string net = bits.size() == 1 ? bits.front() : concat('{', join(bits, ", "), '}');
    connections.push_back(concat("    .", port.name, '(', net, ')'));
  }
}

using Positions = std::unordered_map<std::string, std::size_t>;

Positions positions_of(const Names& names) {
  Positions positions;
  for (std::size_t at = 0; at < names.size(); ++at) positions.emplace(names[at], at);
  return positions;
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
    if (f_.has_flops && (f_.clock.is_pin() || own_module_)) connect_clocks();
  }

  std::string text() {
    // An output that is one of the module's inputs has no port of its own.
    const Positions input_ports = positions_of(f_.ports.inputs);
    if (!own_module_)
      std::erase_if(f_.ports.outputs,
                    [&](const std::string& name) { return input_ports.contains(name); });
    const Positions output_ports = positions_of(f_.ports.outputs);
    const Interface inner(f_.ports.inputs, f_.ports.outputs);
    Interface outer(g_.pins.inputs, g_.pins.outputs);
    Scope modules;
    const std::string f_module = modules.claim(f_.name);
    std::string text = own_module_ ? module_of(operand_.circuit(), f_module, inner, f_.clock) : "";
    text += outer.header(modules.claim(concat(g_.name, "_from_", f_.name)));

    const auto new_wire = [&](std::string_view prefix, const std::string& name) {
      std::string wire = outer.scope.claim(concat(prefix, name));
      append(text, "  wire ", wire, ";\n");
      return wire;
    };
    Names input_nets(f_.ports.inputs.size(), "1'b0");
    Names output_nets;
    for (const std::string& name : f_.ports.outputs) output_nets.push_back(new_wire("from_", name));
    const Positions passed = positions_of(pin_names(operand_).outputs);
    for (std::size_t i = 0; i < drivers_.size(); ++i) {
      const Connection c = drivers_[i];
      const std::string& name = f_.pins.inputs[i];
      std::string& net = input_nets[own_module_ ? i : input_ports.at(name)];
      net = c.is_pin()  ? concat(c.negated ? "~" : "", outer.inputs[c.pin])
            : c.negated ? "1'b1"
                        : "1'b0";
      // Tools see a port that is both an input and an output as an inout, which needs a net.
      if ((c.is_pin() && c.negated) || (!own_module_ && passed.contains(name))) {
        const std::string driver = std::exchange(net, new_wire("to_", name));
        append(text, "  assign ", net, " = ", driver, ";\n");
      }
    }

    Names connections;
    connect(connections, inner.input_ports, input_nets);
    connect(connections, inner.output_ports, output_nets);
    append(text, "  ", f_module, ' ', outer.scope.claim("inner"), " (\n", join(connections, ",\n"),
           "\n  );\n");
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
             own_module_                  ? output_nets[c.pin]
             : input_ports.contains(name) ? input_nets[input_ports.at(name)]
                                          : output_nets[output_ports.at(name)],
             ";\n");
    }
    return text + "endmodule\n";
  }

 private:
  /// A side whose clock is implicit gets a port for it, so that both change on one edge.
  void connect_clocks() {
    if (!f_.clock.is_pin()) {
      f_.clock = Connection::to(drivers_.size());
      f_.pins.inputs.emplace_back("clock");
      f_.ports.inputs.emplace_back("clock");
      drivers_.emplace_back();
    } else if (g_.clock.is_pin()) {
      return;
    }
    if (!g_.clock.is_pin()) {
      g_.clock = Connection::to(g_.pins.inputs.size());
      g_.pins.inputs.emplace_back("clock");
    }
    drivers_[f_.clock.pin] = Connection::to(g_.clock.pin, g_.clock.negated != f_.clock.negated);
  }

  const Operand& operand_;
  Block f_;
  Block g_;
  const Wiring& wiring_;
  bool own_module_;
  std::vector<Connection> drivers_;
};

}  // namespace
}  // namespace reports

std::string verilog_wrapper(const Operand& f, const Operand& g, const Wiring& wiring) {
  if (f.fits_tables() && f.design().care) {
    throw InputError(
        "F has don't-cares, so an instance of it may not compute G: a wrapper needs a complete F");
  }
  return reports::Wrapper(f, g, wiring).text();
}

}  // namespace boolmatch
