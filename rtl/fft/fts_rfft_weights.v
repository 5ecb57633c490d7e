// The weights that turn a + ib by -2 pi angle / TURN, one part of the result a clock, and negated:
//
//   word   of_a   of_b
//   even   -cos   -sin
//   odd    +sin   -cos
//
// Two's complement holds -1 but not +1. Negated, the commonest factor is exact and every bit is a fraction bit; the
// rare +1 is one LSB short. angle stays for both words. of_a has latency 4, and of_b 5, as b comes a clock after a.

`timescale 1ns / 1ps
`default_nettype none

module fts_rfft_weights #(
    parameter integer TURN = 64,  // a power of two, from 8
    parameter integer BITS = 18
) (
    input  wire clk,
    input  wire enable,
    input  wire [$clog2(TURN)-1:0] angle,
    input  wire odd,
    output reg  [BITS-1:0] of_a,
    output reg  [BITS-1:0] of_b
);
  localparam integer ANGLE_BITS = $clog2(TURN);

  // One table serves both: it gives the cosine with the even word and the sine with the odd one.
  wire [1:0] quadrant = angle[ANGLE_BITS-1-:2];
  wire cos_positive = quadrant[1] == quadrant[0];
  wire [BITS-1:0] now, earlier;  // {one, magnitude}
  wire a_negative, b_negative, late_odd;

  fts_rfft_sine #(.TURN(TURN), .FRAC_BITS(BITS - 1)) sine (
      .clk(clk), .enable(enable), .angle({quadrant[0] ^ !odd, angle[ANGLE_BITS-3:0]}),
      .one(now[BITS-1]), .magnitude(now[BITS-2:0])
  );

  fts_delay #(.BITS(BITS), .LENGTH(2)) cosine (.clk(clk), .enable(enable), .in_data(now), .out_data(earlier));

  fts_delay #(.BITS(1), .LENGTH(3)) a_sign (
      .clk(clk), .enable(enable), .in_data(odd ? quadrant[1] : cos_positive), .out_data(a_negative)
  );

  fts_delay #(.BITS(2), .LENGTH(4)) b_sign (
      .clk(clk), .enable(enable), .in_data({odd, odd ? cos_positive : !quadrant[1]}), .out_data({late_odd, b_negative})
  );

  function [BITS-1:0] with_sign(input negative, input [BITS-1:0] size);
    with_sign = ({1'b0, size[BITS-2:0]} ^ {BITS{negative}}) + {{(BITS - 1) {1'b0}}, negative && !size[BITS-1]};
  endfunction

  always @(posedge clk) begin
    if (enable) begin
      of_a <= with_sign(a_negative, now);
      of_b <= with_sign(b_negative, late_odd ? earlier : now);
    end
  end
endmodule

`default_nettype wire
