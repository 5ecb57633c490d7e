// Holds each row until its last beat, then replays it beside the summary that came with that beat: a mean, a shift.
// Rows must be SAMPLES long. One beat per clock, latency SAMPLES + 3. out_ready is the read side's clock enable.
//
// Each finished row is queued with its own address, so reader and writer cannot stay out of step.

`timescale 1ns / 1ps
`default_nettype none

module fts_row_buffer #(
    parameter integer BITS         = 16,
    parameter integer SAMPLES      = 256,
    parameter integer SUMMARY_BITS = 16
) (
    input  wire clk,
    input  wire rst,
    input  wire in_valid,
    output wire in_ready,
    input  wire [BITS-1:0] in_data,
    input  wire [SUMMARY_BITS-1:0] in_summary,  // read with in_eop
    input  wire in_soi,
    input  wire in_eoi,
    input  wire in_sop,
    input  wire in_eop,
    input  wire [7:0] in_flags,
    output wire out_valid,
    input  wire out_ready,
    output wire [BITS-1:0] out_data,
    output wire [SUMMARY_BITS-1:0] out_summary,  // on every beat
    output wire out_soi,
    output wire out_eoi,
    output wire out_sop,
    output wire out_eop,
    output wire [7:0] out_flags
);
  localparam integer ADDRESS_BITS = $clog2(SAMPLES + 8);  // the writer runs a few beats more than a row ahead
  localparam integer LAST = SAMPLES - 1;

  generate
    if (SAMPLES < 2) begin : g_check_samples
      fts_row_buffer_needs_SAMPLES_of_at_least_2 error ();
    end
  endgenerate

  reg [ADDRESS_BITS-1:0] write_address, read_address, index;
  reg room, opens_frame, last;
  wire queue_ready, row_valid, row_soi, row_eoi;
  wire [ADDRESS_BITS-1:0] row_address;
  wire [SUMMARY_BITS-1:0] row_summary;
  wire [ADDRESS_BITS-1:0] ahead = write_address - read_address;
  wire write = in_valid && in_ready;
  wire first = index == {ADDRESS_BITS{1'b0}};

  assign in_ready = room && queue_ready;

  fts_skid #(.BITS(2 + ADDRESS_BITS + SUMMARY_BITS)) queue (
      .clk(clk), .rst(rst),
      .in_valid(write && in_eop), .in_ready(queue_ready),
      .in_data({opens_frame, in_eoi, write_address - LAST[ADDRESS_BITS-1:0], in_summary}),
      .out_valid(row_valid), .out_ready(out_ready && last),
      .out_data({row_soi, row_eoi, row_address, row_summary})
  );

  always @(posedge clk) begin
    // With no row waiting, nothing can be overwritten.
    room <= !row_valid || ahead < {{(ADDRESS_BITS - 2) {1'b1}}, 2'b00};
    if (write) write_address <= write_address + 1'b1;
    if (write && in_sop) opens_frame <= in_soi;
    if (out_ready && row_valid) begin
      read_address <= row_address + index;
      index <= last ? {ADDRESS_BITS{1'b0}} : index + 1'b1;
      last <= !last && {index, 1'b1} > {LAST[ADDRESS_BITS-1:0] - 1'b1, 1'b0};  // >=, in a form that lint takes at 0
    end
    if (rst) begin
      room <= 1'b1;
      write_address <= {ADDRESS_BITS{1'b0}};
      read_address <= {ADDRESS_BITS{1'b0}};
      index <= {ADDRESS_BITS{1'b0}};
      last <= 1'b0;
    end
  end

  wire [BITS+7:0] stored;
  wire [7:0] unused_flags;
  wire unused_ready;

  fts_ram #(.BITS(BITS + 8), .DEPTH(2 ** ADDRESS_BITS)) ram (
      .clk(clk),
      .write(write), .write_address(write_address), .write_data({in_flags, in_data}),
      .read(out_ready), .read_address(read_address), .read_data(stored)
  );

  fts_delay #(.BITS(BITS + 8), .LENGTH(1)) behind_ram (
      .clk(clk), .enable(out_ready), .in_data(stored), .out_data({out_flags, out_data})
  );

  fts_delay #(.BITS(SUMMARY_BITS), .LENGTH(3)) summary (
      .clk(clk), .enable(out_ready), .in_data(row_summary), .out_data(out_summary)
  );

  fts_sideband #(.LATENCY(3)) sideband (
      .clk(clk), .rst(rst),
      .in_valid(row_valid), .in_ready(unused_ready), .in_flags(8'd0),
      .in_soi(row_soi && first), .in_eoi(row_eoi && last), .in_sop(first), .in_eop(last),
      .out_valid(out_valid), .out_ready(out_ready), .out_flags(unused_flags),
      .out_soi(out_soi), .out_eoi(out_eoi), .out_sop(out_sop), .out_eop(out_eop)
  );
endmodule

`default_nettype wire
