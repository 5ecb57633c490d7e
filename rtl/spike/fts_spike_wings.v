// Detector module 2: finds spikes outside the central fringe, with a shorter filter that reaches a row's very ends.
//
//   residual[n] = sum over k of w[k] * (x[n + k] - x[n]), for the k up to +-TAPS / 2 that stay in the row
//   mark[n]     = |residual[n]| > limit[n] (see fts_spike_threshold)
//
// The filter table is [distance from the row's nearer end, up to TAPS / 2][towards that end, away from it][|k| - 1],
// in the formats of fts_spike_centre. On beats with in_centre, that module's marks and limit pass instead, and its
// residual stands in when the noise is measured. Without it, tie in_centre and its other outputs to 0.
// LANES samples per clock. For 9 taps and rows of 384 samples or more, the latency is 420 at one lane.

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_wings #(
    parameter integer BITS        = 16,
    parameter integer SAMPLES     = 256,  // in a row
    parameter integer LANES       = 1,    // samples in a beat, the first lowest
    parameter integer TAPS        = 9,
    parameter         COEF_PREFIX = "",   // of tables 3 and 4: wing_filter and wing_threshold
    parameter integer PARITY      = 0
) (
    input  wire clk,
    input  wire rst,
    input  wire coef_write,
    input  wire [27:0] coef_address,
    input  wire [31:0] coef_data,
    input  wire in_valid,
    output wire in_ready,
    input  wire in_soi,
    input  wire in_eoi,
    input  wire in_sop,
    input  wire in_eop,
    input  wire [7:0] in_flags,
    input  wire [LANES*BITS-1:0] in_data,
    input  wire [LANES-1:0] in_marks,
    input  wire [LANES*(BITS+3)-1:0] in_centre_residual,
    input  wire [BITS+1:0] in_limit,
    input  wire in_centre,
    output wire out_valid,
    input  wire out_ready,
    output wire out_soi,
    output wire out_eoi,
    output wire out_sop,
    output wire out_eop,
    output wire [7:0] out_flags,
    output wire [LANES*BITS-1:0] out_data,
    output wire [LANES-1:0] out_marks,
    output wire [LANES*(BITS+3)-1:0] out_centre_residual,
    output wire [LANES*(BITS+3)-1:0] out_wing_residual,
    output wire [BITS+1:0] out_limit,
    output wire out_centre
);
  localparam integer BEATS = SAMPLES / LANES;
  localparam integer RESIDUAL_BITS = BITS + 3;
  localparam integer RESIDUALS = LANES * RESIDUAL_BITS;
  localparam integer IN_BITS = LANES * (BITS + 1) + RESIDUALS + BITS + 3;
  localparam integer REACH = TAPS / 2;
  localparam integer WORDS = (REACH + 1) * 2 * REACH;
  localparam integer AHEAD = (REACH + LANES - 1) / LANES;
  localparam integer BLOCK = SAMPLES >= 384 ? 128 : 2 ** ($clog2(SAMPLES / 3 + 1) - 1);
  localparam integer FILTERED = AHEAD + 7 + $clog2(2 * REACH);
  localparam integer JUDGED = FILTERED + 1 + 3 * BLOCK / LANES + 17;  // the stage of the limit
  localparam [WORDS*18-1:0] MINUS_HALF = 262144 - 8192;
  localparam [WORDS*18-1:0] SECOND_DIFFERENCE = (MINUS_HALF << 18 * REACH | MINUS_HALF) << 18 * (WORDS - 2 * REACH);

  generate
    if (TAPS < 3 || TAPS > 13 || TAPS % 2 == 0) begin : g_check_taps
      fts_spike_wings_needs_TAPS_odd_from_3_to_13 error ();
    end
  endgenerate

  fts_spike_limits #(.BITS(BITS), .SAMPLES(SAMPLES), .LANES(LANES)) limits ();

  wire enable, first, unused_direction, filter_error, threshold_error, centre, filtered_centre, late_centre;
  wire [$clog2(BEATS)-1:0] index;
  wire [LANES*BITS-1:0] data, late_data;
  wire [LANES-1:0] given_marks, late_marks;
  wire [RESIDUALS-1:0] centre_residual, filtered_centre_residual, late_centre_residual, residual, late_residual;
  wire [BITS+1:0] given_limit, late_limit, limit;
  wire [WORDS*18-1:0] weights;
  wire [(LANES+2*REACH)*BITS-1:0] span;
  wire [LANES+2*REACH-1:0] present;
  reg [RESIDUALS-1:0] noise;
  reg [LANES-1:0] marks;
  reg [IN_BITS+RESIDUALS-LANES-1:0] rest;

  fts_spike_stream #(.IN_BITS(IN_BITS), .OUT_BITS(IN_BITS + RESIDUALS), .BEATS(BEATS), .LATENCY(JUDGED + 1)) stream (
      .clk(clk), .rst(rst), .in_data({in_marks, in_data, in_centre_residual, in_limit, in_centre}),
      .enable(enable), .data({given_marks, data, centre_residual, given_limit, centre}),
      .first(first), .index(index), .direction(unused_direction),
      .result({marks, rest}), .raised({2'd0, filter_error || threshold_error, 5'd0}),
      .out_data({out_marks, out_data, out_centre_residual, out_wing_residual, out_limit, out_centre}),
      .in_valid(in_valid), .in_ready(in_ready), .in_flags(in_flags),
      .in_soi(in_soi), .in_eoi(in_eoi), .in_sop(in_sop), .in_eop(in_eop),
      .out_valid(out_valid), .out_ready(out_ready), .out_flags(out_flags),
      .out_soi(out_soi), .out_eoi(out_eoi), .out_sop(out_sop), .out_eop(out_eop)
  );

  fts_settings #(
      .NUMBER(3), .NAME("wing_filter"), .BITS(18), .COUNT(WORDS), .FILL(SECOND_DIFFERENCE),
      .COEF_PREFIX(COEF_PREFIX), .PARITY(PARITY)
  ) filter (
      .clk(clk),
      .coef_write(coef_write), .coef_address(coef_address), .coef_data(coef_data),
      .values(weights), .error(filter_error)
  );

  fts_spike_window #(.BITS(BITS), .LANES(LANES), .REACH(REACH)) window (
      .clk(clk), .enable(enable), .in_data(data), .span(span)
  );

  fts_spike_present #(.LANES(LANES), .REACH(REACH), .LATENCY(AHEAD + 1)) row (
      .clk(clk), .enable(enable), .first(first), .present(present)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [RESIDUAL_BITS-1:0] late = late_residual[lane*RESIDUAL_BITS+:RESIDUAL_BITS];
      wire [BITS+1:0] size = late[BITS+1:0] ^ {(BITS + 2) {late[BITS+2]}};

      fts_spike_wing_filter #(.BITS(BITS), .REACH(REACH)) taps (
          .clk(clk), .enable(enable), .weights(weights), .samples(span[lane*BITS+:TAPS*BITS]),
          .present(present[lane+:TAPS]), .residual(residual[lane*RESIDUAL_BITS+:RESIDUAL_BITS])
      );

      always @(posedge clk) if (enable) marks[lane] <= late_centre ? late_marks[lane] : size > limit;
    end
  endgenerate

  always @(posedge clk) begin
    if (enable) begin
      // This short filter lets the burst through, which would pass for noise.
      noise <= filtered_centre ? filtered_centre_residual : residual;
      rest  <= {late_data, late_centre_residual, late_residual, late_centre ? late_limit : limit, late_centre};
    end
  end

  fts_spike_threshold #(
      .BITS(BITS), .SAMPLES(SAMPLES), .LANES(LANES), .BLOCK(BLOCK), .RESIDUAL_STAGE(FILTERED + 1), .LATENCY(JUDGED),
      .NUMBER(4), .NAME("wing_threshold"), .COEF_PREFIX(COEF_PREFIX), .PARITY(PARITY)
  ) threshold (
      .clk(clk), .rst(rst), .enable(enable),
      .coef_write(coef_write), .coef_address(coef_address), .coef_data(coef_data),
      .first(first), .index(index), .data(data), .residual(noise), .limit(limit), .error(threshold_error)
  );

  fts_spike_line #(.BITS(LANES * (BITS + 1) + BITS + 2), .LENGTH(JUDGED)) data_line (
      .clk(clk), .rst(rst), .enable(enable),
      .in_data({given_marks, data, given_limit}), .out_data({late_marks, late_data, late_limit})
  );

  fts_spike_line #(.BITS(RESIDUALS + 1), .LENGTH(FILTERED)) centre_line (
      .clk(clk), .rst(rst), .enable(enable),
      .in_data({centre, centre_residual}), .out_data({filtered_centre, filtered_centre_residual})
  );

  fts_spike_line #(.BITS(2 * RESIDUALS + 1), .LENGTH(JUDGED - FILTERED)) residual_line (
      .clk(clk), .rst(rst), .enable(enable),
      .in_data({filtered_centre, filtered_centre_residual, residual}),
      .out_data({late_centre, late_centre_residual, late_residual})
  );
endmodule

`default_nettype wire
