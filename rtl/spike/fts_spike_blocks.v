// Cuts each row into blocks of BLOCK beats. The last one also takes what is left over. Latency 2.

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_blocks #(
    parameter integer BEATS = 256,  // in a row
    parameter integer BLOCK = 32    // a power of two, from 4 to BEATS
) (
    input  wire clk,
    input  wire enable,
    input  wire first,
    output reg  starts,
    output reg  ends,
    output reg  [$clog2(BLOCK):0] place  // differs for every beat of a block
);
  localparam integer INDEX_BITS = $clog2(BEATS + 1);
  localparam integer PHASE_BITS = $clog2(BLOCK);
  localparam integer LAST = BEATS - 1;
  localparam integer WHOLE = BEATS - BEATS % BLOCK;

  reg [INDEX_BITS-1:0] index;
  wire in_last_block = index[INDEX_BITS-1:PHASE_BITS] + 1'b1 == WHOLE[INDEX_BITS-1:PHASE_BITS];

  always @(posedge clk) begin
    if (enable) begin
      index  <= first ? {INDEX_BITS{1'b0}} : index + 1'b1;
      starts <= ~|index[PHASE_BITS-1:0] && index != WHOLE[INDEX_BITS-1:0];
      ends   <= index == LAST[INDEX_BITS-1:0] || &index[PHASE_BITS-1:0] && !in_last_block;
      place  <= index[PHASE_BITS:0];
    end
  end
endmodule

`default_nettype wire
