// CRC-32 over 32 bits a clock. The mode pins scan, bypass the data, mirror it and hold the state.
module crc32 (
`ifdef MODES
    input [`MODES-1:0] mode,
`endif
    input clk, start, valid,
    input [31:0] data,
    output [31:0] crc
);
`ifndef MODES
  wire mode = 0;
`endif
  wire [3:0] m = mode;
  reg [31:0] state, next;
  integer i;
  always @* begin
    next = state;
    for (i = 0; i < 32; i = i + 1)
      next = next >> 1 ^ (next[0] ^ (m[2] ? data[31-i] : data[i]) ? 32'hedb88320 : 0);
  end
  always @(posedge clk)
    if (m[0]) state <= {state[30:0], data[0]};
    else if (start) state <= ~0;
    else if (valid && !m[3]) state <= next;
  assign crc = m[1] ? data : ~state;
endmodule
