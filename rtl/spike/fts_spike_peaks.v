// Picks a spike out of its side lobes: a peak is a marked local maximum with no larger one within 6 samples.
// Of equals, the first counts. Latency 4 + ceil(6 / LANES).

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_peaks #(
    parameter integer BITS  = 18,
    parameter integer LANES = 1
) (
    input  wire clk,
    input  wire enable,
    input  wire first,
    input  wire [LANES*BITS-1:0] sizes,  // unsigned
    input  wire [LANES-1:0] marks,
    output reg  [LANES-1:0] peaks
);
  localparam integer REACH = 6;
  localparam integer AHEAD = (REACH + LANES - 1) / LANES;

  reg [REACH*BITS-1:0] history;
  wire [(REACH+LANES)*BITS-1:0] run = {sizes, history};
  // For each sample, bit k - 1: it is larger than the one k before. In `judged`, bit 0 says it is a local maximum.
  reg [LANES*REACH-1:0] rises, held_rises, judged;
  wire [2*LANES*REACH-1:0] with_next = {rises, held_rises};
  wire [LANES-1:0] held_marks;
  wire [LANES+1:0] adjacent;
  wire [(LANES+2*REACH)*REACH-1:0] span;
  wire [LANES+2*REACH-1:0] present;
  wire unused = &{with_next, adjacent, span, present};

  always @(posedge clk) begin
    if (enable) begin
      history <= run[LANES*BITS+:REACH*BITS];
      held_rises <= rises;
    end
  end

  fts_delay #(.BITS(LANES), .LENGTH(2)) hold (.clk(clk), .enable(enable), .in_data(marks), .out_data(held_marks));

  fts_spike_present #(.LANES(LANES), .REACH(1), .LATENCY(2)) next_door (
      .clk(clk), .enable(enable), .first(first), .present(adjacent)
  );

  fts_spike_window #(.BITS(REACH), .LANES(LANES), .REACH(REACH)) window (
      .clk(clk), .enable(enable), .in_data(judged), .span(span)
  );

  fts_spike_present #(.LANES(LANES), .REACH(REACH), .LATENCY(3 + AHEAD)) row (
      .clk(clk), .enable(enable), .first(first), .present(present)
  );

  genvar lane, k;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      localparam integer N = REACH + lane;
      wire above_earlier = !adjacent[lane] || with_next[lane*REACH];
      wire below_later = adjacent[lane+2] && with_next[(lane+1)*REACH];
      wire top = held_marks[lane] && above_earlier && !below_later;
      wire [REACH:2] beaten;

      for (k = 1; k <= REACH; k = k + 1) begin : g_compare
        always @(posedge clk) if (enable) rises[lane*REACH+k-1] <= run[N*BITS+:BITS] > run[(N-k)*BITS+:BITS];
      end

      for (k = 2; k <= REACH; k = k + 1) begin : g_rival
        assign beaten[k] = present[N-k] && span[(N-k)*REACH] && !span[N*REACH+k-1] ||
            present[N+k] && span[(N+k)*REACH] && span[(N+k)*REACH+k-1];
      end

      always @(posedge clk) begin
        if (enable) begin
          judged[lane*REACH+:REACH] <= {held_rises[lane*REACH+1+:REACH-1], top};
          peaks[lane] <= span[N*REACH] && ~|beaten;
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
