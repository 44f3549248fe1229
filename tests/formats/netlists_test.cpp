// Verilog, .bench and hierarchical BLIF: their logic, their flops, and what they refuse.
#include <algorithm>

#include "outcomes.hpp"

namespace boolmatch::reading_test {
namespace {

Circuit circuit_of(DesignFormat format, const std::string& text, const ReadOptions& options = {}) {
  std::istringstream stream(text);
  return read_circuit(stream, format, "in", options);
}

// The outputs and next states over the inputs and states, or the error.
std::string machine(DesignFormat format, const std::string& text, const ReadOptions& options = {}) {
  try {
    return hex_of({.function = circuit_of(format, text, options).function()});
  } catch (const InputError& error) {
    return error.what();
  }
}

// `formulas` name the sources x0, x1, ...
std::string tables_of(std::string_view formulas, unsigned sources) {
  return hex_of({.function = parse_expression(formulas).function.padded(sources)});
}

// The body starts on line 2.
std::string module_of(std::string_view body) {
  return concat("module m (input p, q, r, output z);\n", body, "\nendmodule\n");
}

void expect_bodies(std::initializer_list<Case> cases, const ReadOptions& options = {}) {
  for (const auto& [body, start] : cases) {
    const std::string result = machine(verilog, module_of(body), options);
    EXPECT_TRUE(result.starts_with(start)) << body << "\ngave: " << result;
  }
}

TEST(Verilog, ReadsGatesAndExpressions) {
  expect_bodies({
      {"nand #1 g1 (t, p, q), g2 (z, t, r);", "8f"},
      {"xnor (z, p, q, r);", "69"},
      {"not (t, u, p); or (z, t, u, 1'b0);", "55"},
      {"assign z = p ^ q & r;", "6a"},
      {"assign z = p ? q : r ? 1 : 0;", "d8"},
      {"wire [0:2] v = {p, q, r}; assign z = v[0:1] == 2'b10 && !v[2];", "02"},
      {"wire [1:0] v; assign v = ~p, z = v[1];", "ff"},
      {"wire [3:0] v = {2{p, q}}; assign z = ~&v | ^v;", "77"},
      {"assign {t, z} = {p, q} ~^ {r, r};", "c3"},
      {"(* keep, note = \"*)\" *) wire \\a+b[0] = p; /* ; */ buf (z, \\a+b[0] );", "aa"},
      {"supply1 one; specify (p => z) = 1; endspecify and (z, one, r);", "f0"},
      {"`define A\n`ifndef A\n+\n`elsif A\nbuf (z, q);\n`else\n+\n`endif", "cc"},
      {"assign z = 8'h d8 >> {r, q, p};", "d8"},
      {"\\$_MUX_ u (.A(r), .B(q), .S(p), .Y(z));", "d8"},
      {"LUT3 #(.INIT(8'hD8)) u (.I0(p), .I1(q), .I2(r), .O(z));", "d8"},
      {"SB_LUT4 u (.I0(p), .I1(q), .I3(r), .O(z)); defparam u.LUT_INIT = 16'h0d08;", "d8"},
      {"LUT4 #(.INIT(\"0xD8\")) u (.A(p), .B(q), .C(r), .D(0), .Z(z));", "d8"},
      {"\\$lut #(.LUT(4'h2), .WIDTH(32'd2)) u (.A({q, p}), .Y(z)); FILL f ();", "22"},
  });
}

TEST(Verilog, ListsBusesFromTheLowestBit) {
  const Design design = read(verilog,
                             "module m (z, v, w); input [2:1] v; input [0:1] w; output [0:0] z;\n"
                             "wire [0:0] z; assign z = v[1] | w[0]; endmodule");
  EXPECT_EQ(design.input_names, (Names{"v[1]", "v[2]", "w[1]", "w[0]"}));
  EXPECT_EQ(design.output_names, Names{"z[0]"});
}

TEST(Verilog, NamesTheLineAndTheCause) {
  expect_bodies({
      {"buf (z, p);\nassign z = q;", "in:3: signal 'z' is already driven at line 2"},
      {"buf (p, q); buf (z, q);", "in:2: signal 'p' is already driven at line 1"},
      {"buf (z, t);", "in:2: signal 't' is undriven"},
      {"NAND9 u (.A(p), .Y(z));", "in:2: unknown cell 'NAND9': give its Liberty or genlib file"},
      {"\\$_NOT_ u (.A({p, q}), .Y(z));",
       "in:2: port 'A' of '$_NOT_' has 1 bit, but is connected to 2"},
      {"\\$_NOT_ u (.B(p), .Y(z));", "in:2: the built-in cell '$_NOT_' has no port 'B'"},
      {"\\$_AND_ u (.A(p), .Y(z));", "in:2: signal 'u.B' is undriven"},
      {"\\$_NOT_ u (p, z);", "in:2: the pins of cell '$_NOT_' have no fixed order"},
      {"LUT1 u (.I0(p), .O(z));", "in:2: 'LUT1' needs its table"},
      {"wire [1:0] v; buf (z, v[2]);", "in:2: 'v' has no bit 2"},
      {"wire [2000000:0] v;", "in:2: a bus of 2000001 bits is wider than the limit"},
      {"m again (p, q, r, z);", "in:2: 'm' instantiates itself"},
      {"buf (z, p)", "in:3: expected ';', found 'endmodule'"},
      {"assign z = p + q;", "in:2: '+' is not read in a netlist; RTL needs Yosys"},
      {"always @(*) z = p;", "in:2: 'always' without a clock edge is not read"},
      {"wire signed [1:0] v = {p, q}; wire [2:0] w = v;", "in:2: a signed value that is widened"},
  });
  expect_errors(verilog, {{"module m (z);\noutput z;\n", "in:2: the file is cut short"}});
  EXPECT_EQ(machine(verilog, module_of("assign z = " + std::string(9999, '(') + "p")),
            "in:2: nesting is deeper than the limit of 200");
}

TEST(Hierarchy, IsFlattenedFromItsTop) {
  const std::string half =
      "module half (input [1:0] v, output s, c);\n"
      "wire t = v[0] & v[1]; assign s = ^v, c = t; endmodule\n";
  const std::string top = module_of("half u ({p, q}, s, ); half w (.v({s, r}), .s(z), .c());");
  EXPECT_EQ(outcome(verilog, half + top), "96");
  EXPECT_EQ(outcome(verilog, top + half, {.top = "half"}), "6 8");
  const Circuit circuit = circuit_of(verilog, top + half);
  Names nets;
  for (Node node = 0; node < circuit.size(); ++node) {
    if (const Circuit::Pin* net = circuit.net(node)) nets.push_back(net->name);
  }
  EXPECT_EQ(std::ranges::count(nets, "s"), 1);
  EXPECT_TRUE(
      outcome(verilog, half + module_of("buf (z, p);")).starts_with("in:3: each of 'half', 'm'"));
  EXPECT_TRUE(outcome(verilog, half + module_of("half u (p, z);"))
                  .starts_with("in:4: port 'v' of 'half' has 2 bits"));
  EXPECT_EQ(outcome(blif,
                    ".model part\n.inputs i j\n.outputs o\n.names i j o\n10 1\n.end\n"
                    ".model whole\n.inputs p q r\n.outputs z\n.subckt part i=p j=q o=t\n"
                    ".subckt part o=z i=r j=t\n.end\n"),
            "d0");
}

TEST(Hierarchy, IsRefusedPastItsLimits) {
  const auto tower = [](int levels, std::string_view body) {
    std::string text = "module m0 (input p, output z); not (z, p); endmodule\n";
    for (int level = 1; level <= levels; ++level) {
      append(text, "module m", level, " (input p, output z); m", level - 1, body, " endmodule\n");
    }
    return outcome(verilog, text);
  };
  EXPECT_EQ(tower(200, " u (p, z);"), "1");
  EXPECT_TRUE(tower(201, " u (p, z);").ends_with("the hierarchy is deeper than the limit of 200"));
  EXPECT_EQ(tower(8, " u (p, t), w (t, z);"), "2");
  EXPECT_NE(tower(60, " u (p, t), w (t, z);").find("larger than the limit"), std::string::npos);
}

TEST(Blif, TakesWhatOtherToolsLeaveUnsaid) {
  expect_tables(
      blif,
      {
          {".names p q t\n10 1\n.names t z\n0 1\n.end\n", "d"},
          {".inputs p\n.outputs z\n.and_gate_delay 2\n.names p $true $false z\n110 1\n.end\n", "2"},
          {".inputs p\n.outputs z\n.names unconn p z\n-0 1\n.end\n", "1"},
          {".inputs p q\n.outputs z\n.subckt SB_LUT4 I0=q I1=$true I2=p O=z\n"
           ".cname u\n.param LUT_INIT 0000000000001000\n.end\n",
           "4"},
      });
}

TEST(Bench, ReadsGatesLutsAndFlops) {
  const std::string pins = "# made up\nINPUT(p)\ninput ( q )\nINPUT(r)\nOUTPUT(z)\n";
  for (const auto& [gates, start] : std::initializer_list<Case>{
           {"z = NOR(t, r)\nt = xor(p, q)", "09"},
           {"z = MUX(p, q, r)", "d8"},
           {"z = LUT 0x2 ( q, t )\nt = BUFF(r)", "0c"},
           {"z = vdd", "ff"},
           {"z = DFF(t)\nt = AND(z, p)", "ff00 aa00"},
           {"z = NOT(p, q)", "in:6: 'not' takes 1 input, not 2"},
           {"z = MAJ(p, q, r)", "in:6: unknown gate 'maj'"},
           {"z = AND(p, q", "in:6: the line does not end"},
       }) {
    EXPECT_TRUE(machine(bench, pins + gates).starts_with(start)) << machine(bench, pins + gates);
  }
  EXPECT_EQ(circuit_of(bench, pins + "z = DFF(p)").latches()[0].initial, Circuit::Initial::zero);
}

TEST(Cells, AreFactoredWhereEachPinCanBeReadOnce) {
  const Folder folder;
  const ReadOptions options{.libraries = {folder.file("gates",
                                                      "GATE aoi 1 O=!a*!c+!b*!c;\n"
                                                      "GATE maj 1 O=a*b+a*c+b*c;\n"
                                                      "GATE idle 1 O=a*b*c+a*b*!c;")}};
  const auto one = [](const char* cell) {
    return module_of(concat(cell, " u (.a(p), .b(q), .c(r), .O(z));"));
  };
  EXPECT_EQ(circuit_of(verilog, one("aoi"), options).gates(), 2U);
  EXPECT_EQ(machine(verilog, one("aoi"), options), tables_of("!(x0 & x1 | x2)", 3));
  EXPECT_EQ(machine(verilog, one("maj"), options), tables_of("x0 & x1 | x2 & (x0 | x1)", 3));
  EXPECT_EQ(machine(verilog, one("idle"), options), tables_of("x0 & x1", 3));
}

TEST(Flops, FoldTheirControlsIntoTheNextState) {
  const Folder folder;
  const ReadOptions options{
      .libraries = {
          folder.file("gates", "GATE nor2 1 O=!(a+b);"),
          folder.file("flops",
                      "library (l) { cell (RFF) { ff (S, SN) { next_state : D; clocked_on : CK;\n"
                      "clear : \"!RN\"; } pin (D, CK, RN) { direction : input; } pg_pin (VDD) { }\n"
                      "pin (Q) { direction : output; function : S; }\n"
                      "pin (QN) { direction : output; function : SN; } } }")}};
  // The sources are the clock p, then q and r, and then the state.
  for (const auto& [body, formulas] : std::initializer_list<Case>{
           {"\\$_DFFE_PN_ u (.C(p), .E(q), .D(r), .Q(z));", "x3; x1 ? x3 : x2"},
           {"always @(posedge p) if (!q) z <= r;", "x3; x1 ? x3 : x2"},
           {"\\$_SDFF_PP1_ u (.C(p), .R(q), .D(r), .Q(z));", "x3; x1 | x2"},
           {"\\$_DFF_PN0_ u (.C(p), .R(q), .D(r), .Q(z));", "x3; x1 & x2"},
           {"always @(posedge p or negedge q) if (q == 0) z <= 0; else z <= r;", "x3; x1 & x2"},
           {"RFF u (.CK(p), .RN(q), .D(r), .Q(z), .VDD(1'b1));", "x3; x1 & x2"},
           {"RFF u (.CK(p), .RN(1), .D(t), .QN(z)); nor2 g (.a(q), .b(z), .O(t));",
            "!x3; !x1 & x3"},
       }) {
    EXPECT_EQ(machine(verilog, module_of(body), options), tables_of(formulas, 4)) << body;
  }
  EXPECT_EQ(machine(blif, ".inputs p q\n.outputs z\n.gate nor2 a=p b=q O=z\n.end\n", options), "1");
}

TEST(Flops, KeepTheirNamesClockAndInitialValues) {
  using enum Circuit::Initial;
  const Circuit circuit = circuit_of(
      verilog,
      module_of("(* init = 2'bx1 *) wire [1:0] v; reg s = 0; assign v = {z, t}; not (n, p);\n"
                "\\$_DFF_N_ u (.C(p), .D(q), .Q(t)), w (.C(p), .D(r), .Q(z));\n"
                "always @(posedge n) s <= t;"));
  EXPECT_EQ(circuit.clock, !circuit.inputs()[0].signal);
  EXPECT_EQ(circuit.source_names(), (Names{"p", "q", "r", "s", "t", "z"}));
  const auto initial_values = [](const Circuit& made) {
    std::vector<Circuit::Initial> values;
    for (const Circuit::Latch& latch : made.latches()) values.push_back(latch.initial);
    return values;
  };
  const std::vector expected = {zero, one, unknown};
  EXPECT_EQ(initial_values(circuit), expected);
  EXPECT_EQ(initial_values(circuit_of(aiger, "aag 3 0 3 0 0\n2 4\n4 6 1\n6 2 6\n")), expected);
  const Circuit outside = circuit_of(blif,
                                     ".outputs c\n.clock k\n.latch c a re k 0\n"
                                     ".latch a b re k 1\n.latch b c re k\n.end\n");
  EXPECT_EQ(initial_values(outside), expected);
  EXPECT_FALSE(outside.clock);
}

TEST(Nets, MayFloatOrLieOnALoop) {
  for (const char* body :
       {"assign z = q ? p : 1'bz;", "bufif1 (z, p, q);", "\\$_TBUF_ u (.E(q), .A(p), .Y(z));"}) {
    const Circuit circuit = circuit_of(verilog, module_of(body));
    EXPECT_EQ(circuit.outputs()[0].floating, !circuit.inputs()[1].signal) << body;
  }
  Circuit ring = circuit_of(verilog, module_of("and (z, p, t);\nnot (t, z);"));
  ASSERT_EQ(ring.latches().size(), 1U);
  const Circuit::Latch cut = ring.latches()[0];
  EXPECT_EQ(cut.kind, Circuit::Control::Kind::loop);
  EXPECT_EQ(cut.name, "z");
  EXPECT_EQ(cut.next, ring.both(ring.inputs()[0].signal, !cut.state));
}

TEST(Flops, KeepTheirOwnClocksAndGates) {
  Circuit circuit =
      circuit_of(verilog, module_of("always @(posedge p) t <= r;\nalways @(negedge p) s <= t;\n"
                                    "and (k, p, q); always @(posedge k) u <= s;\n"
                                    "\\$_DLATCH_N_ l (.E(q), .D(u), .Q(z));"));
  const Signal p = circuit.inputs()[0].signal;
  const Signal q = circuit.inputs()[1].signal;
  const std::vector<Circuit::Control> controls(circuit.latches().begin(), circuit.latches().end());
  EXPECT_EQ(controls,
            (std::vector<Circuit::Control>{{p}, {!p}, {circuit.both(p, q)}, {Signal(), !q}}));
  EXPECT_FALSE(circuit.clock);
  const Circuit outside =
      circuit_of(blif, ".outputs z\n.clock a b\n.latch z y re a\n.latch y z al b\n.end\n");
  EXPECT_EQ(outside.source_names(), (Names{"a", "b", "y", "z"}));
  EXPECT_EQ(outside.latches()[1].force, !outside.inputs()[1].signal);
  EXPECT_EQ(machine(blif, ".inputs p k\n.outputs z\n.latch p z as k\n.end\n"),
            "in:3: a latch without a gate cannot be modelled");
}

}  // namespace
}  // namespace boolmatch::reading_test
