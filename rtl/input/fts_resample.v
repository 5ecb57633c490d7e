// Takes a detector and a reference laser, both sampled in time, and gives the detector at even steps of path
// difference: at the laser's zero crossings, and with PER_FRINGE = 4 halfway between them as well.
//
//   laser    -> offset out -> crossings -> checks, chord to sine -> instants -+
//   detector -> filter -> spline's pieces in a ring ----------------------------> value -> rows
//
// out_data is in units of 2^-FRAC_BITS of a code. From a lost or extra fringe, a stopped mirror or a dark laser
// onwards, a row repeats its last sample and is flagged invalid. One input sample per clock.

`timescale 1ns / 1ps
`default_nettype none

module fts_resample #(
    parameter integer BITS            = 16,    // of in_data
    parameter integer LASER_BITS      = 16,    // of in_laser
    parameter integer IN_SAMPLES      = 8704,  // in an input row
    parameter integer SAMPLES         = 1024,  // in an output row
    parameter integer FRINGE          = 16,    // input samples in a laser fringe, at the mirror's usual speed
    parameter integer PER_FRINGE      = 2,     // output samples for each laser fringe
    parameter integer LOW_PASS        = 0,     // 1: filter out what lies well above the output's Nyquist frequency
    parameter integer SKIP            = 0,     // input samples that are ignored at the start of each row
    parameter integer LEAST_AMPLITUDE = 16,    // of the laser's fringes, in codes; below about this it counts as dark
    parameter integer FRAC_BITS       = 3,     // of out_data, below a code
    parameter integer TIME_BITS       = 17,    // to which a crossing is timed, below a sample
    parameter integer LASER_FRAC_BITS = 5,     // kept below a code of the filtered laser
    parameter integer OUT_BITS        = BITS + FRAC_BITS,  // of out_data; one more leaves room for overshoot
    parameter integer MULTIPLIER_BITS = 25     // the wider operand of the part's multiplier
) (
    input  wire clk,
    input  wire rst,
    input  wire in_valid,
    output wire in_ready,
    input  wire signed [BITS-1:0] in_data,  // the detector
    input  wire signed [LASER_BITS-1:0] in_laser,  // the laser, sampled at the same moment
    input  wire in_soi,
    input  wire in_eoi,
    input  wire in_sop,
    input  wire in_eop,
    input  wire [7:0] in_flags,
    output wire out_valid,
    input  wire out_ready,
    output wire signed [OUT_BITS-1:0] out_data,
    output wire out_soi,
    output wire out_eoi,
    output wire out_sop,
    output wire out_eop,
    output wire [7:0] out_flags
);
  localparam integer ORDER = 4;
  localparam integer KNOT = LOW_PASS != 0 && FRINGE > 2 * PER_FRINGE ? FRINGE / (2 * PER_FRINGE) : 1;
  localparam integer SMOOTHING = FRINGE / 5 | 1;
  localparam integer LONGEST = 13 * FRINGE / 16 + 1;

  // In samples. The filters move only when a sample comes, so a row's last LAG samples are never looked at.
  localparam integer REACH = 2 * FRINGE > 9 * KNOT ? 2 * FRINGE : 9 * KNOT;
  localparam integer SLACK = 24;
  localparam integer LAG = REACH + SLACK;
  localparam integer FILTER_LAG = 9 * KNOT + 16, PIECE_LAG = 5;
  localparam integer LEAD = LAG + 1 - FILTER_LAG - PIECE_LAG;  // of the spline's pieces over the crossings

  // In clocks.
  localparam integer CROSSINGS_LATENCY = 2 + TIME_BITS, BEND_LATENCY = 14, INSTANTS_LATENCY = 2;
  localparam integer SPLINE_LATENCY = 17, MULTIPLY_LATENCY = 4, NARROW_LATENCY = 2;
  localparam integer TIMING_LATENCY = CROSSINGS_LATENCY + BEND_LATENCY + INSTANTS_LATENCY;
  localparam integer VALUE_LATENCY = SPLINE_LATENCY + MULTIPLY_LATENCY + NARROW_LATENCY;
  localparam integer EOP_MARGIN = 2;  // a row's eop stays behind an instant halfway between crossings

  localparam integer WHOLE_BITS = $clog2(LEAD + TIMING_LATENCY + 2 * LONGEST + 4);
  localparam integer INSTANT_BITS = WHOLE_BITS + TIME_BITS;
  localparam integer WAVE_BITS = LASER_BITS + 1 + LASER_FRAC_BITS;
  localparam integer WAVE_SHIFT = $clog2(FRINGE ** ORDER * SMOOTHING) - LASER_FRAC_BITS;
  localparam [63:0] LEAST_STEP = 64'd6 * LEAST_AMPLITUDE * FRINGE * FRINGE * FRINGE * SMOOTHING >> WAVE_SHIFT;
  localparam integer WEIGHT_BITS = BITS + 2 + FRAC_BITS + 1, VALUE_BITS = WEIGHT_BITS + 4;

  // It undoes the boxcars' gain, the spline's 6 and the weights' extra bit.
  localparam integer KNOT_GAIN = KNOT ** ORDER;
  localparam integer GAIN_SHIFT = BITS + FRAC_BITS + 4, GAIN_BITS = GAIN_SHIFT - 1;
  localparam [63:0] GAIN = ((64'd1 << $clog2(KNOT_GAIN) + GAIN_SHIFT) / (64'd6 * KNOT_GAIN) + 64'd1) >> 1;

  wire advance, framed_valid, framed_soi, framed_eoi, framed_sop, framed_eop;
  wire [7:0] framed_flags, late_flags;
  wire [BITS-1:0] detector;
  wire [LASER_BITS-1:0] laser;
  wire step = advance && framed_valid;
  reg [WHOLE_BITS-1:0] position;
  wire [WAVE_BITS-1:0] wave;
  wire [WEIGHT_BITS-1:0] weight;
  wire chord_valid, chord_first, chord_rising, chord_bad, sine_valid, sine_first, sine_rising, sine_bad;
  wire instant_valid, instant_lost;
  wire [INSTANT_BITS-1:0] chord_time, sine_time, instant;
  reg [VALUE_LATENCY-1:0] sampled, lost;
  wire [VALUE_BITS-1:0] value;
  wire [VALUE_BITS+GAIN_BITS-1:0] scaled;
  wire [OUT_BITS-1:0] sample;
  wire saturated, late_ready, late_valid, late_soi, late_eoi, late_sop, late_eop;
  wire unused = late_sop;

  generate
    if (BITS < 8 || BITS > 25) begin : g_check_bits
      fts_resample_needs_BITS_from_8_to_25 error ();
    end
    if (LASER_BITS < 4 || LASER_BITS > 25) begin : g_check_laser
      fts_resample_needs_LASER_BITS_from_4_to_25 error ();
    end
    if (SAMPLES < 2) begin : g_check_samples
      fts_resample_needs_SAMPLES_of_at_least_2 error ();
    end
    if (IN_SAMPLES <= SAMPLES) begin : g_check_in_samples
      fts_resample_needs_IN_SAMPLES_above_SAMPLES error ();
    end
    if (FRINGE < 7 || FRINGE > 96) begin : g_check_fringe
      fts_resample_needs_FRINGE_from_7_to_96 error ();
    end
    if (PER_FRINGE != 1 && PER_FRINGE != 2 && PER_FRINGE != 4) begin : g_check_per_fringe
      fts_resample_needs_PER_FRINGE_of_1_2_or_4 error ();
    end
    if (LOW_PASS != 0 && LOW_PASS != 1) begin : g_check_low_pass
      fts_resample_needs_LOW_PASS_of_0_or_1 error ();
    end
    if (SKIP < 0) begin : g_check_skip
      fts_resample_needs_SKIP_of_at_least_0 error ();
    end
    if (LEAST_AMPLITUDE < 0 || LEAST_AMPLITUDE >= 2 ** (LASER_BITS - 1)) begin : g_check_amplitude
      fts_resample_needs_LEAST_AMPLITUDE_from_0_to_the_highest_code error ();
    end
    if (FRAC_BITS < 0 || FRAC_BITS > 8 || BITS + FRAC_BITS > 30) begin : g_check_frac
      fts_resample_needs_FRAC_BITS_from_0_to_8_and_at_most_30_minus_BITS error ();
    end
    if (TIME_BITS < 8 || TIME_BITS > 24) begin : g_check_time
      fts_resample_needs_TIME_BITS_from_8_to_24 error ();
    end
    if (LASER_FRAC_BITS < 0 || LASER_FRAC_BITS > 12) begin : g_check_laser_frac
      fts_resample_needs_LASER_FRAC_BITS_from_0_to_12 error ();
    end
    if (OUT_BITS != BITS + FRAC_BITS && OUT_BITS != BITS + FRAC_BITS + 1) begin : g_check_out
      fts_resample_needs_OUT_BITS_at_its_default_or_one_more error ();
    end
  endgenerate

  always @(posedge clk) begin
    if (step) position <= position + 1'b1;
    if (advance) begin
      sampled <= {sampled[VALUE_LATENCY-2:0], instant_valid};
      lost <= {lost[VALUE_LATENCY-2:0], instant_lost};
    end
    if (rst) begin
      position <= {WHOLE_BITS{1'b0}};
      {sampled, lost} <= {2 * VALUE_LATENCY{1'b0}};
    end
  end

  fts_framer #(.BITS(LASER_BITS + BITS), .SAMPLES(IN_SAMPLES)) framer (
      .clk(clk), .rst(rst), .in_data({in_laser, in_data}), .out_data({laser, detector}),
      .in_valid(in_valid), .in_ready(in_ready), .in_flags(in_flags),
      .in_soi(in_soi), .in_eoi(in_eoi), .in_sop(in_sop), .in_eop(in_eop),
      .out_valid(framed_valid), .out_ready(advance), .out_flags(framed_flags),
      .out_soi(framed_soi), .out_eoi(framed_eoi), .out_sop(framed_sop), .out_eop(framed_eop)
  );

  fts_resample_laser #(
      .BITS(LASER_BITS), .FRINGE(FRINGE), .SMOOTHING(SMOOTHING), .FRAC_BITS(LASER_FRAC_BITS), .LAG(LAG),
      .MULTIPLIER_BITS(MULTIPLIER_BITS)
  ) laser_filter (
      .clk(clk), .rst(rst), .enable(step), .in_data(laser), .out_data(wave)
  );

  fts_resample_crossings #(
      .BITS(WAVE_BITS), .WHOLE_BITS(WHOLE_BITS), .TIME_BITS(TIME_BITS), .OPENS(SKIP + REACH + LAG + 1),
      .LONGEST(LONGEST), .LEAST_STEP(LEAST_STEP[WAVE_BITS-1:0])
  ) crossings (
      .clk(clk), .rst(rst), .enable(advance), .step(step), .eop(framed_eop), .wave(wave),
      .position(position - LEAD[WHOLE_BITS-1:0]),
      .out_valid(chord_valid), .out_first(chord_first), .out_rising(chord_rising), .out_bad(chord_bad),
      .out_time(chord_time)
  );

  fts_resample_bend #(
      .FRINGE(FRINGE), .WHOLE_BITS(WHOLE_BITS), .TIME_BITS(TIME_BITS), .MULTIPLIER_BITS(MULTIPLIER_BITS)
  ) bend (
      .clk(clk), .rst(rst), .enable(advance), .in_time(chord_time), .out_time(sine_time),
      .in_valid(chord_valid), .in_first(chord_first), .in_rising(chord_rising), .in_bad(chord_bad),
      .out_valid(sine_valid), .out_first(sine_first), .out_rising(sine_rising), .out_bad(sine_bad)
  );

  fts_resample_instants #(
      .PER_FRINGE(PER_FRINGE), .BITS(INSTANT_BITS), .HALF_BITS($clog2(LONGEST + 2) + TIME_BITS)
  ) instants (
      .clk(clk), .rst(rst), .enable(advance), .in_time(sine_time), .out_time(instant),
      .in_valid(sine_valid), .in_first(sine_first), .in_rising(sine_rising), .in_bad(sine_bad),
      .out_valid(instant_valid), .out_lost(instant_lost)
  );

  fts_resample_filter #(
      .BITS(BITS), .FRAC_BITS(FRAC_BITS + 1), .KNOT(KNOT), .LOW_PASS(LOW_PASS), .MULTIPLIER_BITS(MULTIPLIER_BITS)
  ) detector_filter (
      .clk(clk), .rst(rst), .enable(step), .in_data(detector), .out_data(weight)
  );

  fts_resample_spline #(
      .BITS(WEIGHT_BITS), .WHOLE_BITS(WHOLE_BITS), .TIME_BITS(TIME_BITS), .MULTIPLIER_BITS(MULTIPLIER_BITS)
  ) spline (
      .clk(clk), .enable(advance), .step(step), .weight(weight), .position(position),
      .in_time(instant), .out_data(value)
  );

  fts_multiply_gain #(.A_BITS(VALUE_BITS), .B_BITS(GAIN_BITS), .B(GAIN), .MULTIPLIER_BITS(MULTIPLIER_BITS)) scale (
      .clk(clk), .enable(advance), .a(value), .product(scaled)
  );

  fts_narrow #(.IN_BITS(VALUE_BITS + GAIN_BITS), .SHIFT(GAIN_SHIFT), .OUT_BITS(OUT_BITS)) narrow (
      .clk(clk), .enable(advance), .in_data(scaled), .out_data(sample), .saturated(saturated)
  );

  fts_sideband #(.LATENCY(TIMING_LATENCY + VALUE_LATENCY + EOP_MARGIN)) sideband (
      .clk(clk), .rst(rst),
      .in_valid(framed_valid), .in_ready(advance), .in_flags(framed_flags),
      .in_soi(framed_soi), .in_eoi(framed_eoi), .in_sop(framed_sop), .in_eop(framed_eop),
      .out_valid(late_valid), .out_ready(late_ready), .out_flags(late_flags),
      .out_soi(late_soi), .out_eoi(late_eoi), .out_sop(late_sop), .out_eop(late_eop)
  );

  fts_resample_rows #(.BITS(OUT_BITS), .SAMPLES(SAMPLES)) rows (
      .clk(clk), .rst(rst), .in_marked(late_valid), .in_ready(late_ready), .in_flags(late_flags),
      .in_soi(late_soi), .in_eoi(late_eoi), .in_eop(late_eop),
      .in_sampled(sampled[VALUE_LATENCY-1]), .in_data(sample), .in_saturated(saturated),
      .in_lost(lost[VALUE_LATENCY-1]),
      .out_valid(out_valid), .out_ready(out_ready), .out_data(out_data), .out_flags(out_flags),
      .out_soi(out_soi), .out_eoi(out_eoi), .out_sop(out_sop), .out_eop(out_eop)
  );
endmodule

`default_nettype wire
