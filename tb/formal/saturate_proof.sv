// fts_saturate clips, and says so, for every input, at each OUT_BITS from 2 to IN_BITS + 2 in steps of STRIDE.

module saturate_proof #(
    parameter integer IN_BITS = 8,
    parameter integer STRIDE  = 1
) (
    input wire signed [IN_BITS-1:0] in_data
);
  wire [IN_BITS/STRIDE:0] right_value, right_flag;

  for (genvar bits = 2; bits <= IN_BITS + 2; bits = bits + STRIDE) begin : g_bits
    localparam signed [IN_BITS+3:0] HIGH = ((IN_BITS + 4)'(1) << (bits - 1)) - 1, LOW = -HIGH - 1;
    wire signed [bits-1:0] out_data;
    wire saturated;

    fts_saturate #(.IN_BITS(IN_BITS), .OUT_BITS(bits)) dut (.*);

    assign right_value[(bits-2)/STRIDE] = out_data == (in_data > HIGH ? HIGH : in_data < LOW ? LOW : in_data);
    assign right_flag[(bits-2)/STRIDE] = saturated == (in_data > HIGH || in_data < LOW);

    if (bits == IN_BITS - 1) begin : g_covers
      always @* begin
        clips_high: cover (saturated && out_data == HIGH);
        clips_low: cover (saturated && out_data == LOW);
        just_fits: cover (!saturated && out_data == LOW);
      end
    end
  end

  always @* begin
    clips: assert (&right_value);
    flags_exactly_then: assert (&right_flag);
  end
endmodule
