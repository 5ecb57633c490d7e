// The exact sum of COUNT signed terms, by a tree of registered adders. Latency ceil(log2(COUNT)).

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_sum #(
    parameter integer BITS  = 16,
    parameter integer COUNT = 5
) (
    input  wire clk,
    input  wire enable,
    input  wire [COUNT*BITS-1:0] terms,
    output wire [BITS+$clog2(COUNT)-1:0] total
);
  localparam integer LEVELS = $clog2(COUNT);

  wire unused = &{clk, enable};  // where there is only one term

  genvar level, i;
  generate
    for (level = 0; level <= LEVELS; level = level + 1) begin : g_level
      for (i = 0; i << level < COUNT; i = i + 1) begin : g_node
        wire signed [BITS+level-1:0] value;

        if (level == 0) begin : g_term
          assign value = terms[i*BITS+:BITS];
        end else begin : g_adder
          wire signed [BITS+level-2:0] left = g_level[level-1].g_node[2*i].value;
          wire signed [BITS+level-2:0] right;
          reg signed [BITS+level-1:0] added;

          if ((2 * i + 1) << (level - 1) < COUNT) begin : g_pair
            assign right = g_level[level-1].g_node[2*i+1].value;
          end else begin : g_odd
            assign right = {(BITS + level - 1) {1'b0}};
          end

          always @(posedge clk) if (enable) added <= left + right;

          assign value = added;
        end
      end
    end
  endgenerate

  assign total = g_level[LEVELS].g_node[0].value;
endmodule

`default_nettype wire
