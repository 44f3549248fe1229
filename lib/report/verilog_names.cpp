#include "report/verilog_names.hpp"

#include <algorithm>
#include <unordered_set>

#include "formats/text/scan.hpp"
#include "report/parts.hpp"

namespace boolmatch::reports {
namespace {

// Those of Verilog-2005, of SystemVerilog-2017, and then those that Icarus and Verilator add.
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
    "accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof bit "
    "break byte chandle checker class clocking const constraint context continue cover covergroup "
    "coverpoint cross dist do endchecker endclass endclocking endgroup endinterface endpackage "
    "endprogram endproperty endsequence enum eventually expect export extends extern final "
    "first_match foreach forkjoin global iff ignore_bins illegal_bins implements implies import "
    "inside int interconnect interface intersect join_any join_none let local logic longint "
    "matches modport nettype new nexttime null package packed priority program property protected "
    "pure rand randc randcase randsequence ref reject_on restrict return s_always s_eventually "
    "s_nexttime s_until s_until_with sequence shortint shortreal soft solve static string strong "
    "struct super sync_accept_on sync_reject_on tagged this throughout timeprecision timeunit type "
    "typedef union unique unique0 until until_with untyped var virtual void wait_order weak "
    "wildcard with within "
    "bool wone wreal mailbox process semaphore";

using Direction = ModulePort::Direction;

void add_ports(std::vector<Port>& ports, const Names& names, Direction direction) {
  const std::unordered_set<std::string_view> taken(names.begin(), names.end());
  std::vector<Port> groups;
  std::unordered_map<std::string_view, std::size_t> buses;
  for (std::size_t pin = 0; pin < names.size(); ++pin) {
    const std::optional<BusBit> bit = bus_bit(names[pin]);
    if (!bit || taken.contains(bit->bus)) {
      groups.push_back({names[pin], direction, {}, {pin}});
      continue;
    }
    const auto [bus, added] = buses.emplace(bit->bus, groups.size());
    if (added) groups.push_back({std::string(bit->bus), direction, {{bit->index, bit->index}}});
    groups[bus->second].pins.push_back(pin);
    groups[bus->second].range->left = bit->index;
  }
  for (const Port& group : groups) {
    bool has_gap = false;
    for (std::size_t bit = 0; group.range && bit < group.pins.size(); ++bit) {
      has_gap = has_gap || bus_bit(names[group.pins[bit]])->index != group.range->index(bit);
    }
    if (!has_gap) ports.push_back(group);
    for (const std::size_t pin : group.pins) {
      if (has_gap) ports.push_back({names[pin], direction, {}, {pin}});
    }
  }
}

}  // namespace

std::vector<Port> ports_of(const Names& inputs, const Names& outputs) {
  std::vector<Port> ports;
  add_ports(ports, inputs, Direction::input);
  add_ports(ports, outputs, Direction::output);
  return ports;
}

std::vector<Port> ports_of(const std::vector<ModulePort>& declared) {
  std::vector<Port> ports;
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  for (const ModulePort& given : declared) {
    Port& port = ports.emplace_back(Port{given.name, given.direction, given.range});
    std::generate_n(std::back_inserter(port.pins), given.pins.size(),
                    [&] { return port.is_output() ? outputs++ : inputs++; });
  }
  return ports;
}

std::string Scope::claim(std::string wish) {
  // Even an escaped identifier is printable ASCII without a space.
  std::ranges::replace_if(
      wish, [](char c) { return c <= ' ' || c > '~'; }, '_');
  if (wish.empty()) wish += '_';
  std::string name = wish;
  while (!uses_.emplace(name, 1).second) name = concat(wish, '_', ++uses_[wish]);
  // No keyword ends in a digit that is not 0 or 1, and most nets do.
  const bool keyword =
      (name.back() < '2' || name.back() > '9') && formats::is_one_of(name, keywords);
  return is_plain_word(name) && !keyword ? name : concat('\\', name, ' ');
}

Interface::Interface(std::vector<Port> given) : ports(std::move(given)) {
  for (Port& port : ports) {
    port.name = scope.claim(port.name);
    Names& pins = port.is_output() ? outputs : inputs;
    for (std::size_t bit = 0; bit < port.pins.size(); ++bit) {
      pins.resize(std::max(pins.size(), port.pins[bit] + 1));
      pins[port.pins[bit]] =
          port.range ? concat(port.name, '[', port.range->index(bit), ']') : port.name;
    }
  }
}

std::string Interface::header(const std::string& module) const {
  Names names;
  std::string declarations;
  for (const Port& port : ports) {
    names.push_back(port.name);
    append(declarations, port.is_output()                     ? "  output "
                         : port.direction == Direction::inout ? "  inout "
                                                              : "  input ");
    if (port.range) append(declarations, '[', port.range->left, ':', port.range->right, "] ");
    append(declarations, port.name, ";\n");
  }
  return concat("module ", module, " (", join(names, ", "), ");\n", declarations);
}

}  // namespace boolmatch::reports
