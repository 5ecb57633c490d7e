// Tries a bank of SHAPES shapes on one peak, LANES of them a clock, and gives the samples of the best. Of equals, the
// first counts. A peak must be held from `launch` for at least SHAPES / LANES clocks; its answer comes
// SHAPES / LANES + 21 + log2(LANES) clocks after `launch`, and stands until the next.

`timescale 1ns / 1ps
`default_nettype none

module fts_spike_search #(
    parameter integer BITS        = 19,  // of a residual
    parameter integer LANES       = 1,
    parameter integer SHAPES      = 32,  // or 16
    parameter integer TAG_BITS    = 7,
    parameter         COEF_PREFIX = "",
    parameter integer PARITY      = 0
) (
    input  wire clk,
    input  wire rst,
    input  wire enable,
    input  wire coef_write,
    input  wire [27:0] coef_address,
    input  wire [31:0] coef_data,
    input  wire launch,  // at stage -1
    input  wire [3:0] bank,
    input  wire [BITS-2:0] size,  // of the peak
    input  wire [BITS-2:0] limit,
    input  wire [12:0] allowed,
    input  wire [TAG_BITS-1:0] in_tag,  // comes back with the answer
    input  wire [13*BITS-1:0] window,  // at stage 2
    output reg  [12:0] pattern,  // a bit for each word of the window
    output reg  [TAG_BITS-1:0] out_tag,
    output reg  error
);
  localparam integer TREE = $clog2(LANES);
  localparam integer LAST = SHAPES - LANES;
  localparam [3:0] CENTRE_BANK = 4'd1;

  // By how many bits the peak is longer than 13. Scaling by that keeps every product to one multiplier.
  function [3:0] excess(input [31:0] value);
    integer i;
    begin
      excess = 4'd0;
      for (i = 1; i < 16; i = i + 1) if (value[12+i]) excess = i[3:0];
    end
  endfunction

  reg [4:0] shape;  // of lane 0. The search repeats until the next launch, always with the same answer.
  reg [3:0] scale;
  reg [31:0] held_size, held_limit, scaled_size, scaled_limit;
  reg [12:0] clipped_limit;
  reg [4:0] least_share;
  reg [13:0] least;
  reg [27:0] penalty;
  wire [29:0] square;
  wire [27:0] late_penalty;
  wire [12:0] late_allowed;
  wire [3:0] late_scale;
  wire centre;
  wire unused = &{scaled_size, square};

  always @(posedge clk) begin
    if (enable) begin
      shape <= launch ? 5'd0 : shape + LANES[4:0] & LAST[4:0];
      scale <= excess({{(33 - BITS) {1'b0}}, size});
      held_size <= {{(33 - BITS) {1'b0}}, size};
      held_limit <= {{(33 - BITS) {1'b0}}, limit};
      scaled_size <= held_size >> scale;
      scaled_limit <= held_limit >> scale;
      clipped_limit <= scaled_limit[12:0] | {13{|scaled_limit[31:13]}};
      least_share <= scaled_size[12:8];  // a smaller second spike is lost in the weights' rounding
      least <= {1'b0, clipped_limit} + {9'd0, least_share};
      // What leaks from a burst is less like noise than what is left in the wings, so it needs a wider margin.
      penalty <= centre ? square[27:0] : square[28:1];
    end
    if (rst) shape <= 5'd0;
  end

  fts_multiply #(.A_BITS(15), .B_BITS(15)) squarer (
      .clk(clk), .enable(enable), .a({1'b0, least}), .b({1'b0, least}), .product(square)
  );

  fts_delay #(.BITS(1), .LENGTH(8)) centre_line (
      .clk(clk), .enable(enable), .in_data(bank == CENTRE_BANK), .out_data(centre)
  );
  fts_delay #(.BITS(28), .LENGTH(5)) penalty_line (
      .clk(clk), .enable(enable), .in_data(penalty), .out_data(late_penalty)
  );
  fts_delay #(.BITS(13), .LENGTH(2)) allowed_line (
      .clk(clk), .enable(enable), .in_data(allowed), .out_data(late_allowed)
  );
  fts_delay #(.BITS(4), .LENGTH(2)) scale_line (.clk(clk), .enable(enable), .in_data(scale), .out_data(late_scale));

  // A knock-out between the lanes: node i has the better of nodes 2i and 2i + 1, as {error, members, score}.
  genvar i;
  generate
    for (i = 2 * LANES - 1; i > 0; i = i - 1) begin : g_node
      wire [46:0] entry;

      if (i >= LANES) begin : g_lane
        localparam integer LANE = i - LANES;

        fts_spike_score #(.BITS(BITS), .COEF_PREFIX(COEF_PREFIX), .PARITY(PARITY)) scorer (
            .clk(clk), .enable(enable),
            .coef_write(coef_write), .coef_address(coef_address), .coef_data(coef_data),
            .address({bank, shape | LANE[4:0]}), .window(window), .allowed(late_allowed), .scale(late_scale),
            .penalty(late_penalty), .score(entry[33:0]), .members(entry[45:34]), .error(entry[46])
        );
      end else begin : g_round
        wire [46:0] earlier = g_node[2*i].entry, later = g_node[2*i+1].entry;
        reg [46:0] winner;

        always @(posedge clk) begin
          if (enable) winner <= {earlier[46] || later[46], later[33:0] > earlier[33:0] ? later[45:0] : earlier[45:0]};
        end

        assign entry = winner;
      end
    end
  endgenerate

  wire [46:0] contender = g_node[1].entry;
  wire [TAG_BITS-1:0] tag;
  wire opening, closes;
  reg [45:0] best;
  reg opens, faulty;
  wire [15:0] members = 16'd1 << best[37:34] | 16'd1 << best[41:38] | 16'd1 << best[45:42];
  wire unused_members = &members[15:13];

  // The turn after one that closes a search opens the next. One that a launch cuts short never closes.
  fts_spike_line #(.BITS(TAG_BITS + 1), .LENGTH(20 + TREE)) tag_line (
      .clk(clk), .rst(rst), .enable(enable), .in_data({in_tag, shape == LAST[4:0]}), .out_data({tag, closes})
  );

  fts_delay #(.BITS(1), .LENGTH(18 + TREE)) open_line (
      .clk(clk), .enable(enable), .in_data(~|shape), .out_data(opening)
  );

  always @(posedge clk) begin
    if (enable) begin
      opens <= opening;
      if (opens || contender[33:0] > best[33:0]) best <= contender[45:0];
      faulty <= contender[46] || faulty && !opens;
      if (closes) {pattern, out_tag, error} <= {members[12:0], tag, faulty};
    end
  end
endmodule

`default_nettype wire
