// Delays a word by LENGTH enabled clocks. For short delays: a shift register never becomes block RAM.

`timescale 1ns / 1ps
`default_nettype none

module fts_delay #(
    parameter integer BITS   = 16,
    parameter integer LENGTH = 2    // 0 is a wire
) (
    input  wire clk,
    input  wire enable,
    input  wire [BITS-1:0] in_data,
    output wire [BITS-1:0] out_data
);
  genvar i;
  generate
    if (BITS < 1) begin : g_check_bits
      fts_delay_needs_BITS_of_at_least_1 error ();
    end
    if (LENGTH < 0) begin : g_check_length
      fts_delay_needs_LENGTH_of_at_least_0 error ();
    end

    for (i = 0; i < LENGTH; i = i + 1) begin : g_stage
      reg [BITS-1:0] word;
      if (i == 0) begin : g_first
        always @(posedge clk) if (enable) word <= in_data;
      end else begin : g_next
        always @(posedge clk) if (enable) word <= g_stage[i-1].word;
      end
    end

    if (LENGTH > 0) begin : g_delayed
      assign out_data = g_stage[LENGTH-1].word;
    end else begin : g_wire
      wire unused = &{clk, enable};
      assign out_data = in_data;
    end
  endgenerate
endmodule

`default_nettype wire
