// Replays each row beside its mean, which has MEAN_BITS - BITS more fraction bits and is within 5/8 of its own LSB.
// One sample per clock, latency SAMPLES + DIVIDE_LATENCY + 8. out_ready is a clock enable: drive it from a register.

`timescale 1ns / 1ps
`default_nettype none

module fts_row_mean #(
    parameter integer BITS      = 16,
    parameter integer SAMPLES   = 256,
    parameter integer MEAN_BITS = BITS,
    parameter integer ROW_FLAGS = 0
) (
    input  wire clk,
    input  wire rst,
    input  wire in_valid,
    output wire in_ready,
    input  wire signed [BITS-1:0] in_data,
    input  wire in_soi,
    input  wire in_eoi,
    input  wire in_sop,
    input  wire in_eop,
    input  wire [7:0] in_flags,
    output wire out_valid,
    input  wire out_ready,
    output wire signed [BITS-1:0] out_data,
    output wire signed [MEAN_BITS-1:0] out_mean,
    output wire out_soi,
    output wire out_eoi,
    output wire out_sop,
    output wire out_eop,
    output wire [7:0] out_flags
);
  localparam integer SUM_BITS = BITS + $clog2(SAMPLES);
  // Dividing is multiplying by 2^SCALE / SAMPLES, rounded; its own error moves the mean by 1/8 LSB at most.
  localparam integer SCALE = MEAN_BITS + $clog2(SAMPLES) + 1;
  localparam integer RECIPROCAL_BITS = MEAN_BITS + 3;
  localparam [63:0] DIVISOR = 64'd1 * SAMPLES;
  localparam [63:0] RECIPROCAL = ((64'd1 << SCALE) + DIVISOR / 2) / DIVISOR;
  localparam integer PRODUCT_BITS = SUM_BITS + RECIPROCAL_BITS + 1;
  // One product a row needs no multiplier, if the row is long enough. For a power of two it is only wires.
  localparam SERIAL = SAMPLES > RECIPROCAL_BITS && SAMPLES != 2 ** $clog2(SAMPLES);
  localparam integer SUM_LATENCY = 1, DIVIDE_LATENCY = SERIAL ? RECIPROCAL_BITS + 1 : 4, NARROW_LATENCY = 2;
  localparam integer LATENCY = SUM_LATENCY + DIVIDE_LATENCY + NARROW_LATENCY;

  wire framed_valid, framed_ready, framed_soi, framed_eoi, framed_sop, framed_eop;
  wire [7:0] framed_flags;
  wire summed_valid, summed_ready, summed_soi, summed_eoi, summed_sop, summed_eop;
  wire [7:0] summed_flags;
  wire signed [BITS-1:0] framed_data, summed_data;
  wire signed [MEAN_BITS-1:0] mean;
  wire signed [PRODUCT_BITS-1:0] product;
  reg signed [SUM_BITS-1:0] sum;
  wire unused_saturated;

  fts_framer #(.BITS(BITS), .SAMPLES(SAMPLES)) framer (
      .clk(clk), .rst(rst), .in_data(in_data), .out_data(framed_data),
      .in_valid(in_valid), .in_ready(in_ready), .in_flags(in_flags),
      .in_soi(in_soi), .in_eoi(in_eoi), .in_sop(in_sop), .in_eop(in_eop),
      .out_valid(framed_valid), .out_ready(framed_ready), .out_flags(framed_flags),
      .out_soi(framed_soi), .out_eoi(framed_eoi), .out_sop(framed_sop), .out_eop(framed_eop)
  );

  always @(posedge clk) begin
    if (framed_valid && framed_ready)
      sum <= (framed_sop ? {SUM_BITS{1'b0}} : sum) + {{(SUM_BITS - BITS) {framed_data[BITS-1]}}, framed_data};
  end

  generate
    if (SERIAL) begin : g_serial
      reg complete;
      wire [PRODUCT_BITS-2:0] quotient;

      always @(posedge clk) if (summed_ready) complete <= framed_valid && framed_eop;

      fts_multiply_serial #(.A_BITS(SUM_BITS), .B_BITS(RECIPROCAL_BITS)) divide (
          .clk(clk), .enable(summed_ready), .start(complete), .a(sum), .b(RECIPROCAL[RECIPROCAL_BITS-1:0]),
          .product(quotient)
      );

      assign product = {quotient[PRODUCT_BITS-2], quotient};
    end
    if (SAMPLES == 2 ** $clog2(SAMPLES)) begin : g_parallel
      fts_multiply #(.A_BITS(SUM_BITS), .B_BITS(RECIPROCAL_BITS + 1), .MULTIPLIER_BITS(18)) divide (
          .clk(clk), .enable(summed_ready), .a(sum), .b(RECIPROCAL[RECIPROCAL_BITS:0]), .product(product)
      );
    end else if (!SERIAL) begin : g_short
      fts_multiply_gain #(
          .A_BITS(SUM_BITS), .B_BITS(RECIPROCAL_BITS + 1), .B(RECIPROCAL), .MULTIPLIER_BITS(18)
      ) divide (
          .clk(clk), .enable(summed_ready), .a(sum), .product(product)
      );
    end
  endgenerate

  fts_narrow #(.IN_BITS(PRODUCT_BITS), .SHIFT(SCALE + BITS - MEAN_BITS), .OUT_BITS(MEAN_BITS)) narrow (
      .clk(clk), .enable(summed_ready), .in_data(product), .out_data(mean), .saturated(unused_saturated)
  );

  fts_delay #(.BITS(BITS), .LENGTH(LATENCY)) align (
      .clk(clk), .enable(summed_ready), .in_data(framed_data), .out_data(summed_data)
  );

  fts_sideband #(.LATENCY(LATENCY)) sideband (
      .clk(clk), .rst(rst),
      .in_valid(framed_valid), .in_ready(framed_ready), .in_flags(framed_flags),
      .in_soi(framed_soi), .in_eoi(framed_eoi), .in_sop(framed_sop), .in_eop(framed_eop),
      .out_valid(summed_valid), .out_ready(summed_ready), .out_flags(summed_flags),
      .out_soi(summed_soi), .out_eoi(summed_eoi), .out_sop(summed_sop), .out_eop(summed_eop)
  );

  fts_row_buffer #(.BITS(BITS), .SAMPLES(SAMPLES), .SUMMARY_BITS(MEAN_BITS), .ROW_FLAGS(ROW_FLAGS)) buffer (
      .clk(clk), .rst(rst), .in_data(summed_data), .in_summary(mean), .out_data(out_data), .out_summary(out_mean),
      .in_valid(summed_valid), .in_ready(summed_ready), .in_flags(summed_flags),
      .in_soi(summed_soi), .in_eoi(summed_eoi), .in_sop(summed_sop), .in_eop(summed_eop),
      .out_valid(out_valid), .out_ready(out_ready), .out_flags(out_flags),
      .out_soi(out_soi), .out_eoi(out_eoi), .out_sop(out_sop), .out_eop(out_eop)
  );
endmodule

`default_nettype wire
