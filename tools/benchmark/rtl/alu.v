// A 32-bit ALU. Each mode pin that MODES turns on must be 0 for the plain behaviour.
module alu (
`ifdef MODES
    input [`MODES-1:0] mode,
`endif
    input [31:0] a, b,
    input [2:0] op,
    output [31:0] y,
    output zero, carry
);
`ifndef MODES
  wire mode = 0;
`endif
  wire [3:0] m = mode;
  wire [31:0] x = m[1] ? {b[15:0], b[31:16]} : b;
  wire [32:0] total = {1'b0, a} + {1'b0, op[0] ? ~x : x} + (op[0] | m[2]);
  reg [31:0] result;
  always @* case (op)
    0, 1: result = total[31:0];
    2: result = a & x;
    3: result = a | x;
    4: result = a ^ x;
    5: result = a << x[4:0];
    6: result = a >> x[4:0];
    7: result = $signed(a) < $signed(x);
  endcase
  assign y = m[0] ? a : result;
  assign zero = result == 0 && !m[3];
  assign carry = total[32];
endmodule
