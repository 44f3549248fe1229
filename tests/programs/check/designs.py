"""A library, a black box, and short ways to write a design."""
LIBRARY = """library (parts) {
  cell (GATE) { clock_gating_integrated_cell : latch_posedge;
    statetable ("CK E", "M") { table : "L L/H : - : L/H, H - : - : N"; }
    pin (CK E) { direction : input; } pin (M) { direction : internal; internal_node : M; }
    pin (G) { direction : output; state_function : "CK * M"; } }
  cell (GATEN) { latch (S, SN) { data_in : E; enable : CK; }
    pin (CK E) { direction : input; } pin (G) { direction : output; function : "CK + SN"; } }
  cell (TABLEFF) {
    statetable ("D CK RN", "S") { table : "- - L : - : L, H/L R H : - : H/L, - ~R H : - : N"; }
    pin (D CK RN) { direction : input; } pin (Q) { direction : output; internal_node : S; } }
  cell (SCAN) { ff (S, SN) { next_state : "SE SI + SE' D"; clocked_on : CK; }
    pin (D SI SE CK) { direction : input; } pin (Q) { direction : output; function : S; } }
  cell (LATCHN) { latch (S, SN) { data_in : D; enable : "!GN"; }
    pin (D GN) { direction : input; } pin (QN) { direction : output; function : SN; } }
  cell (SR) { latch (S, SN) { clear : R; preset : T; clear_preset_var1 : L; clear_preset_var2 : H; }
    pin (R T) { direction : input; } pin (Q) { direction : output; function : S; } }
  cell (TRI) { pin (A EN) { direction : input; }
    pin (Z) { direction : output; function : A; three_state : "!EN"; } }
  cell (NAND) { pin (A B) { direction : input; }
    pin (Y) { direction : output; function : "!(A B)"; } }
  cell (NOR) { pin (A B) { direction : input; }
    pin (Y) { direction : output; function : "!(A+B)"; } }
  cell (ROM) { pin (A B) { direction : input; } pin (Y) { direction : output; } }
}"""
BOX = "(* blackbox *) module store(input a, b, output q); parameter SIZE = 1; endmodule\n"


def module(body, ports="input c, k, e, a, b, output y"):
    return f"module top({ports});\n" + body.replace("; ", ";\n") + "\nendmodule\n"


def flop(edge, statement, name="q", start=""):
    return f"reg {name}{start}; always @({edge}) {statement}; assign y = {name};"
