#include "formats/primitives.hpp"

#include <algorithm>

namespace boolmatch::formats {
namespace {

struct Logic {
  std::string_view names;
  std::string_view inputs;
  /// Each is NAME=FORMULA.
  std::string_view outputs;
};

constexpr std::string_view carry4 =
    "CO[0]=S[0]?CI|CYINIT:DI[0] CO[1]=S[1]?CO[0]:DI[1] CO[2]=S[2]?CO[1]:DI[2] "
    "CO[3]=S[3]?CO[2]:DI[3] O[0]=S[0]^(CI|CYINIT) O[1]=S[1]^CO[0] O[2]=S[2]^CO[1] O[3]=S[3]^CO[2]";

constexpr Logic gates[] = {
    {"$_BUF_", "A", "Y=A"},
    {"$_NOT_", "A", "Y=!A"},
    {"$_AND_", "A B", "Y=A&B"},
    {"$_NAND_", "A B", "Y=!(A&B)"},
    {"$_OR_", "A B", "Y=A|B"},
    {"$_NOR_", "A B", "Y=!(A|B)"},
    {"$_XOR_", "A B", "Y=A^B"},
    {"$_XNOR_", "A B", "Y=!(A^B)"},
    {"$_ANDNOT_", "A B", "Y=A&!B"},
    {"$_ORNOT_", "A B", "Y=A|!B"},
    {"$_MUX_", "A B S", "Y=S?B:A"},
    {"$_NMUX_", "A B S", "Y=!(S?B:A)"},
    {"$_MUX4_", "A B C D S T", "Y=T?(S?D:C):(S?B:A)"},
    {"$_MUX8_", "A B C D E F G H S T U", "Y=U?(T?(S?H:G):(S?F:E)):(T?(S?D:C):(S?B:A))"},
    {"$_MUX16_", "A B C D E F G H I J K L M N O P S T U V",
     "Y=V?(U?(T?(S?P:O):(S?N:M)):(T?(S?L:K):(S?J:I))):(U?(T?(S?H:G):(S?F:E)):(T?(S?D:C):(S?B:A)))"},
    {"$_AOI3_", "A B C", "Y=!(A&B|C)"},
    {"$_OAI3_", "A B C", "Y=!((A|B)&C)"},
    {"$_AOI4_", "A B C D", "Y=!(A&B|C&D)"},
    {"$_OAI4_", "A B C D", "Y=!((A|B)&(C|D))"},
    {"_const0_", "", "z=0"},
    {"_const1_", "", "z=1"},
    {"GND", "", "G=0"},
    {"VCC", "", "P=1 V=1"},
    {"INV", "I", "O=!I"},
    {"BUF IBUF OBUF BUFG IBUFG", "I", "O=I"},
    {"MUXF5 MUXF6 MUXF7 MUXF8 MUXF9", "I0 I1 S", "O=S?I1:I0"},
    {"MUXCY", "CI DI S", "O=S?CI:DI"},
    {"XORCY", "CI LI", "O=CI^LI"},
    {"CARRY4", "CI CYINIT DI[0] DI[1] DI[2] DI[3] S[0] S[1] S[2] S[3]", carry4},
    {"SB_CARRY", "I0 I1 CI", "CO=I0&I1|(I0|I1)&CI"},
    {"SB_GB", "USER_SIGNAL_TO_GLOBAL_BUFFER", "GLOBAL_BUFFER_OUTPUT=USER_SIGNAL_TO_GLOBAL_BUFFER"},
    {"PFUMX", "ALUT BLUT C0", "Z=C0?ALUT:BLUT"},
    {"L6MUX21", "D0 D1 SD", "Z=SD?D1:D0"},
    {"MUX2_LUT5 MUX2_LUT6 MUX2_LUT7 MUX2_LUT8", "I0 I1 S0", "O=S0?I1:I0"},
};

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
};

std::vector<std::string> words_of(std::string_view text) {
  const std::vector<std::string_view> words = split_words(text);
  return {words.begin(), words.end()};
}

CellText logic(std::string_view inputs, std::string_view outputs) {
  CellText cell{.inputs = words_of(inputs)};
  for (const std::string& output : words_of(outputs)) {
    const std::size_t sign = output.find('=');
    cell.outputs.push_back({output.substr(0, sign), output.substr(sign + 1)});
  }
  return cell;
}

CellText flop(std::string_view inputs, CellText::State state) {
  CellText cell = logic(inputs, "Q=q");
  state.name = concat('q');
  cell.state = std::move(state);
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
    CellText cell = flop(family.forced == "AD" ? "D AD" : "D",
                         {.next = std::string(family.next),
                          .clock = lower_case(family.controls.substr(0, 1)),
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

// SB_DFF, then N for the falling edge, E for an enable, and SR, R, SS or S for a reset or set.
std::optional<CellText> ice40_flop(std::string_view name) {
  const auto take = [&](std::string_view part) {
    if (!name.starts_with(part)) return false;
    name.remove_prefix(part.size());
    return true;
  };
  if (!take("SB_DFF")) return std::nullopt;
  CellText::State state{.next = "D", .clock = take("N") ? "!C" : "C"};
  state.initial = Circuit::Initial::zero;
  const bool has_enable = take("E");
  if (!name.empty() && !is_one_of(name, "SR R SS S")) return std::nullopt;
  const std::string pin(name.substr(name.size() / 2));
  const char value = pin == "S" ? '1' : '0';
  if (name.size() == 2) state.next = concat('(', pin, '?', value, ":D)");
  if (name.size() == 1) {
    state.force = pin;
    state.forced = concat(value);
  }
  if (has_enable) state.next = concat("E?", state.next, ":q");
  CellText cell = flop(concat("C D ", has_enable ? "E " : "", pin), std::move(state));
  cell.high_when_open = {"E"};
  return cell;
}

std::optional<CellText> xilinx_flop(std::string_view name) {
  const bool falling = name.ends_with("_1");
  if (falling) name.remove_suffix(2);
  if (!is_one_of(name, "FDRE FDSE FDCE FDPE")) return std::nullopt;
  const std::string pin = name[2] == 'C' ? "CLR" : name[2] == 'P' ? "PRE" : concat(name[2]);
  const bool sets = pin == "S" || pin == "PRE";
  CellText::State state{.next = "CE?D:q", .clock = falling ? "!C" : "C"};
  state.initial = sets ? Circuit::Initial::one : Circuit::Initial::zero;
  if (pin.size() == 1) {
    state.next = concat(pin, sets ? "?1:" : "?0:", state.next);
  } else {
    state.force = pin;
    state.forced = concat(sets ? '1' : '0');
  }
  CellText cell = flop(concat("C CE D ", pin), std::move(state));
  cell.parameter = "INIT";
  return cell;
}

std::optional<CellText> lut(std::string_view name) {
  const auto made = [](std::string_view inputs, std::string_view outputs, const char* parameter) {
    CellText cell = logic(inputs, outputs);
    cell.parameter = parameter;
    cell.low_when_open = cell.inputs;
    return cell;
  };
  const auto numbered = [](std::string_view before, std::size_t count, std::string_view after) {
    std::string pins;
    for (std::size_t i = 0; i < count; ++i) append(pins, before, i, after, ' ');
    return pins;
  };
  if (name == "SB_LUT4") return made("I0 I1 I2 I3", "O=4", "LUT_INIT");
  if (name == "LUT6_2") return made(numbered("I", 6, ""), "O6=6 O5=5", "INIT");
  if (name == "LUT4 Z") return made("A B C D", "Z=4", "INIT");
  if (is_one_of(name, "LUT1 LUT2 LUT3 LUT4 LUT5 LUT6")) {
    return made(numbered("I", name[3] - '0', ""), concat("O=", name[3]), "INIT");
  }
  if (name.size() == 6 && name.ends_with(" F") &&
      is_one_of(name.substr(0, 4), "LUT1 LUT2 LUT3 LUT4")) {
    return made(numbered("I", name[3] - '0', ""), concat("F=", name[3]), "INIT");
  }
  if (!name.starts_with("$lut ")) return std::nullopt;
  const std::size_t width = whole_number(name.substr(5)).value_or(0);
  if (width > max_lut_inputs)
    return CellText{.obstacle = concat("over ", max_lut_inputs, " inputs")};
  return made(numbered("A[", width, "]"), concat("Y=", width), "LUT");
}

std::optional<CellText> find_primitive(std::string_view name) {
  for (const Logic& gate : gates) {
    if (is_one_of(name, gate.names)) return logic(gate.inputs, gate.outputs);
  }
  if (is_one_of(name, "$_TBUF_ $tribuf OBUFT IOBUF")) return CellText{.obstacle = "tri-state"};
  if (name.starts_with("$_SR_") || is_one_of(name, "LDCE LDPE")) {
    return CellText{.obstacle = "a level-sensitive latch"};
  }
  for (const auto find : {yosys_flop, ice40_flop, xilinx_flop, lut}) {
    if (std::optional<CellText> cell = find(name)) return cell;
  }
  return std::nullopt;
}

}  // namespace

std::string primitive_variant(const Netlist::Instance& instance) {
  std::size_t inputs = 0;
  for (const Netlist::Connection& connection : instance.connections) {
    if (connection.port.starts_with('A')) inputs += connection.bits.count;
    if (instance.type.starts_with("LUT") && is_one_of(connection.port, "Z F")) {
      return concat(instance.type, ' ', connection.port);
    }
  }
  return instance.type == "$lut" ? concat("$lut ", inputs) : std::string(instance.type);
}

std::optional<CellText> primitive(const std::string& name) {
  std::optional<CellText> cell = find_primitive(name);
  if (cell) {
    cell->name = name;
    cell->is_primitive = true;
  }
  return cell;
}

}  // namespace boolmatch::formats
