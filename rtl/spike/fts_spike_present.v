// Which words of an fts_spike_window's span lie in the same row as its middle beat, the one at stage LATENCY.
// LATENCY must be more than the window's own.

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_present #(
    parameter integer LANES   = 1,
    parameter integer REACH   = 6,
    parameter integer LATENCY = 7
) (
    input  wire clk,
    input  wire enable,
    input  wire first,  // of its row, at stage 0
    output wire [LANES+2*REACH-1:0] present
);
  localparam integer AHEAD = (REACH + LANES - 1) / LANES;
  localparam integer STAGES = LATENCY + AHEAD - 1;

  reg  [STAGES-1:0] history;
  wire [  STAGES:0] first_at = {history, first};  // by stage
  wire unused = first_at[STAGES];

  always @(posedge clk) if (enable) history <= first_at[STAGES-1:0];

  assign present[REACH+:LANES] = {LANES{1'b1}};

  genvar k;
  generate
    for (k = 1; k <= REACH; k = k + 1) begin : g_distance
      localparam integer BEATS = (k + LANES - 1) / LANES;
      reg earlier, later;

      always @(posedge clk) begin
        if (enable) begin
          earlier <= ~|first_at[LATENCY-1+:BEATS];
          later   <= ~|first_at[LATENCY-2-:BEATS];
        end
      end

      assign present[REACH-k] = earlier;
      assign present[REACH+LANES-1+k] = later;
    end
  endgenerate
endmodule

`default_nettype wire
