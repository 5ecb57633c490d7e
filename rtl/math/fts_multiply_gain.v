// The exact signed product a * B for a constant B, in multipliers. Latency 4.
//
// Yosys 0.71 narrows a product whose constant limb begins with equal bits, and then loses its top bit in a DSP48E1. So
// B goes in without its repeated sign bits and its low zeros, which leaves a short one nothing to narrow. A long one
// can have a second limb that begins with zeros, and is hidden from Yosys.

`timescale 1ns / 1ps
`default_nettype none

module fts_multiply_gain #(
    parameter integer A_BITS          = 18,
    parameter integer B_BITS          = 18,
    parameter         B               = 46341,  // two's complement in its low B_BITS bits, which it must have
    parameter integer MULTIPLIER_BITS = 25
) (
    input  wire clk,
    input  wire enable,
    input  wire signed [A_BITS-1:0] a,
    output wire signed [A_BITS+B_BITS-1:0] product
);
  localparam integer MOST_OF_ONE_LIMB = 22;  // in fts_multiply, with its spare bits

  // Below the sign, the place of the lowest or the highest bit with this value; 0 if there is none.
  function integer place(input value, input highest);
    integer i;
    begin
      place = 0;
      for (i = B_BITS - 2; i >= 0; i = i - 1) if (B[i] == value && (place == 0 || !highest)) place = i;
    end
  endfunction

  localparam integer ZEROS = place(1'b1, 1'b0), TOP = place(!B[B_BITS-1], 1'b1);
  localparam integer SHORT_BITS = TOP > ZEROS ? TOP - ZEROS + 2 : 2;

  wire [SHORT_BITS-1:0] factor;
  wire [A_BITS+SHORT_BITS-1:0] short_product;
  wire [A_BITS+SHORT_BITS+B_BITS-1:0] whole = {{B_BITS{short_product[A_BITS+SHORT_BITS-1]}}, short_product} << ZEROS;
  wire unused = &whole;

  generate
    if (SHORT_BITS > MOST_OF_ONE_LIMB) begin : g_long
      fts_opaque #(.BITS(SHORT_BITS)) hide (.in_data(B[ZEROS+:SHORT_BITS]), .out_data(factor));
    end else begin : g_short
      assign factor = B[ZEROS+:SHORT_BITS];
    end
  endgenerate

  fts_multiply #(.A_BITS(A_BITS), .B_BITS(SHORT_BITS), .MULTIPLIER_BITS(MULTIPLIER_BITS)) multiply (
      .clk(clk), .enable(enable), .a(a), .b(factor), .product(short_product)
  );

  assign product = whole[A_BITS+B_BITS-1:0];
endmodule

`default_nettype wire
