// Each bit as at least two of three words have it. Latency 0.

`timescale 1ns / 1ps
`default_nettype none

module fts_upset_majority #(
    parameter integer BITS = 1
) (
    input  wire [3*BITS-1:0] words,
    output wire [BITS-1:0] value
);
  wire [BITS-1:0] a, b, c;

  assign {a, b, c} = words;
  assign value = a & b | b & c | a & c;
endmodule

`default_nettype wire
