#include "report/verilog_names.hpp"

#include <algorithm>
#include <unordered_set>

#include "formats/scan.hpp"
#include "report/buses.hpp"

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

bool is_range(const std::vector<std::size_t>& indices) {
  const bool rising = indices.front() < indices.back();
  const auto jumps = [&](std::size_t a, std::size_t b) { return rising ? a + 1 != b : a != b + 1; };
  return std::ranges::adjacent_find(indices, jumps) == indices.end();
}

std::vector<Port> ports_of(const Names& names) {
  const std::unordered_set<std::string_view> taken(names.begin(), names.end());
  std::vector<Port> groups;
  std::unordered_map<std::string_view, std::size_t> buses;
  for (std::size_t pin = 0; pin < names.size(); ++pin) {
    const std::optional<BusBit> bit = bus_bit(names[pin]);
    if (!bit || taken.contains(bit->bus)) {
      groups.push_back({names[pin], {pin}});
      continue;
    }
    const auto [bus, added] = buses.emplace(bit->bus, groups.size());
    if (added) groups.push_back({std::string(bit->bus)});
    groups[bus->second].pins.push_back(pin);
    groups[bus->second].indices.push_back(bit->index);
  }
  std::vector<Port> ports;
  for (const Port& group : groups) {
    if (group.indices.empty() || is_range(group.indices)) {
      ports.push_back(group);
    } else {
      for (const std::size_t pin : group.pins) ports.push_back({names[pin], {pin}});
    }
  }
  return ports;
}

Names claim_pins(std::vector<Port>& ports, std::size_t count, Scope& scope) {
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

}  // namespace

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

Interface::Interface(const Names& input_names, const Names& output_names)
    : input_ports(ports_of(input_names)),
      output_ports(ports_of(output_names)),
      inputs(claim_pins(input_ports, input_names.size(), scope)),
      outputs(claim_pins(output_ports, output_names.size(), scope)) {}

std::string Interface::header(const std::string& module) const {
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

}  // namespace boolmatch::reports
