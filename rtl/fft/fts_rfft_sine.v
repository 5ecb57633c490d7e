// |sin(2 pi angle / TURN)| with FRAC_BITS fraction bits, from a quarter wave computed at elaboration. Latency 3.
// Where it rounds to 1, `one` is high and magnitude is all ones.

`timescale 1ns / 1ps
`default_nettype none

module fts_rfft_sine #(
    parameter integer TURN      = 64,  // a power of two, from 8
    parameter integer FRAC_BITS = 17   // up to 31
) (
    input  wire clk,
    input  wire enable,
    input  wire [$clog2(TURN)-2:0] angle,  // within half a turn
    output reg  one,
    output reg  [FRAC_BITS-1:0] magnitude
);
  localparam integer DEPTH = TURN / 4;
  localparam integer ADDRESS_BITS = $clog2(DEPTH);
  localparam integer FIRST_ONE = $rtoi($asin(1.0 - 0.5 ** (FRAC_BITS + 1)) / 6.283185307179586 * TURN) + 1;

  reg [FRAC_BITS:0] quarter[0:DEPTH-1];

  // Yosys takes quadratic time over one long initial loop, and over calls of a function that could trim the width.
  localparam integer BLOCK = DEPTH < 128 ? DEPTH : 128;
  genvar first;
  generate
    for (first = 0; first < DEPTH; first = first + BLOCK) begin : g_block
      integer i;
      // verilator lint_off WIDTH
      initial
        for (i = first; i < first + BLOCK; i = i + 1)
          quarter[i] = i < FIRST_ONE ? $rtoi($sin(6.283185307179586 * i / TURN) * 2.0 ** FRAC_BITS + 0.5) : -1;
      // verilator lint_on WIDTH
    end
  endgenerate

  reg [ADDRESS_BITS-1:0] address;
  reg [FRAC_BITS:0] word;
  reg [1:0] crest;  // the one angle that the table leaves out
  wire falling = angle[ADDRESS_BITS];

  always @(posedge clk) begin
    if (enable) begin
      address <= falling ? -angle[ADDRESS_BITS-1:0] : angle[ADDRESS_BITS-1:0];
      crest <= {crest[0], angle == DEPTH[ADDRESS_BITS:0]};
      word <= quarter[address];
      {one, magnitude} <= crest[1] ? {(FRAC_BITS + 1) {1'b1}} : word;
    end
  end
endmodule

`default_nettype wire
