// One lane of fts_spike_wings's filter. Latency 7 + ceil(log2(2 * REACH)).

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_wing_filter #(
    parameter integer BITS  = 16,
    parameter integer REACH = 4
) (
    input  wire clk,
    input  wire enable,
    input  wire [(REACH+1)*2*REACH*18-1:0] weights,
    input  wire [(2*REACH+1)*BITS-1:0] samples,  // earliest lowest
    input  wire [2*REACH:0] present,  // which of them are in the row, at stage 1
    output reg  [BITS+2:0] residual
);
  localparam integer TERM_BITS = BITS + 11;
  localparam integer TOTAL_BITS = TERM_BITS + $clog2(2 * REACH);

  wire signed [BITS-1:0] middle = samples[REACH*BITS+:BITS];
  wire [2*REACH*TERM_BITS-1:0] terms;  // with 6 fraction bits
  wire [TOTAL_BITS-1:0] total;
  wire [BITS+2:0] clipped;
  wire unused_saturated;
  wire unused = &total[3:0];
  reg [REACH:0] from_start;  // one-hot, by distance; the top bit is for every sample far from both ends
  reg [REACH-1:0] from_end;

  always @(posedge clk) begin
    if (enable) begin
      from_start[REACH] <= present[0] && present[2*REACH];
      residual <= clipped;
    end
  end

  genvar side, k;
  generate
    for (k = 0; k < REACH; k = k + 1) begin : g_distance
      always @(posedge clk) begin
        if (enable) begin
          from_start[k] <= present[REACH-k] && !present[REACH-k-1];
          from_end[k]   <= present[REACH+k] && !present[REACH+k+1];
        end
      end
    end

    for (side = 0; side < 2; side = side + 1) begin : g_side
      for (k = 1; k <= REACH; k = k + 1) begin : g_tap
        localparam integer AT = side == 0 ? REACH - k : REACH + k;
        wire signed [BITS-1:0] neighbour = samples[AT*BITS+:BITS];
        reg signed [BITS:0] step, step_in_row;
        reg [17:0] weight;
        wire [7:0] unused_low;
        integer d;

        // A word for a sample beyond the row's end is left out, so that it takes no logic.
        always @* begin
          weight = {18{from_start[REACH]}} & weights[((2*REACH+side)*REACH+k-1)*18+:18];
          for (d = 0; d < REACH; d = d + 1) begin
            if (side == 1 || d >= k) weight = weight | {18{from_start[d]}} & weights[((2*d+side)*REACH+k-1)*18+:18];
            if (side == 0 || d >= k) weight = weight | {18{from_end[d]}} & weights[((2*d+1-side)*REACH+k-1)*18+:18];
          end
        end

        always @(posedge clk) begin
          if (enable) begin
            step <= neighbour - middle;
            step_in_row <= present[AT] ? step : {(BITS + 1) {1'b0}};
          end
        end

        fts_multiply #(.A_BITS(BITS + 1), .B_BITS(18)) multiply (
            .clk(clk), .enable(enable),
            .a(step_in_row), .b(weight), .product({terms[(side*REACH+k-1)*TERM_BITS+:TERM_BITS], unused_low})
        );
      end
    end
  endgenerate

  fts_spike_sum #(.BITS(TERM_BITS), .COUNT(2 * REACH)) sum (.clk(clk), .enable(enable), .terms(terms), .total(total));

  fts_saturate #(.IN_BITS(TOTAL_BITS - 4), .OUT_BITS(BITS + 3)) saturate (
      .in_data(total[TOTAL_BITS-1:4]), .out_data(clipped), .saturated(unused_saturated)
  );
endmodule

`default_nettype wire
