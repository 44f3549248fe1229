// The flops and latches that need no library.
#include "formats/libraries/primitives.hpp"

namespace boolmatch::formats {
namespace {

using Initial = Circuit::Initial;

/// Yosys names a flop after its family, and a P or N for each control pin or a digit for the value
/// V of the reset. In the formulas, a control pin in lower case is 1 when the pin is active.
struct Family {
  std::string_view name;
  std::string_view controls;
  std::string_view next;
  std::string_view force{};
  std::string_view forced{};
};

constexpr Family families[] = {
    {"DFF", "C", "D"},
    {"DFF", "CRV", "D", "r", "v"},
    {"DFFE", "CE", "e?D:q"},
    {"DFFE", "CRVE", "e?D:q", "r", "v"},
    {"ALDFF", "CL", "D", "l", "AD"},
    {"ALDFFE", "CLE", "e?D:q", "l", "AD"},
    {"DFFSR", "CSR", "D", "s|r", "!r"},
    {"DFFSRE", "CSRE", "e?D:q", "s|r", "!r"},
    {"SDFF", "CRV", "r?v:D"},
    {"SDFFE", "CRVE", "r?v:e?D:q"},
    {"SDFFCE", "CRVE", "e?(r?v:D):q"},
    {"DLATCH", "E", "D"},
    {"DLATCH", "ERV", "D", "r", "v"},
    {"DLATCHSR", "ESR", "D", "s|r", "!r"},
    {"SR", "SR", "0", "s|r", "!r"},
};

CellText flop(std::string_view inputs, CellText::State state) {
  CellText cell = logic_cell(inputs, "Q=q");
  state.name = concat('q');
  cell.states.push_back(std::move(state));
  return cell;
}

std::optional<CellText> yosys_flop(std::string_view name) {
  if (name == "$_FF_") return flop("D", {.next = "D"});
  for (const Family& family : families) {
    const std::string start = concat("$_", family.name, '_');
    if (!name.starts_with(start) || !name.ends_with('_') ||
        name.size() != start.size() + family.controls.size() + 1) {
      continue;
    }
    const bool has_data = family.next != "0";
    CellText cell = flop(family.forced == "AD" ? "D AD"
                         : has_data            ? "D"
                                               : "",
                         {.next = std::string(family.next),
                          .clock = has_data ? lower_case(family.controls.substr(0, 1)) : "0",
                          .force = std::string(family.force),
                          .forced = std::string(family.forced),
                          .level = family.controls.front() == 'E'});
    for (std::size_t at = 0; at < family.controls.size(); ++at) {
      const std::string pin(1, family.controls[at]);
      const std::string letter(1, name[start.size() + at]);
      if (!is_one_of(letter, pin == "V" ? "0 1" : "P N")) return std::nullopt;
      if (pin != "V") cell.inputs.push_back(pin);
      cell.internals.push_back(
          {lower_case(pin), pin == "V" ? letter : concat(letter == "N" ? "!" : "", pin)});
    }
    return cell;
  }
  return std::nullopt;
}

/// What the flops of all FPGAs are made of. Each is a formula, and is empty if the flop lacks it.
struct FpgaFlop {
  std::string clock{};
  std::string data = "D";
  std::string enable{};
  std::string reset{};
  std::string reset_value{};
  bool is_asynchronous = false;
  bool reset_needs_enable = false;
  Initial initial = Initial::zero;

  CellText cell(std::string_view pins) const {
    CellText::State state{.next = data, .clock = clock, .initial = initial};
    const auto put_first = [&](const std::string& condition, const std::string& value) {
      state.next = concat('(', condition, '?', value, ':', state.next, ')');
    };
    const bool is_synchronous = !reset.empty() && !is_asynchronous;
    if (is_synchronous && reset_needs_enable) put_first(reset, reset_value);
    if (!enable.empty()) state.next = concat('(', enable, '?', state.next, ":q)");
    if (is_synchronous && !reset_needs_enable) put_first(reset, reset_value);
    if (is_asynchronous) std::tie(state.force, state.forced) = std::tie(reset, reset_value);
    return flop(pins, std::move(state));
  }
};

bool take(std::string_view& name, std::string_view start) {
  if (!name.starts_with(start)) return false;
  name.remove_prefix(start.size());
  return true;
}

// SB_DFF, then N for the falling edge, E for an enable, and SR, R, SS or S for a reset or set.
std::optional<CellText> ice40_flop(std::string_view name) {
  if (!take(name, "SB_DFF")) return std::nullopt;
  FpgaFlop made{.clock = take(name, "N") ? "!C" : "C", .reset_needs_enable = true};
  if (take(name, "E")) made.enable = concat('E');
  if (!name.empty() && !is_one_of(name, "SR R SS S")) return std::nullopt;
  made.reset = name.substr(name.size() / 2);
  made.reset_value = concat(made.reset == "S" ? '1' : '0');
  made.is_asynchronous = name.size() == 1;
  CellText cell = made.cell(concat("C D ", made.enable, ' ', made.reset));
  cell.high_when_open = {"E"};
  return cell;
}

std::optional<CellText> xilinx_flop(std::string_view name, Parameters& parameters) {
  const bool falling = name.ends_with("_1");
  if (falling) name.remove_suffix(2);
  if (!is_one_of(name, "FDRE FDSE FDCE FDPE")) return std::nullopt;
  const auto active = [&](std::string_view pin, bool low = false) {
    const bool inverted = parameters.number(concat("IS_", pin, "_INVERTED"), 2) == 1;
    return concat(inverted != low ? "!" : "", pin);
  };
  const std::string pin = name[2] == 'C' ? "CLR" : name[2] == 'P' ? "PRE" : concat(name[2]);
  const bool sets = pin == "S" || pin == "PRE";
  return FpgaFlop{.clock = active("C", falling),
                  .data = active("D"),
                  .enable = "CE",
                  .reset = active(pin),
                  .reset_value = sets ? "1" : "0",
                  .is_asynchronous = pin.size() > 1,
                  .initial = parameters.initial("INIT", sets)}
      .cell(concat("C CE D ", pin));
}

CellText xilinx_latch(bool sets, Parameters& parameters) {
  const std::string pin = sets ? "PRE" : "CLR";
  const auto active = [&](std::string_view name) {
    return concat(parameters.number(concat("IS_", name, "_INVERTED"), 2) == 1 ? "!" : "", name);
  };
  return flop("D G GE " + pin, {.next = "D",
                                .clock = active("G") + "&GE",
                                .force = active(pin),
                                .forced = sets ? "1" : "0",
                                .level = true,
                                .initial = parameters.initial("INIT", sets)});
}

std::optional<CellText> trellis_flop(std::string_view name, Parameters& parameters) {
  if (name != "TRELLIS_FF") return std::nullopt;
  const auto active = [&](std::string_view pin, std::string_view choices) {
    const std::string choice = parameters.choice(concat(pin, "MUX"), choices);
    return choice == "INV" ? concat('!', pin) : choice;
  };
  const bool sets = parameters.choice("REGSET", "RESET SET") == "SET";
  const bool loads = parameters.choice("LSRMODE", "LSR PRLD") == "PRLD";
  const std::string mode = parameters.choice("SRMODE", "LSR_OVER_CE ASYNC");
  return FpgaFlop{.clock = active("CLK", "CLK INV"),
                  .data = "DI",
                  .enable = active("CE", "1 0 CE INV"),
                  .reset = active("LSR", "LSR INV"),
                  .reset_value = loads  ? "M"
                                 : sets ? "1"
                                        : "0",
                  .is_asynchronous = mode == "ASYNC",
                  .initial = loads  ? Initial::unknown
                             : sets ? Initial::one
                                    : Initial::zero}
      .cell("CLK DI CE LSR M");
}

// FD1, then P3 with an enable or S3 without, and two letters for the reset or set.
std::optional<CellText> lattice_flop(std::string_view name) {
  FpgaFlop made{.clock = "CK"};
  if (take(name, "FD1P3")) {
    made.enable = concat("SP");
  } else if (!take(name, "FD1S3")) {
    return std::nullopt;
  }
  if (!is_one_of(name, "AX AY BX DX IX JX")) return std::nullopt;
  const bool sets = is_one_of(name, "AY BX JX");
  if (name.front() != 'A') made.reset = concat(sets ? "PD" : "CD");
  made.reset_value = concat(sets ? '1' : '0');
  made.is_asynchronous = is_one_of(name, "BX DX");
  made.initial = sets ? Initial::one : Initial::zero;
  return made.cell(concat("CK D ", made.enable, ' ', made.reset));
}

// DFF, then N for the falling edge, the first letter of the reset or set pin, and E for an enable.
std::optional<CellText> gowin_flop(std::string_view name, Parameters& parameters) {
  if (!take(name, "DFF")) return std::nullopt;
  FpgaFlop made{.clock = take(name, "N") ? "!CLK" : "CLK"};
  for (const std::string_view pin : {"SET", "RESET", "PRESET", "CLEAR"}) {
    if (made.reset.empty() && take(name, pin.substr(0, 1))) made.reset = pin;
  }
  if (take(name, "E")) made.enable = concat("CE");
  if (!name.empty()) return std::nullopt;
  const bool sets = is_one_of(made.reset, "SET PRESET");
  made.reset_value = concat(sets ? '1' : '0');
  made.is_asynchronous = is_one_of(made.reset, "PRESET CLEAR");
  made.initial = parameters.initial("INIT", sets);
  return made.cell(concat("CLK D ", made.enable, ' ', made.reset));
}

}  // namespace

std::optional<CellText> flop_primitive(std::string_view name, Parameters& parameters) {
  if (is_one_of(name, "LDCE LDPE")) return xilinx_latch(name == "LDPE", parameters);
  for (const auto find : {yosys_flop, ice40_flop, lattice_flop}) {
    if (std::optional<CellText> cell = find(name)) return cell;
  }
  for (const auto find : {xilinx_flop, trellis_flop, gowin_flop}) {
    if (std::optional<CellText> cell = find(name, parameters)) return cell;
  }
  return std::nullopt;
}

}  // namespace boolmatch::formats
