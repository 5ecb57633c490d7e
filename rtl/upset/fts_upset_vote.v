// A register that no single flipped bit can change: three copies and their majority. It loads on every clock.

`timescale 1ns / 1ps
`default_nettype none

module fts_upset_vote #(
    parameter integer BITS = 1
) (
    input  wire clk,
    input  wire [BITS-1:0] next,
    output wire [BITS-1:0] value
);
  wire [BITS-1:0] a, b, c;

  fts_upset_register #(.BITS(BITS)) first (.clk(clk), .next(next), .value(a));
  fts_upset_register #(.BITS(BITS)) second (.clk(clk), .next(next), .value(b));
  fts_upset_register #(.BITS(BITS)) third (.clk(clk), .next(next), .value(c));

  fts_upset_majority #(.BITS(BITS)) majority (.words({a, b, c}), .value(value));
endmodule

`default_nettype wire
