// A two-word buffer that cuts every combinational path of a valid/ready link.
// One word per clock, latency 1. in_ready is a register, so it can be a whole pipeline's clock enable.

`timescale 1ns / 1ps
`default_nettype none

module fts_skid #(
    parameter integer BITS = 16
) (
    input  wire clk,
    input  wire rst,
    input  wire in_valid,
    output reg  in_ready,
    input  wire [BITS-1:0] in_data,
    output reg  out_valid,
    input  wire out_ready,
    output reg  [BITS-1:0] out_data
);
  generate
    if (BITS < 1) begin : g_check_bits
      fts_skid_needs_BITS_of_at_least_1 error ();
    end
  endgenerate

  reg [BITS-1:0] spare;  // holds a word exactly while in_ready is low

  always @(posedge clk) begin
    if (in_ready) spare <= in_data;
    if (out_ready || !out_valid) begin
      out_data  <= in_ready ? in_data : spare;
      out_valid <= in_valid || !in_ready;
      in_ready  <= 1'b1;
    end else if (in_valid) begin
      in_ready <= 1'b0;
    end
    if (rst) begin
      out_valid <= 1'b0;
      in_ready  <= 1'b1;
    end
  end
endmodule

`default_nettype wire
