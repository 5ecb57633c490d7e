// Holds each half fringe to its limits, and moves each crossing from the chord to the sine. Latency 14.
//
// With h = chord - 1/2 the move is w^2 / 3 * h * (1/4 - h^2), where w is the laser's phase step a sample. To first
// order in the last half fringe's length, w^2 / 3 = 16 pi^2 / 3 / FRINGE^3 * (3/4 FRINGE - half).

`timescale 1ns / 1ps
`default_nettype none

module fts_resample_bend #(
    parameter integer FRINGE          = 16,
    parameter integer WHOLE_BITS      = 7,
    parameter integer TIME_BITS       = 17,
    parameter integer MULTIPLIER_BITS = 25
) (
    input  wire clk,
    input  wire rst,
    input  wire enable,
    input  wire in_valid,
    input  wire in_first,
    input  wire in_rising,
    input  wire in_bad,
    input  wire [WHOLE_BITS+TIME_BITS-1:0] in_time,
    output wire out_valid,
    output wire out_first,
    output wire out_rising,
    output wire out_bad,
    output reg  [WHOLE_BITS+TIME_BITS-1:0] out_time
);
  localparam integer T = TIME_BITS;
  localparam integer FRINGE_BITS = $clog2(FRINGE), HALF_BITS = FRINGE_BITS + 1 + T;
  localparam [63:0] FRINGE_64 = 64'd1 * FRINGE;
  localparam [63:0] SIXTEENTH = FRINGE_64 << T - 4;  // of a fringe
  localparam [63:0] NOMINAL = 8 * SIXTEENTH, SHORTEST = 5 * SIXTEENTH, JOLT = 2 * SIXTEENTH, PIVOT = 12 * SIXTEENTH;
  localparam [63:0] BEND = 64'd883117253;  // 16 pi^2 / 3
  localparam integer BEND_FRAC_BITS = 24;
  localparam [63:0] FACTOR = (BEND << FRINGE_BITS + T - 1) / (FRINGE_64 * FRINGE_64 * FRINGE_64) >> BEND_FRAC_BITS;
  localparam integer MULTIPLY_LATENCY = 4;
  localparam integer CUBIC_LATENCY = MULTIPLY_LATENCY + 1 + MULTIPLY_LATENCY, SPEED_LATENCY = 2 + MULTIPLY_LATENCY;
  localparam integer MOVE_LATENCY = CUBIC_LATENCY + MULTIPLY_LATENCY, CHECK_LATENCY = 3;
  localparam integer LATENCY = MOVE_LATENCY + 1;

  reg [LATENCY-1:0] valid;
  reg [HALF_BITS-1:0] last_time, half_1, last_half, change_2, speed_2;
  reg first_1, bad_1, follows_first, compared_2, bad_2, bad_3;
  reg [T-1:0] parabola;
  wire [T-1:0] centred = {!in_time[T-1], in_time[T-2:0]};
  wire [T-1:0] late_centred;
  wire [2*T-1:0] square, cubic;
  wire [2*T:0] weight, move;
  wire [T:0] late_weight;
  wire [WHOLE_BITS+T-1:0] late_time;
  wire unused = &{speed_2, square, cubic, weight, move};

  always @(posedge clk) begin
    if (enable) begin
      valid <= {valid[LATENCY-2:0], in_valid};
      if (in_valid) last_time <= in_time[HALF_BITS-1:0];
      half_1 <= in_first ? NOMINAL[HALF_BITS-1:0] : in_time[HALF_BITS-1:0] - last_time;
      {first_1, bad_1} <= {in_first, in_bad};

      if (valid[0]) {last_half, follows_first} <= {half_1, first_1};
      change_2 <= half_1 - last_half;
      compared_2 <= !first_1 && !follows_first;
      bad_2 <= bad_1 || half_1 < SHORTEST[HALF_BITS-1:0];
      speed_2 <= PIVOT[HALF_BITS-1:0] - half_1;

      bad_3 <= bad_2 ||
          compared_2 && (change_2[HALF_BITS-1] ? change_2 < -JOLT[HALF_BITS-1:0] : change_2 > JOLT[HALF_BITS-1:0]);
      parabola <= {2'b01, {(T - 2) {1'b0}}} - square[T+:T];
      // Plus 1, because the chord and the move were both rounded down.
      out_time <= late_time - ~{{(WHOLE_BITS - 1) {move[2*T]}}, move[T+:T+1]};
    end
    if (rst) valid <= {LATENCY{1'b0}};
  end

  assign out_valid = valid[LATENCY-1];

  fts_multiply #(.A_BITS(T), .B_BITS(T), .MULTIPLIER_BITS(MULTIPLIER_BITS)) to_square (
      .clk(clk), .enable(enable), .a(centred), .b(centred), .product(square)
  );

  fts_delay #(.BITS(T), .LENGTH(MULTIPLY_LATENCY + 1)) keep_centred (
      .clk(clk), .enable(enable), .in_data(centred), .out_data(late_centred)
  );

  fts_multiply #(.A_BITS(T), .B_BITS(T), .MULTIPLIER_BITS(MULTIPLIER_BITS)) to_cubic (
      .clk(clk), .enable(enable), .a(parabola), .b(late_centred), .product(cubic)
  );

  fts_multiply_gain #(.A_BITS(T), .B_BITS(T + 1), .B(FACTOR), .MULTIPLIER_BITS(MULTIPLIER_BITS)) to_weight (
      .clk(clk), .enable(enable), .a(speed_2[FRINGE_BITS+:T]), .product(weight)
  );

  fts_delay #(.BITS(T + 1), .LENGTH(CUBIC_LATENCY - SPEED_LATENCY)) keep_weight (
      .clk(clk), .enable(enable), .in_data(weight[T-1+:T+1]), .out_data(late_weight)
  );

  fts_multiply #(.A_BITS(T), .B_BITS(T + 1), .MULTIPLIER_BITS(MULTIPLIER_BITS)) to_move (
      .clk(clk), .enable(enable), .a(cubic[T+:T]), .b(late_weight), .product(move)
  );

  fts_delay #(.BITS(WHOLE_BITS + T), .LENGTH(MOVE_LATENCY)) keep_time (
      .clk(clk), .enable(enable), .in_data(in_time), .out_data(late_time)
  );

  fts_delay #(.BITS(2), .LENGTH(LATENCY)) keep_kind (
      .clk(clk), .enable(enable), .in_data({in_first, in_rising}), .out_data({out_first, out_rising})
  );

  fts_delay #(.BITS(1), .LENGTH(LATENCY - CHECK_LATENCY)) keep_bad (
      .clk(clk), .enable(enable), .in_data(bad_3), .out_data(out_bad)
  );
endmodule

`default_nettype wire
