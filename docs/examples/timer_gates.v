// The timer in Yosys's cells, with a clock gate. Its flops have lost their names, and one is inverted.
module timer (input clk, rst_n, run, output done);
  wire held, gclk, r0, r1, r2, d0, d1, d2, carry;
  \$_DLATCH_N_ u1 (.E(clk), .D(run), .Q(held));
  \$_AND_ u2 (.A(clk), .B(held), .Y(gclk));
  \$_NOT_ u3 (.A(r0), .Y(d0));
  \$_XOR_ u4 (.A(r1), .B(r0), .Y(d1));
  \$_AND_ u5 (.A(r1), .B(r0), .Y(carry));
  \$_XOR_ u6 (.A(r2), .B(carry), .Y(d2));
  \$_ANDNOT_ u7 (.A(carry), .B(r2), .Y(done));
  \$_DFF_PN0_ u8 (.C(gclk), .R(rst_n), .D(d0), .Q(r0));
  \$_DFF_PN0_ u9 (.C(gclk), .R(rst_n), .D(d1), .Q(r1));
  \$_DFF_PN1_ u10 (.C(gclk), .R(rst_n), .D(d2), .Q(r2));
endmodule
