// The fixed parts of what Yosys is told.
#pragma once

#include <string_view>

namespace boolmatch::formats::rtl::scripts {

// Yosys's own divider gives a number for a division by zero.
inline constexpr std::string_view division_rule = R"(read_verilog <<END
(* techmap_celltype = "$div $mod" *)
module division #(parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1,
    _TECHMAP_CELLTYPE_ = "") (input [A_WIDTH-1:0] A, input [B_WIDTH-1:0] B, output [Y_WIDTH-1:0] Y);
  wire [Y_WIDTH-1:0] y;
  if (_TECHMAP_CELLTYPE_ == "$div") begin
    if (A_SIGNED) assign y = $signed(A) / $signed(B); else assign y = A / B;
  end else begin
    if (A_SIGNED) assign y = $signed(A) % $signed(B); else assign y = A % B;
  end
  assign Y = |B ? y : {Y_WIDTH{1'bx}};
endmodule
END
design -stash division
)";

// The rest of `proc`, `memory_map`, the rules for shifts and any `opt` would give values to x or
// lose the direction of assignments, so the reader of RTLIL does their work.
inline constexpr std::string_view processes = R"(
attrmap -remove full_case -remove parallel_case
proc_clean; proc_rmdead; proc_prune; proc_init; proc_arst
)";

// A multiplier's parts are not among the cells that were selected, so they need a second round.
inline constexpr std::string_view operators = R"(
tribuf
opt_expr -keepdc t:$pow
techmap -max_iter 1 -map %division t:$div t:$mod
techmap t:$mux t:$sh* t:$ssh* t:$eqx t:$nex %% %n
techmap t:$mux t:$sh* t:$ssh* t:$eqx t:$nex %% %n
)";

// Older versions, such as 0.23, write the constant z as x. This shows whether one does.
inline constexpr std::string_view z_probe = R"(read_rtlil <<END
module $probe
  wire \y
  connect \y 1'z
end
END
)";

// For those, each z is first made the output of a tri-state buffer that is off.
inline constexpr std::string_view z_rules = R"(read_verilog -icells <<END
(* techmap_celltype = "$pmux" *)
module chain #(parameter WIDTH = 1, S_WIDTH = 1) (input [WIDTH-1:0] A,
    input [WIDTH*S_WIDTH-1:0] B, input [S_WIDTH-1:0] S, output [WIDTH-1:0] Y);
  wire [WIDTH*(S_WIDTH+1)-1:0] y;
  assign y[0 +: WIDTH] = A, Y = y[WIDTH*S_WIDTH +: WIDTH];
  genvar i;
  for (i = 0; i < S_WIDTH; i = i + 1)
    assign y[WIDTH*(i+1) +: WIDTH] = S[i] ? B[WIDTH*i +: WIDTH] : y[WIDTH*i +: WIDTH];
endmodule
(* techmap_celltype = "$_MUX_" *)
module choice (input A, B, S, output Y);
  wire a, b;
  \$_BUF_ first (.A(A), .Y(a)), second (.A(B), .Y(b));
  \$mux #(.WIDTH(1)) choose (.A(a), .B(b), .S(S), .Y(Y));
endmodule
(* techmap_celltype = "$_BUF_" *)
module copy #(parameter _TECHMAP_CONSTVAL_A_ = 0) (input A, output Y);
  if (_TECHMAP_CONSTVAL_A_ === 1'bz) \$_TBUF_ off (.A(1'b0), .E(1'b0), .Y(Y));
  else assign Y = A;
endmodule
END
design -stash z
)";
inline constexpr std::string_view z_lowering = R"(
proc_mux
insbuf
techmap -map %z t:$pmux
simplemap t:$mux
techmap -map %z t:$_MUX_ t:$_BUF_
)";

}  // namespace boolmatch::formats::rtl::scripts
