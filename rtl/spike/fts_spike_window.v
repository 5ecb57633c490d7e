// A beat's samples with the REACH before and after them, earliest lowest: lane l is word REACH + l of the span.
// Latency ceil(REACH / LANES).

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_window #(
    parameter integer BITS  = 16,
    parameter integer LANES = 1,
    parameter integer REACH = 6
) (
    input  wire clk,
    input  wire enable,
    input  wire [LANES*BITS-1:0] in_data,
    output wire [(LANES+2*REACH)*BITS-1:0] span
);
  localparam integer AHEAD = (REACH + LANES - 1) / LANES;
  localparam integer KEPT = AHEAD * LANES + REACH;

  reg  [KEPT*BITS-1:0] history;
  wire [(KEPT+LANES)*BITS-1:0] all = {in_data, history};

  always @(posedge clk) if (enable) history <= all[LANES*BITS+:KEPT*BITS];

  assign span = all[(LANES+2*REACH)*BITS-1:0];
endmodule

`default_nettype wire
