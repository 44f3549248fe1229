// Eight tags against one key. The mode pins force hits, mask the key's halves and invert it.
module comparators (
`ifdef MODES
    input [`MODES-1:0] mode,
`endif
    input [23:0] key,
    input [8*24-1:0] tags,
    input [7:0] valid,
    output [7:0] hit,
    output any
);
`ifndef MODES
  wire mode = 0;
`endif
  wire [3:0] m = mode;
  wire [23:0] sought = key ^ {24{m[3]}};
  wire [23:0] counted = ~{{12{m[2]}}, {12{m[1]}}};
  genvar i;
  for (i = 0; i < 8; i = i + 1)
    assign hit[i] = valid[i] && (m[0] || ((tags[24*i+:24] ^ sought) & counted) == 0);
  assign any = |hit;
endmodule
