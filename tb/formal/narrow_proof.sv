// fts_narrow rounds and then clips the input of two enabled clocks ago, whatever enable does.

module narrow_proof #(
    parameter integer IN_BITS  = 24,
    parameter integer SHIFT    = 4,
    parameter integer OUT_BITS = 16
) (
    input wire clk, enable,
    input wire signed [IN_BITS-1:0] in_data
);
  localparam signed [127:0] STEP = 128'd1 << SHIFT, HIGH = (128'd1 << (OUT_BITS - 1)) - 1, LOW = -HIGH - 1;

  wire signed [OUT_BITS-1:0] out_data;
  wire saturated;
  (* hierconn *) wire signed [IN_BITS-SHIFT:0] \dut.rounded ;
  reg signed [IN_BITS-1:0] first, second;
  reg [1:0] filled = 2'b00;

  fts_narrow #(.IN_BITS(IN_BITS), .SHIFT(SHIFT), .OUT_BITS(OUT_BITS)) dut (.*);

  // Adds a half and takes the floor; a tie that went to an odd number goes back down.
  function automatic signed [127:0] nearest(input signed [127:0] value);
    reg signed [127:0] raised;
    raised  = (value <<< 1) + STEP;
    nearest = raised >>> (SHIFT + 1);
    if (raised[SHIFT:0] == 0) nearest[0] = 1'b0;
  endfunction

  wire signed [127:0] exact = nearest(second);

  always @(posedge clk) if (enable) {filled, second, first} <= {filled[0], 1'b1, first, in_data};

  always @* begin
    fills_in_order: assert (filled != 2'b10);
    if (filled[0]) first_stage_rounds: assert (\dut.rounded == nearest(first));
    if (filled[1]) begin
      rounds_and_clips: assert (out_data == (exact > HIGH ? HIGH : exact < LOW ? LOW : exact));
      flags_exactly_then: assert (saturated == (exact > HIGH || exact < LOW));
      only_rounding_overflows: cover (saturated && (second >>> SHIFT) == HIGH);
      rounds_into_range: cover (!saturated && (second >>> SHIFT) < LOW);
    end
  end
endmodule
