// The gates, carry logic and LUTs that need no library.
#include "formats/libraries/primitives.hpp"

#include <bit>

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

constexpr Logic plain_gates[] = {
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
    {"VLO", "", "Z=0"},
    {"VHI", "", "Z=1"},
    {"INV", "I", "O=!I"},
    {"INV/Z", "A", "Z=!A"},
    {"BUF IBUF OBUF BUFG IBUFG", "I", "O=I"},
    {"MUXF5 MUXF6 MUXF7 MUXF8 MUXF9", "I0 I1 S", "O=S?I1:I0"},
    {"MUXCY", "CI DI S", "O=S?CI:DI"},
    {"XORCY", "CI LI", "O=CI^LI"},
    {"CARRY4", "CI CYINIT DI[0] DI[1] DI[2] DI[3] S[0] S[1] S[2] S[3]", carry4},
    {"SB_CARRY", "I0 I1 CI", "CO=I0&I1|(I0|I1)&CI"},
    {"SB_GB", "USER_SIGNAL_TO_GLOBAL_BUFFER", "GLOBAL_BUFFER_OUTPUT=USER_SIGNAL_TO_GLOBAL_BUFFER"},
    {"PFUMX", "ALUT BLUT C0", "Z=C0?ALUT:BLUT"},
    {"L6MUX21", "D0 D1 SD", "Z=SD?D1:D0"},
    {"MUX2 MUX2_LUT5 MUX2_LUT6 MUX2_LUT7 MUX2_LUT8", "I0 I1 S0", "O=S0?I1:I0"},
};

/// For each of Gowin's ALU_MODEs: when the carry goes on, and what it is otherwise.
constexpr std::string_view alu_modes[] = {
    "p=I0^I1 g=I0",  "p=I0^!I1 g=I0", "p=I0^I1^!I3 g=I0", "p=I0^!I1 g=1",  "p=I0^!I1 g=I0",
    "p=I0^!I1 g=I1", "p=I0 g=0",      "p=!I0 g=1",        "p=I0^!I3 g=I0", "p=I0&I1 g=I0&I1"};

std::vector<CellText::Definition> definitions_of(std::string_view text) {
  std::vector<CellText::Definition> definitions;
  for (const std::string_view word : split_words(text)) {
    const std::size_t sign = word.find('=');
    definitions.push_back({std::string(word.substr(0, sign)), std::string(word.substr(sign + 1))});
  }
  return definitions;
}

/// The table over the pins A, B, ... with that suffix.
std::string formula_of(std::string_view points, char suffix) {
  if (points.size() == 1) return std::string(points == "x" ? CellText::undefined : points);
  const std::size_t half = points.size() / 2;
  return concat('(', "ABCD"[std::countr_zero(half)], suffix, '?',
                formula_of(points.substr(half), suffix), ':',
                formula_of(points.substr(0, half), suffix), ')');
}

// ECP5's carry cell is two LUTs, each of which passes a carry on or starts one.
CellText ccu2c(Parameters& parameters) {
  constexpr std::size_t lut_points = 16;
  std::string outputs = "COUT=p1?c:g1";
  std::string internals = "c=p0?CIN:g0";
  for (const char half : {'0', '1'}) {
    std::string points = parameters.bits(concat("INIT", half), lut_points);
    points.resize(lut_points, '0');
    const bool injects = parameters.choice(concat("INJECT1_", half), "YES NO") == "YES";
    append(internals, " p", half, '=', formula_of(points, half), " g", half, '=',
           injects ? "0" : formula_of(points.substr(0, 4), half));
    append(outputs, " S", half, "=p", half, injects ? "" : half == '0' ? "^CIN" : "^c");
  }
  return logic_cell("CIN A0 B0 C0 D0 A1 B1 C1 D1", outputs, internals);
}

}  // namespace

CellText logic_cell(std::string_view inputs, std::string_view outputs, std::string_view internals) {
  const std::vector<std::string_view> pins = split_words(inputs);
  return {.inputs = {pins.begin(), pins.end()},
          .outputs = definitions_of(outputs),
          .internals = definitions_of(internals)};
}

std::string primitive_variant(const Netlist::Instance& instance) {
  const bool has_namesakes = instance.type.starts_with("LUT") || instance.type == "INV";
  std::size_t inputs = 0;
  for (const Netlist::Connection& connection : instance.connections) {
    if (connection.port.starts_with('A')) inputs += connection.bits.count;
    if (has_namesakes && is_one_of(connection.port, "Z F")) {
      return concat(instance.type, '/', connection.port);
    }
  }
  return instance.type == "$lut" ? concat("$lut/", inputs) : std::string(instance.type);
}

std::optional<CellText> lut_primitive(std::string_view name) {
  const auto made = [](std::string_view inputs, std::string_view outputs, const char* parameter) {
    CellText cell = logic_cell(inputs, outputs);
    cell.table_parameter = parameter;
    return cell;
  };
  const auto numbered = [](std::string_view before, std::size_t count, std::string_view after) {
    std::string pins;
    for (std::size_t i = 0; i < count; ++i) append(pins, before, i, after, ' ');
    return pins;
  };
  if (name == "SB_LUT4") {
    CellText cell = made("I0 I1 I2 I3", "O=4", "LUT_INIT");
    cell.low_when_open = cell.inputs;
    return cell;
  }
  if (name == "LUT6_2") return made(numbered("I", 6, ""), "O6=6 O5=5", "INIT");
  if (name == "LUT4/Z") return made("A B C D", "Z=4", "INIT");
  if (is_one_of(name, "LUT1 LUT2 LUT3 LUT4 LUT5 LUT6 LUT1/F LUT2/F LUT3/F LUT4/F")) {
    return made(numbered("I", name[3] - '0', ""),
                concat(name.ends_with('F') ? "F=" : "O=", name[3]), "INIT");
  }
  if (!name.starts_with("$lut/")) return std::nullopt;
  const std::size_t width = whole_number(name.substr(5)).value_or(0);
  if (width > max_lut_inputs)
    return CellText{.obstacle = concat("over ", max_lut_inputs, " inputs")};
  return made(numbered("A[", width, "]"), concat("Y=", width), "LUT");
}

std::optional<CellText> gate_primitive(std::string_view name, Parameters& parameters) {
  for (const Logic& gate : plain_gates) {
    if (is_one_of(name, gate.names)) return logic_cell(gate.inputs, gate.outputs);
  }
  if (name == "CCU2C") return ccu2c(parameters);
  if (name == "ALU") {
    return logic_cell("I0 I1 I3 CIN", "SUM=p^CIN COUT=p?CIN:g",
                      alu_modes[parameters.number("ALU_MODE", std::size(alu_modes))]);
  }
  if (name == "$_TBUF_") return logic_cell("A E", "Y=" + CellText::tri_state("A", "E"));
  if (name == "OBUFT") return logic_cell("I T", "O=" + CellText::tri_state("I", "!T"));
  if (name == "TBUF") return logic_cell("I OEN", "O=" + CellText::tri_state("I", "!OEN"));
  if (name == "IOBUF") return CellText{.obstacle = "a bidirectional pin"};
  return std::nullopt;
}

}  // namespace boolmatch::formats
