// Models of the cells in cells.lib and of some of Yosys's, for Icarus. With #0, a level is read
// only once the gates have settled.
`define STATE reg IQ; assign Q = IQ;
`define FLOP(clock, reset, preset, data) `STATE \
  always @(posedge clock) if (!(reset) && !(preset)) IQ <= data; \
  always @(reset, preset) #0 if (reset) IQ <= 0; else if (preset) IQ <= 1;
`define LATCH(open, reset, preset) `STATE \
  always @* #0 if (reset) IQ <= 0; else if (preset) IQ <= 1; else if (open) IQ <= D;

module FLOP(input CK, D, RN, S, output Q); `FLOP(CK, !RN, S, D) endmodule
module SCANFLOP(input CK, D, SE, SI, output Q); `FLOP(CK, 0, 0, SE ? SI : D) endmodule
module LATCH(input CK, D, RN, S, output Q); `LATCH(CK, !RN, S) endmodule
module GATE(input CK, E, output GCK);
  reg IQ;
  always @* #0 if (!CK) IQ <= E;
  assign GCK = CK & IQ;
endmodule
module TBUF(input A, EN, output Z); bufif1 (Z, A, EN); endmodule

module \$_DFF_P_ (input C, D, output Q); `FLOP(C, 0, 0, D) endmodule
module \$_DFF_N_ (input C, D, output Q); `FLOP(!C, 0, 0, D) endmodule
module \$_DFFSR_PPP_ (input C, D, R, S, output Q); `FLOP(C, R, S, D) endmodule
module \$_DLATCH_P_ (input E, D, output Q); `LATCH(E, 0, 0) endmodule
module \$_DLATCH_N_ (input E, D, output Q); `LATCH(!E, 0, 0) endmodule
module \$_DLATCHSR_PPP_ (input E, D, R, S, output Q); `LATCH(E, R, S) endmodule
