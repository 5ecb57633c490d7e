// Stops elaboration unless the sizes are ones that all the spike cores can be built for.

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_limits #(
    parameter integer BITS    = 16,
    parameter integer SAMPLES = 256,
    parameter integer LANES   = 1
) ();
  generate
    if (BITS < 8 || BITS > 25) begin : g_check_bits
      fts_spike_needs_BITS_from_8_to_25 error ();
    end
    if (LANES != 1 && LANES != 2 && LANES != 4) begin : g_check_lanes
      fts_spike_needs_LANES_of_1_2_or_4 error ();
    end else if (SAMPLES < 16 || SAMPLES % LANES != 0) begin : g_check_samples
      fts_spike_needs_SAMPLES_of_at_least_16_in_whole_beats error ();
    end
  endgenerate
endmodule

`default_nettype wire
