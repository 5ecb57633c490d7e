// Detector module 1: finds spikes in the central fringe, by a symmetric filter that takes the signal's band away.
//
//   residual[n] = x[n] + sum over k of filter[k - 1] * (x[n - k] + x[n + k]), and 0 where that leaves the row
//   mark[n]     = n is in the centre, and |residual[n]| > limit[n] (see fts_spike_threshold)
//
// The filter's words have 18 bits, 14 of them fraction. The residual and the limit have 2 fraction bits. The centre is
// from sample 4 * region[2 * direction] to before 4 * region[2 * direction + 1]. The samples pass unchanged.
// LANES samples per clock. For 13 taps and rows of 384 samples or more, the latency is 420 at one lane.

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_centre #(
    parameter integer BITS        = 16,
    parameter integer SAMPLES     = 256,  // in a row
    parameter integer LANES       = 1,    // samples in a beat, the first lowest
    parameter integer DIRECTIONS  = 1,    // 2: even and odd rows have a centre each
    parameter integer TAPS        = 13,
    parameter         COEF_PREFIX = "",   // of tables 0 to 2: centre_filter, centre_threshold and centre_region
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
    output wire [BITS+1:0] out_limit,
    output wire out_centre  // this beat is in the centre
);
  localparam integer BEATS = SAMPLES / LANES;
  localparam integer INDEX_BITS = $clog2(BEATS);
  localparam integer GROUP_BITS = $clog2(SAMPLES / 4 + 2);
  localparam integer RESIDUAL_BITS = BITS + 3;
  localparam integer TERM_BITS = BITS + 11;
  localparam integer REACH = TAPS / 2;
  localparam integer AHEAD = (REACH + LANES - 1) / LANES;
  localparam integer BLOCK = SAMPLES >= 384 ? 128 : 2 ** ($clog2(SAMPLES / 3 + 1) - 1);
  localparam integer SUMMED = AHEAD + 5 + $clog2(REACH + 1);
  localparam integer JUDGED = SUMMED + 1 + 3 * BLOCK / LANES + 17;  // the stage of the limit
  localparam [REACH*18+17:0] SECOND_DIFFERENCE = {{(REACH * 18) {1'b0}}, -18'd8192};

  generate
    if (DIRECTIONS != 1 && DIRECTIONS != 2) begin : g_check_directions
      fts_spike_centre_needs_DIRECTIONS_of_1_or_2 error ();
    end
    if (TAPS < 3 || TAPS > 31 || TAPS % 2 == 0) begin : g_check_taps
      fts_spike_centre_needs_TAPS_odd_from_3_to_31 error ();
    end
  endgenerate

  fts_spike_limits #(.BITS(BITS), .SAMPLES(SAMPLES), .LANES(LANES)) limits ();

  wire enable, first, direction, filter_error, region_error, threshold_error, late_centre;
  wire [INDEX_BITS-1:0] index;
  wire [LANES*BITS-1:0] data, late_data;
  wire [REACH*18-1:0] weights;
  wire [2*DIRECTIONS*GROUP_BITS-1:0] regions;
  wire [(LANES+2*REACH)*BITS-1:0] span;
  wire [LANES+2*REACH-1:0] present;
  wire [LANES*RESIDUAL_BITS-1:0] late_residual;
  wire [BITS+1:0] limit;
  reg [LANES*RESIDUAL_BITS-1:0] residual;
  reg [LANES-1:0] marks;
  reg [LANES*(BITS+RESIDUAL_BITS)+BITS+2:0] rest;

  fts_spike_stream #(
      .IN_BITS(LANES * BITS), .OUT_BITS(LANES * (BITS + RESIDUAL_BITS + 1) + BITS + 3), .BEATS(BEATS),
      .DIRECTIONS(DIRECTIONS), .LATENCY(JUDGED + 1)
  ) stream (
      .clk(clk), .rst(rst), .in_data(in_data),
      .enable(enable), .data(data), .first(first), .index(index), .direction(direction),
      .result({marks, rest}), .raised({2'd0, filter_error || region_error || threshold_error, 5'd0}),
      .out_data({out_marks, out_data, out_centre_residual, out_limit, out_centre}),
      .in_valid(in_valid), .in_ready(in_ready), .in_flags(in_flags),
      .in_soi(in_soi), .in_eoi(in_eoi), .in_sop(in_sop), .in_eop(in_eop),
      .out_valid(out_valid), .out_ready(out_ready), .out_flags(out_flags),
      .out_soi(out_soi), .out_eoi(out_eoi), .out_sop(out_sop), .out_eop(out_eop)
  );

  fts_settings #(
      .NUMBER(0), .NAME("centre_filter"), .BITS(18), .COUNT(REACH), .FILL(SECOND_DIFFERENCE[REACH*18-1:0]),
      .COEF_PREFIX(COEF_PREFIX), .PARITY(PARITY)
  ) filter (
      .clk(clk),
      .coef_write(coef_write), .coef_address(coef_address), .coef_data(coef_data),
      .values(weights), .error(filter_error)
  );

  fts_settings #(
      .NUMBER(2), .NAME("centre_region"), .BITS(GROUP_BITS), .COUNT(2 * DIRECTIONS),
      .COEF_PREFIX(COEF_PREFIX), .PARITY(PARITY)
  ) region (
      .clk(clk),
      .coef_write(coef_write), .coef_address(coef_address), .coef_data(coef_data),
      .values(regions), .error(region_error)
  );

  reg [GROUP_BITS-1:0] group, from_group, to_group;
  reg inside_centre;
  wire [31:0] group_index = {{(32 - INDEX_BITS) {1'b0}}, index} >> $clog2(4 / LANES);
  wire unused = &{group_index, present};

  always @(posedge clk) begin
    if (enable) begin
      group <= group_index[GROUP_BITS-1:0];
      {to_group, from_group} <= direction ? regions[2*DIRECTIONS*GROUP_BITS-1-:2*GROUP_BITS] : regions[0+:2*GROUP_BITS];
      inside_centre <= group >= from_group && group < to_group;
      rest <= {late_data, late_residual, limit, late_centre};
    end
  end

  fts_spike_window #(.BITS(BITS), .LANES(LANES), .REACH(REACH)) window (
      .clk(clk), .enable(enable), .in_data(data), .span(span)
  );

  fts_spike_present #(.LANES(LANES), .REACH(REACH), .LATENCY(SUMMED)) row (
      .clk(clk), .enable(enable), .first(first), .present(present)
  );

  genvar lane, k;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [(REACH+1)*TERM_BITS-1:0] terms;  // with 6 fraction bits
      wire [TERM_BITS+$clog2(REACH+1)-1:0] total;
      wire [RESIDUAL_BITS-1:0] clipped;
      wire [BITS-1:0] sample;
      wire unused_saturated;
      wire unused_fraction = &total[3:0];

      fts_delay #(.BITS(BITS), .LENGTH(5)) middle (
          .clk(clk), .enable(enable), .in_data(span[(REACH+lane)*BITS+:BITS]), .out_data(sample)
      );

      assign terms[0+:TERM_BITS] = {{5{sample[BITS-1]}}, sample, 6'd0};

      for (k = 1; k <= REACH; k = k + 1) begin : g_tap
        wire signed [BITS-1:0] earlier = span[(REACH+lane-k)*BITS+:BITS], later = span[(REACH+lane+k)*BITS+:BITS];
        reg signed [BITS:0] pair;
        wire [7:0] unused_low;

        always @(posedge clk) if (enable) pair <= earlier + later;

        fts_multiply #(.A_BITS(BITS + 1), .B_BITS(18)) multiply (
            .clk(clk), .enable(enable),
            .a(pair), .b(weights[(k-1)*18+:18]), .product({terms[k*TERM_BITS+:TERM_BITS], unused_low})
        );
      end

      fts_spike_sum #(.BITS(TERM_BITS), .COUNT(REACH + 1)) sum (
          .clk(clk), .enable(enable), .terms(terms), .total(total)
      );

      fts_saturate #(.IN_BITS(TERM_BITS + $clog2(REACH + 1) - 4), .OUT_BITS(RESIDUAL_BITS)) saturate (
          .in_data(total[TERM_BITS+$clog2(REACH+1)-1:4]), .out_data(clipped), .saturated(unused_saturated)
      );

      wire whole = present[lane] && present[lane+2*REACH];
      wire [RESIDUAL_BITS-1:0] late = late_residual[lane*RESIDUAL_BITS+:RESIDUAL_BITS];

      always @(posedge clk) begin
        if (enable) begin
          residual[lane*RESIDUAL_BITS+:RESIDUAL_BITS] <= whole ? clipped : {RESIDUAL_BITS{1'b0}};
          marks[lane] <= late_centre && (late[BITS+1:0] ^ {(BITS + 2) {late[BITS+2]}}) > limit;
        end
      end
    end
  endgenerate

  fts_spike_threshold #(
      .BITS(BITS), .SAMPLES(SAMPLES), .LANES(LANES), .BLOCK(BLOCK), .RESIDUAL_STAGE(SUMMED + 1), .LATENCY(JUDGED),
      .NUMBER(1), .NAME("centre_threshold"), .COEF_PREFIX(COEF_PREFIX), .PARITY(PARITY)
  ) threshold (
      .clk(clk), .rst(rst), .enable(enable),
      .coef_write(coef_write), .coef_address(coef_address), .coef_data(coef_data),
      .first(first), .index(index), .data(data), .residual(residual), .limit(limit), .error(threshold_error)
  );

  wire [LANES*BITS-1:0] placed_data;

  fts_delay #(.BITS(LANES * BITS), .LENGTH(2)) place (
      .clk(clk), .enable(enable), .in_data(data), .out_data(placed_data)
  );

  fts_spike_line #(.BITS(LANES * BITS + 1), .LENGTH(JUDGED - 2)) data_line (
      .clk(clk), .rst(rst), .enable(enable), .in_data({inside_centre, placed_data}), .out_data({late_centre, late_data})
  );

  fts_spike_line #(.BITS(LANES * RESIDUAL_BITS), .LENGTH(JUDGED - SUMMED - 1)) residual_line (
      .clk(clk), .rst(rst), .enable(enable), .in_data(residual), .out_data(late_residual)
  );
endmodule

`default_nettype wire
