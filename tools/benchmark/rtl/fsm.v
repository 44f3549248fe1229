// A packet receiver: a sync byte, a length, that many bytes and their sum. The mode pins scan, accept
// any sum, change the sync byte and silence the outputs.
module fsm (
`ifdef MODES
    input [`MODES-1:0] mode,
`endif
    input clk, reset, strobe,
    input [7:0] octet,
    output busy, payload, good, bad
);
`ifndef MODES
  wire mode = 0;
`endif
  wire [3:0] m = mode;
  localparam IDLE = 0, LENGTH = 1, DATA = 2, CHECK = 3, GOOD = 4, BAD = 5;
  reg [2:0] state;
  reg [7:0] left, total, quiet;
  always @(posedge clk)
    if (m[0]) {state, left, total, quiet} <= {state[1:0], left, total, quiet, strobe};
    else if (reset) {state, quiet} <= 0;
    else if (!strobe) begin
      quiet <= quiet + 1;
      if (&quiet && state != IDLE) state <= BAD;
    end else begin
      quiet <= 0;
      case (state)
        IDLE: if (octet == (m[2] ? 8'h47 : 8'h7e)) state <= LENGTH;
        LENGTH: {state, left, total} <= {octet == 0 ? 3'd3 : 3'd2, octet, 8'd0};
        DATA: {state, left, total} <= {left == 1 ? 3'd3 : 3'd2, left - 8'd1, total + octet};
        CHECK: state <= total == octet || m[1] ? GOOD : BAD;
        default: state <= IDLE;
      endcase
    end
  assign {busy, payload, good, bad} =
      m[3] ? 4'd0 : {state != IDLE, state == DATA && strobe, state == GOOD, state == BAD};
endmodule
