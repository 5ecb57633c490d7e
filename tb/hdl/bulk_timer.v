// The clock, the reset and the stopwatch of a bulk run. The run is over when no beat has moved for +patience clocks,
// or when +limit beats have come out.

`timescale 1ns / 1ps
`default_nettype none

module bulk_timer (
    input  wire start,
    output wire clk,
    output reg  rst = 1'b1,
    input  wire beat_in,
    input  wire beat_out,
    input  wire row_out,  // that beat starts a row
    input  wire [31:0] beats_out,
    output reg  over = 1'b0,
    output reg  [31:0] first_in = 0,
    output reg  [31:0] first_out = 0,
    output reg  [31:0] last_row_out = 0,
    output reg  [31:0] last_out = 0
);
  reg [31:0] now = 0, still = 0, patience, limit;
  reg rise = 1'b0, fall = 1'b0, settled = 1'b0, wide_clock = 1'b0;

  initial begin
    if (!$value$plusargs("patience=%d", patience)) patience = 1000;
    if (!$value$plusargs("limit=%d", limit)) limit = ~32'd0;
    wide_clock = $test$plusargs("wide_clock") != 0;
    forever begin
      #10 rise = !rise;
      if (wide_clock) #10 settled = rise;
    end
  end

  // A time step costs cocotb more than a clock costs a small design. So the clock falls in the step in which it rose,
  // unless +wide_clock asks for one that shows in waveforms.
  assign clk = rise != (wide_clock ? settled : fall);
  always @(posedge clk) fall <= rise;

  always @(posedge clk) begin
    rst <= start !== 1'b1;
    if (!rst) begin
      now   <= now + 1;
      still <= beat_in === 1'b1 || beat_out === 1'b1 ? 0 : still + 1;
      if (beat_in && first_in == 0) first_in <= now + 1;
      if (beat_out && first_out == 0) first_out <= now + 1;
      if (beat_out && row_out) last_row_out <= now + 1;
      if (beat_out) last_out <= now + 1;
      if (still > patience || beats_out >= limit) over <= 1'b1;
    end
  end
endmodule

`default_nettype wire
