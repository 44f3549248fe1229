// Counts while `run` is high, and says when it has reached 7.
module timer (input clk, rst_n, run, output done);
  reg [2:0] count;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) count <= 0;
    else if (run) count <= count + 1;
  assign done = count == 7;
endmodule
