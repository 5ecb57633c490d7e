// AXI4-Stream's rule for a sender: a beat that waits stays as it is.

module link_properties #(
    parameter integer BITS = 1
) (
    input wire clk, rst, valid, ready,
    input wire [BITS-1:0] beat
);
  reg waited = 1'b0;
  reg [BITS-1:0] waiting;

  always @(posedge clk) begin
    waited  <= valid && !ready && !rst;
    waiting <= beat;
  end

  always @* if (waited) a_waiting_beat_stays: assert (valid && beat == waiting);
endmodule
