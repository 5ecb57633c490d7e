// The laser, smoothed over a fifth of a fringe, less its mean over a fringe taken four times. That mean has a fourfold
// null at the fringe's frequency, so the filter is flat there, and a change of speed moves no crossing.
//
// out_data is centred on the sample LAG enabled clocks back. Its gain is from 1/2 to 1, times 2^FRAC_BITS, and it is
// rounded down, which keeps its sign.

`timescale 1ns / 1ps
`default_nettype none

module fts_resample_laser #(
    parameter integer BITS            = 16,
    parameter integer FRINGE          = 16,
    parameter integer SMOOTHING       = 3,   // odd
    parameter integer FRAC_BITS       = 5,
    parameter integer LAG             = 54,
    parameter integer MULTIPLIER_BITS = 25
) (
    input  wire clk,
    input  wire rst,
    input  wire enable,
    input  wire [BITS-1:0] in_data,
    output wire [BITS+FRAC_BITS:0] out_data
);
  localparam integer ORDER = 4;
  localparam integer LEVEL_GAIN = FRINGE ** ORDER;
  localparam integer LEVEL_BITS = BITS + $clog2(LEVEL_GAIN), SMOOTH_BITS = BITS + $clog2(SMOOTHING);
  localparam integer LEVEL_GAIN_BITS = $clog2(LEVEL_GAIN) + 2, SMOOTHING_BITS = $clog2(SMOOTHING) + 2;
  localparam integer WAVE_BITS = BITS + 1 + $clog2(LEVEL_GAIN * SMOOTHING);
  localparam integer LEVEL_LAG = 2 * ORDER + ORDER * (FRINGE - 1) / 2, SMOOTH_LAG = 2 + SMOOTHING / 2;
  localparam integer MULTIPLY_LATENCY = 4, SUBTRACT_LATENCY = 1;

  wire [LEVEL_BITS-1:0] level;
  wire [SMOOTH_BITS-1:0] smooth, late_smooth;
  wire [LEVEL_BITS+SMOOTHING_BITS-1:0] scaled_level, scaled_smooth;
  reg [WAVE_BITS-1:0] wave;
  wire unused = &{scaled_level, scaled_smooth, wave};

  fts_resample_boxcars #(.BITS(BITS), .LENGTH(FRINGE), .ORDER(ORDER)) mean (
      .clk(clk), .rst(rst), .enable(enable), .in_data(in_data), .out_data(level)
  );

  fts_multiply_constant #(.A_BITS(LEVEL_BITS), .B_BITS(SMOOTHING_BITS), .B(SMOOTHING)) scale_level (
      .clk(clk), .enable(enable), .a(level), .product(scaled_level)
  );

  fts_resample_boxcars #(.BITS(BITS), .LENGTH(SMOOTHING), .ORDER(1)) smoothing (
      .clk(clk), .rst(rst), .enable(enable), .in_data(in_data), .out_data(smooth)
  );

  fts_ring_delay #(.BITS(SMOOTH_BITS), .LENGTH(LEVEL_LAG - SMOOTH_LAG)) to_level (
      .clk(clk), .rst(rst), .enable(enable), .in_data(smooth), .out_data(late_smooth)
  );

  fts_multiply_gain #(
      .A_BITS(SMOOTH_BITS), .B_BITS(LEVEL_GAIN_BITS), .B(LEVEL_GAIN), .MULTIPLIER_BITS(MULTIPLIER_BITS)
  ) scale_smooth (
      .clk(clk), .enable(enable), .a(late_smooth), .product(scaled_smooth)
  );

  always @(posedge clk) if (enable) wave <= scaled_smooth[WAVE_BITS-1:0] - scaled_level[WAVE_BITS-1:0];

  fts_ring_delay #(
      .BITS(BITS + 1 + FRAC_BITS), .LENGTH(LAG - LEVEL_LAG - MULTIPLY_LATENCY - SUBTRACT_LATENCY)
  ) to_lag (
      .clk(clk), .rst(rst), .enable(enable), .in_data(wave[WAVE_BITS-1-:BITS+1+FRAC_BITS]), .out_data(out_data)
  );
endmodule

`default_nettype wire
