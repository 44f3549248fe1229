// Sixteen registers of 16 bits, with two read ports. The mode pins scan, forward the written word,
// protect all registers and invert the second port.
module registers (
`ifdef MODES
    input [`MODES-1:0] mode,
`endif
    input clk, write,
    input [3:0] to, from_a, from_b,
    input [15:0] data,
    output [15:0] a, b
);
`ifndef MODES
  wire mode = 0;
`endif
  wire [3:0] m = mode;
  reg [255:0] words;
  integer i;
  always @(posedge clk)
    if (m[0]) words <= {words[254:0], data[0]};
    else for (i = 0; i < 16; i = i + 1) if (write && !m[2] && to == i) words[16*i+:16] <= data;
  assign a = m[1] ? data : words[{from_a, 4'b0}+:16];
  assign b = words[{from_b, 4'b0}+:16] ^ {16{m[3]}};
endmodule
