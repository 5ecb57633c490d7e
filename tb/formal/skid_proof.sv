module skid_proof #(
    parameter integer BITS = 8
) (
    input wire clk, rst, in_valid, out_ready,
    input wire [BITS-1:0] in_data
);
  wire in_ready, out_valid, started, watching;
  wire [BITS-1:0] out_data, watched;
  wire [7:0] inside_count, ahead, unseen;
  (* hierconn *) wire [BITS-1:0] \dut.spare ;

  fts_skid #(.BITS(BITS)) dut (.*);
  queue_properties #(.BITS(BITS), .CAPACITY(2), .LATENCY(1)) queue (.may_stay(8'd0), .*);

  always @* begin
    if (started) begin
      full_rate: assert (in_ready == (inside_count < 2) && out_valid == (inside_count > 0));
      if (watching && ahead == 1) second_word_is_the_spare: assert (\dut.spare == watched);
    end
  end
endmodule
