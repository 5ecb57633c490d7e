// fts_round gives the nearest integer, and the even one at a tie, for every input at each SHIFT in steps of STRIDE.

module round_proof #(
    parameter integer IN_BITS = 8,
    parameter integer STRIDE  = 1
) (
    input wire signed [IN_BITS-1:0] in_data
);
  localparam integer COUNT = (IN_BITS - 1) / STRIDE + 1;

  wire [COUNT-1:0] near, even;

  for (genvar shift = 0; shift < IN_BITS; shift = shift + STRIDE) begin : g_shift
    localparam signed [IN_BITS+3:0] STEP = (IN_BITS + 4)'(1) << shift;
    wire signed [IN_BITS-shift:0] out_data;
    wire signed [IN_BITS+3:0] twice_error = ((out_data <<< shift) - in_data) <<< 1;

    fts_round #(.IN_BITS(IN_BITS), .SHIFT(shift)) dut (.*);

    assign near[shift/STRIDE] = -STEP <= twice_error && twice_error <= STEP;
    assign even[shift/STRIDE] = !out_data[0] || twice_error != STEP && twice_error != -STEP;

    if (shift == IN_BITS / 2) begin : g_covers
      always @* begin
        tie_up: cover (twice_error == STEP && in_data < 0);
        tie_down: cover (twice_error == -STEP && in_data > 0);
        needs_the_extra_bit: cover (out_data[IN_BITS-shift] != out_data[IN_BITS-shift-1]);
      end
    end
  end

  always @* begin
    nearest: assert (&near);
    ties_to_even: assert (&even);
  end
endmodule
