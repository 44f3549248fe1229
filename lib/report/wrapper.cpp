#include "report/wrapper.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <unordered_set>

#include "core/contract.hpp"
#include "formats/scan.hpp"

namespace boolmatch {
namespace {

using Names = std::vector<std::string>;

// Those of Verilog-2005, then those of SystemVerilog that make likely pin names.
constexpr std::string_view keywords =
    "always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config "
    "deassign default defparam design disable edge else end endcase endconfig endfunction "
    "endgenerate endmodule endprimitive endspecify endtable endtask event for force forever fork "
    "function generate genvar highz0 highz1 if ifnone incdir include initial inout input instance "
    "integer join large liblist library localparam macromodule medium module nand negedge nmos nor "
    "noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 "
    "pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat "
    "rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed small specify specparam "
    "strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand "
    "trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor "
    "assert assume before bind bit break byte class const continue cover do enum expect final int "
    "interface local logic new null package priority property rand ref return sequence static "
    "string struct this type union unique var void";

std::string identifier(const std::string& name) {
  const auto is_plain = [](char c) {
    return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  };
  const bool plain = std::ranges::all_of(name, is_plain) && !is_digit(name.front());
  return plain && !is_one_of(name, keywords) ? name : concat('\\', name, ' ');
}

// Hands out identifiers that differ from each other.
class Scope {
 public:
  std::string claim(std::string wish) {
    // Even an escaped identifier is printable ASCII without a space.
    std::ranges::replace_if(
        wish, [](char c) { return c <= ' ' || c > '~'; }, '_');
    if (wish.empty()) wish += '_';
    std::string name = wish;
    while (!uses_.emplace(name, 1).second) name = concat(wish, '_', ++uses_[wish]);
    return identifier(name);
  }

 private:
  std::unordered_map<std::string, std::size_t> uses_;
};

struct Port {
  std::string name{};
  /// Lowest bit first, which is the order in which Yosys lists them.
  std::vector<std::size_t> pins{};
  /// One for each pin of a bus.
  std::vector<std::size_t> indices{};

  bool is_range() const {
    const bool rising = indices.front() < indices.back();
    const auto jumps = [&](std::size_t a, std::size_t b) {
      return rising ? a + 1 != b : a != b + 1;
    };
    return std::ranges::adjacent_find(indices, jumps) == indices.end();
  }
};

std::vector<Port> ports_of(const Names& names) {
  const std::unordered_set<std::string_view> taken(names.begin(), names.end());
  std::vector<Port> groups;
  std::unordered_map<std::string, std::size_t> buses;
  for (std::size_t pin = 0; pin < names.size(); ++pin) {
    const std::string& name = names[pin];
    const std::size_t open = name.find_last_of('[');
    const std::string base = name.substr(0, open);
    const auto index = open != std::string::npos && name.ends_with(']')
                           ? whole_number(name.substr(open + 1, name.size() - open - 2))
                           : std::nullopt;
    if (!index || *index >> 31 != 0 || base.empty() || taken.contains(base)) {
      groups.push_back({name, {pin}});
      continue;
    }
    const auto [bus, added] = buses.emplace(base, groups.size());
    if (added) groups.push_back({base});
    groups[bus->second].pins.push_back(pin);
    groups[bus->second].indices.push_back(*index);
  }
  std::vector<Port> ports;
  for (const Port& group : groups) {
    if (group.indices.empty() || group.is_range()) {
      ports.push_back(group);
    } else {
      for (const std::size_t pin : group.pins) ports.push_back({names[pin], {pin}});
    }
  }
  return ports;
}

// The ports of a module, and how its body refers to each pin.
struct Interface {
  Scope scope{};
  std::vector<Port> input_ports{};
  std::vector<Port> output_ports{};
  Names inputs{};
  Names outputs{};

  Interface(const Names& input_names, const Names& output_names)
      : input_ports(ports_of(input_names)),
        output_ports(ports_of(output_names)),
        inputs(claim(input_ports, input_names.size())),
        outputs(claim(output_ports, output_names.size())) {}

  Names claim(std::vector<Port>& ports, std::size_t count) {
    Names pins(count);
    for (Port& port : ports) {
      port.name = scope.claim(port.name);
      for (std::size_t bit = 0; bit < port.pins.size(); ++bit) {
        pins[port.pins[bit]] =
            port.indices.empty() ? port.name : concat(port.name, '[', port.indices[bit], ']');
      }
    }
    return pins;
  }

  std::string header(const std::string& module) const {
    Names names;
    std::string declarations;
    for (const auto* ports : {&input_ports, &output_ports}) {
      for (const Port& port : *ports) {
        names.push_back(port.name);
        append(declarations, ports == &input_ports ? "  input " : "  output ");
        if (!port.indices.empty()) {
          append(declarations, '[', port.indices.back(), ':', port.indices.front(), "] ");
        }
        append(declarations, port.name, ";\n");
      }
    }
    return concat("module ", module, " (", join(names, ", "), ");\n", declarations);
  }
};

// A tree of multiplexers with equal branches shared, which every Verilog reader takes.
std::string module_of(const Function& function, const std::string& module, Interface pins) {
  std::string text = pins.header(module);
  Names nets = {"1'b0", "1'b1"};
  std::vector<std::unordered_map<std::uint64_t, std::uint32_t>> made(function.inputs());
  for (unsigned output = 0; output < function.outputs(); ++output) {
    std::vector<std::uint32_t> level(function[output].size());
    for (std::size_t point = 0; point < level.size(); ++point)
      level[point] = function[output][point];
    for (unsigned input = 0; input < function.inputs(); ++input) {
      const auto multiplexer = [&](std::uint32_t low, std::uint32_t high) {
        if (low == high) return low;
        const auto [found, added] =
            made[input].emplace(std::uint64_t{low} << 32 | high, nets.size());
        if (added) {
          nets.push_back(pins.scope.claim(concat('n', nets.size() - 2)));
          append(text, "  wire ", nets.back(), ";\n  assign ", nets.back(), " = ",
                 pins.inputs[input], " ? ", nets[high], " : ", nets[low], ";\n");
        }
        return found->second;
      };
      for (std::size_t at = 0; at < level.size() / 2; ++at) {
        level[at] = multiplexer(level[2 * at], level[2 * at + 1]);
      }
      level.resize(level.size() / 2);
    }
    append(text, "  assign ", pins.outputs[output], " = ", nets[level.front()], ";\n");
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

std::size_t position(const Names& names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  require(found != names.end(), "verilog_wrapper", "each pin of f among its module's ports");
  return found - names.begin();
}

}  // namespace

std::string verilog_wrapper(const Design& f, const Design& g, const Transform& transform) {
  require(transform.in().size() >= std::max(f.input_names.size(), g.input_names.size()) &&
              transform.out().size() == f.output_names.size() &&
              transform.out().size() == g.output_names.size(),
          "verilog_wrapper", "a transform from f to g");
  const bool has_module = !f.module_outputs.empty();
  const Names& f_inputs = has_module ? f.module_inputs : f.input_names;
  const Names& f_outputs = has_module ? f.module_outputs : f.output_names;
  const Interface inner(f_inputs, f_outputs);
  Interface outer(g.input_names, g.output_names);

  const std::string f_name = f.name.empty() ? "f" : f.name;
  Scope modules;
  const std::string f_module = modules.claim(f_name);
  std::string text = has_module ? "" : module_of(f.function, f_module, inner);
  text += outer.header(modules.claim(concat(g.name.empty() ? "g" : g.name, "_from_", f_name)));

  const auto new_wire = [&](std::string_view prefix, const std::string& name) {
    std::string wire = outer.scope.claim(concat(prefix, name));
    append(text, "  wire ", wire, ";\n");
    return wire;
  };
  Names input_nets(f_inputs.size(), "1'b0");
  Names output_nets;
  for (const std::string& name : f_outputs) output_nets.push_back(new_wire("from_", name));
  for (std::size_t i = 0; i < f.input_names.size(); ++i) {
    const Wire wire = transform.in()[i];
    // Nothing depends on an input that only pads g.
    if (wire.pin >= g.input_names.size()) continue;
    std::string& net = input_nets[position(f_inputs, f.input_names[i])];
    net = wire.negated ? new_wire("to_", f.input_names[i]) : outer.inputs[wire.pin];
    if (wire.negated) append(text, "  assign ", net, " = ~", outer.inputs[wire.pin], ";\n");
  }

  Names connections;
  connect(connections, inner.input_ports, input_nets);
  connect(connections, inner.output_ports, output_nets);
  append(text, "  ", f_module, ' ', outer.scope.claim("inner"), " (\n", join(connections, ",\n"),
         "\n  );\n");
  for (std::size_t j = 0; j < g.output_names.size(); ++j) {
    const Wire wire = transform.out()[j];
    append(text, "  assign ", outer.outputs[j], wire.negated ? " = ~" : " = ",
           output_nets[position(f_outputs, f.output_names[wire.pin])], ";\n");
  }
  return text + "endmodule\n";
}

}  // namespace boolmatch
