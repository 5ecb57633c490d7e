// Collects a row's POINTS / 2 complex values Z, which come as words in bit-reversed order, and then replays them as
// Z[k], Z[-k] for k = 0, 1, ... on POINTS consecutive clocks. The next row takes at least that long to fill the other
// bank, so the two sides need no handshake.
//
// in_index is {tag, position in the row}, 3 clocks before its data. out_position is {k, 0} for Z[k] and {k, 1} for
// Z[-k], 2 clocks before its data. out_tag is the tag of the row's last word.

`timescale 1ns / 1ps
`default_nettype none

module fts_rfft_reorder #(
    parameter integer POINTS   = 16,
    parameter integer BITS     = 16,
    parameter integer TAG_BITS = 10
) (
    input  wire clk,
    input  wire rst,
    input  wire enable,
    input  wire in_valid,
    input  wire [TAG_BITS+$clog2(POINTS)-1:0] in_index,
    input  wire [BITS-1:0] in_data,
    output reg  out_valid,
    output reg  [$clog2(POINTS)-1:0] out_position,
    output reg  [TAG_BITS-1:0] out_tag,
    output wire [BITS-1:0] out_re,
    output wire [BITS-1:0] out_im
);
  localparam integer POSITION_BITS = $clog2(POINTS);

  wire [POSITION_BITS-2:0] in_bin;
  wire [POSITION_BITS-2:0] out_bin = out_position[POSITION_BITS-1:1];
  wire write;
  wire [POSITION_BITS-1:0] write_address;
  reg [POSITION_BITS-1:0] read_address;
  reg [BITS-1:0] re;
  reg bank;  // the one being filled
  reg filled;  // the last value's imaginary part is at the input

  genvar i;
  generate
    for (i = 0; i < POSITION_BITS - 1; i = i + 1) begin : g_reverse
      assign in_bin[i] = in_index[POSITION_BITS-1-i];
    end
  endgenerate

  fts_delay #(.BITS(POSITION_BITS + 1), .LENGTH(3)) wait_for_data (
      .clk(clk), .enable(enable), .in_data({in_valid && in_index[0], bank, in_bin}), .out_data({write, write_address})
  );

  fts_ram #(.BITS(2 * BITS), .DEPTH(POINTS)) ram (
      .clk(clk),
      .write(enable && write), .write_address(write_address), .write_data({re, in_data}),
      .read(enable), .read_address(read_address), .read_data({out_re, out_im})
  );

  always @(posedge clk) begin
    if (enable) begin
      re <= in_data;
      filled <= in_valid && &in_bin && !in_index[0];
      if (filled) {bank, out_tag} <= {!bank, in_index[POSITION_BITS+:TAG_BITS]};
      out_valid <= filled || out_valid && !(&out_position);
      out_position <= filled ? {POSITION_BITS{1'b0}} : out_position + 1'b1;
      read_address <= {!bank, out_position[0] ? -out_bin : out_bin};
    end
    if (rst) {bank, filled, out_valid} <= 3'b000;
  end
endmodule

`default_nettype wire
