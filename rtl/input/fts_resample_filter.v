// The detector's filter: four boxcars of KNOT samples, then 15 symmetric taps that lie KNOT samples apart. With the
// cubic B-spline behind them the boxcars make a B-spline KNOT times as wide, and the taps undo its droop.
//
// out_data is centred on the sample 9 * KNOT + 16 enabled clocks back. It has two bits above the input's and
// FRAC_BITS below, and a gain of KNOT^4 over the next power of two.

`timescale 1ns / 1ps
`default_nettype none

module fts_resample_filter #(
    parameter integer BITS            = 16,
    parameter integer FRAC_BITS       = 4,
    parameter integer KNOT            = 1,
    parameter integer LOW_PASS        = 0,
    parameter integer MULTIPLIER_BITS = 25
) (
    input  wire clk,
    input  wire rst,
    input  wire enable,
    input  wire [BITS-1:0] in_data,
    output reg  [BITS+2+FRAC_BITS-1:0] out_data
);
  localparam integer ORDER = 4, SIDE = 7, TAP_BITS = 18, TAP_FRAC_BITS = 16;
  localparam [(SIDE+1)*TAP_BITS-1:0] TAPS = LOW_PASS != 0 ?  // the centre's is last
      {18'sd80, -18'sd657, 18'sd2716, -18'sd7331, 18'sd13908, -18'sd17234, 18'sd1990, 18'sd78592} :
      {18'sd18, -18'sd93, 18'sd184, 18'sd123, -18'sd2215, 18'sd9916, -18'sd34735, 18'sd119140};
  localparam integer GAIN_BITS = $clog2(KNOT ** ORDER);
  localparam integer KEPT_BITS = GAIN_BITS < FRAC_BITS + 1 ? GAIN_BITS : FRAC_BITS + 1;
  localparam integer WORD_BITS = BITS + KEPT_BITS;
  localparam integer SUM_BITS = WORD_BITS + 2 + TAP_FRAC_BITS;  // the taps' sizes add up to less than 4

  wire [BITS+GAIN_BITS-1:0] boxed;
  wire [WORD_BITS:0] rounded;
  reg [WORD_BITS-1:0] smooth;
  wire [BITS+2+FRAC_BITS:0] result;
  wire unused = &{rounded[WORD_BITS], result[BITS+2+FRAC_BITS]};

  fts_resample_boxcars #(.BITS(BITS), .LENGTH(KNOT), .ORDER(ORDER)) boxcars (
      .clk(clk), .rst(rst), .enable(enable), .in_data(in_data), .out_data(boxed)
  );

  fts_round #(.IN_BITS(BITS + GAIN_BITS), .SHIFT(GAIN_BITS - KEPT_BITS)) round_in (.in_data(boxed), .out_data(rounded));

  genvar i;
  generate
    for (i = 0; i <= 2 * SIDE; i = i + 1) begin : g_line
      wire [WORD_BITS-1:0] word;

      if (i == 0) begin : g_first
        assign word = smooth;
      end else begin : g_next
        fts_ring_delay #(.BITS(WORD_BITS), .LENGTH(KNOT)) delay (
            .clk(clk), .rst(rst), .enable(enable), .in_data(g_line[i-1].word), .out_data(word)
        );
      end
    end

    // A tree: node 1 is the root, node i has the children 2i and 2i + 1, and each leaf is a pair of taps.
    for (i = 1; i <= 2 * SIDE + 1; i = i + 1) begin : g_node
      wire [SUM_BITS-1:0] value;

      if (i > SIDE) begin : g_leaf
        localparam integer TAP = i - SIDE - 1;
        wire [WORD_BITS-1:0] newer = g_line[SIDE-TAP].word;
        wire [WORD_BITS-1:0] older = TAP == 0 ? {WORD_BITS{1'b0}} : g_line[SIDE+TAP].word;
        reg [WORD_BITS:0] pair;
        wire unused_sign;

        always @(posedge clk) if (enable) pair <= {newer[WORD_BITS-1], newer} + {older[WORD_BITS-1], older};

        fts_multiply_gain #(
            .A_BITS(WORD_BITS + 1), .B_BITS(TAP_BITS), .B(TAPS[TAP*TAP_BITS+:TAP_BITS]),
            .MULTIPLIER_BITS(MULTIPLIER_BITS)
        ) multiply (
            .clk(clk), .enable(enable), .a(pair), .product({unused_sign, value})
        );
      end else begin : g_sum
        reg [SUM_BITS-1:0] sum;

        always @(posedge clk) if (enable) sum <= g_node[2*i].value + g_node[2*i+1].value;

        assign value = sum;
      end
    end
  endgenerate

  fts_round #(.IN_BITS(SUM_BITS), .SHIFT(TAP_FRAC_BITS + KEPT_BITS - FRAC_BITS)) round_out (
      .in_data(g_node[1].value), .out_data(result)
  );

  always @(posedge clk) begin
    if (enable) begin
      smooth   <= rounded[WORD_BITS-1:0];
      out_data <= result[BITS+2+FRAC_BITS-1:0];
    end
  end
endmodule

`default_nettype wire
