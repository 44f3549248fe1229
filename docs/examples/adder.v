// A 32-bit ripple-carry adder. netlist.blif is the same logic after synthesis by Yosys, with its pins
// renamed and reordered, and some of them inverted.
module full_adder (input a, input b, input cin, output s, output cout);
  assign s = a ^ b ^ cin;
  assign cout = (a & b) | (cin & (a | b));
endmodule

module adder8 (input [7:0] a, input [7:0] b, input cin, output [7:0] s, output cout);
  wire [7:1] c;
  full_adder bit0 (a[0], b[0], cin, s[0], c[1]);
  full_adder bit1 (a[1], b[1], c[1], s[1], c[2]);
  full_adder bit2 (a[2], b[2], c[2], s[2], c[3]);
  full_adder bit3 (a[3], b[3], c[3], s[3], c[4]);
  full_adder bit4 (a[4], b[4], c[4], s[4], c[5]);
  full_adder bit5 (a[5], b[5], c[5], s[5], c[6]);
  full_adder bit6 (a[6], b[6], c[6], s[6], c[7]);
  full_adder bit7 (a[7], b[7], c[7], s[7], cout);
endmodule

module adder (input [31:0] a, input [31:0] b, input cin, output [31:0] s, output cout);
  wire [3:1] c;
  adder8 byte0 (a[7:0], b[7:0], cin, s[7:0], c[1]);
  adder8 byte1 (a[15:8], b[15:8], c[1], s[15:8], c[2]);
  adder8 byte2 (a[23:16], b[23:16], c[2], s[23:16], c[3]);
  adder8 byte3 (a[31:24], b[31:24], c[3], s[31:24], cout);
endmodule
