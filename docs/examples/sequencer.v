// A small processor with a state machine, a program in a ROM and a register file. Synthesis recodes
// the first, moves a register across the second, and turns the third into flops.
module sequencer(input clk, rst, start, input [7:0] in, output reg [7:0] out, output done);
  localparam IDLE = 0, FETCH = 1, DECODE = 2, EXECUTE = 3, WRITE = 4, HALT = 5;
  reg [2:0] state;
  reg [3:0] pc;
  reg [3:0] address;
  reg [7:0] rom [0:15];
  reg [7:0] file [0:3];
  reg [7:0] a, b, result;
  wire [7:0] word = rom[address];
  wire [1:0] operation = word[7:6], target = word[5:4], left = word[3:2], right = word[1:0];

  integer at;
  initial for (at = 0; at < 16; at = at + 1) rom[at] = at < 4 ? at * 16 : at * at * 29 + 71;

  always @(posedge clk) begin
    address <= pc;
    if (rst) begin
      state <= IDLE;
      pc <= 0;
      out <= 0;
    end else case (state)
      IDLE: if (start) state <= FETCH;
      FETCH: state <= DECODE;
      DECODE: begin
        a <= file[left];
        b <= file[right];
        state <= EXECUTE;
      end
      EXECUTE: begin
        result <= operation == 0 ? in : operation == 1 ? a + b : operation == 2 ? a - b : a ^ b;
        state <= WRITE;
      end
      WRITE: begin
        file[target] <= result;
        out <= result;
        pc <= pc + 1;
        state <= &pc ? HALT : FETCH;
      end
      HALT: if (!start) state <= IDLE;
      default: state <= IDLE;
    endcase
  end
  assign done = state == HALT;
endmodule
