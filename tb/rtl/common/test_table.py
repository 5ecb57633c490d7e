"""What fts_table and fts_ram build for Yosys alone, simulated with its macro."""

import pytest

from centerburst.tb.sim.sources import sources
from centerburst.tb.sim.tools import icarus, run_tool

# Depth, bits, bits dropped and parity; then the bits that each RAM keeps, and whether it clears the others.
CASES = [
    ((512, 12, 4, 0), [(4, 12)], False),
    ((513, 12, 1, 0), [(1, 12)], True),
    ((8192, 12, 4, 0), [(4, 12)], True),
    ((8193, 12, 4, 0), [(4, 12)], False),
    ((1024, 13, 4, 1), [(0, 14)], False),
    ((2048, 20, 0, 0), [(0, 20)], False),
    ((4096, 18, 0, 0), [(0, 18)], False),
    ((4096, 19, 0, 0), [(1, 19), (0, 1)], True),
    ((4096, 24, 2, 0), [(6, 24), (2, 6)], True),
    ((4096, 21, 3, 1), [(4, 22), (0, 4)], True),
    ((4096, 23, 0, 0), [(0, 23)], False),
]
WORD, BLOCK = 0x5A5A5A5A, 256

_BENCH = """module top;
  reg clk = 0, write = 1, enable = 1;
  reg [31:0] word = {word};
  integer i, alike;
  fts_table #(.DEPTH({depth}), .BITS({bits}), .DROP({drop}), .PARITY({parity}), .COEF_PREFIX("./"))
      t (.clk(clk), .coef_write(write), .coef_address(28'd7), .coef_data(word), .enable(enable),
         .address(enable ? {address} : ~{address}));
  initial #1 begin
    {looks}
    repeat (2) #1 clk = !clk;
    {{write, word}} = {{1'b0, ~word}};
    repeat (10) #1 clk = !clk;
    enable = 0;
    repeat (2) #1 clk = !clk;
    enable = 1;
    repeat (2) #1 clk = !clk;
    $display("%0d %0d", t.data >> {drop}, t.error);
  end
endmodule
"""
_LOOK = """alike = 0;
    for (i = 0; i < t.DEPTH; i = i + 1) alike = alike + ({ram}.words[i] === {ram}.words[0]);
    $display("%0d %0d %0d %0d", {ram}.USED_FROM, {ram}.USED_TO, {ram}.words[0], alike);
"""


def loop_ends(ram, depth):
    """Statements that stop the run unless the first and the last loop that clear bits end with their block."""
    ends = {0: BLOCK, (depth - 1) // BLOCK * BLOCK: depth}
    return [f"if ({ram}.g_file.g_block[{at}].i != {ends[at]}) $finish;" for at in ends]


@pytest.mark.core("fts_table", "fts_ram")
@pytest.mark.parametrize("simulator", ["icarus"])
@pytest.mark.parametrize(("table", "rams", "clears"), CASES, ids=[str(case[0]) for case in CASES])
def test_yosys_gets_only_the_bits_that_are_read_and_the_same_words(table, rams, clears, simulator, tmp_path):
    depth, bits, drop, parity = table
    ones = (1 << bits + parity) - 1
    (tmp_path / "table.hex").write_text(f"{ones:x}\n" * depth)
    names = ("t.ram", "t.g_beyond.ram")[: len(rams)]
    looks = "".join(_LOOK.format(ram=ram) + "".join(loop_ends(ram, depth) * clears) for ram in names)
    sizes = {"depth": depth, "bits": bits, "drop": drop, "parity": parity}
    address = f"{(depth - 1).bit_length()}'d7"
    (tmp_path / "top.v").write_text(_BENCH.format(**sizes, word=WORD, address=address, looks=looks))
    run_tool([icarus()[0], "-g2005", "-DYOSYS", "-o", "top", *sources("fts_table"), "top.v"], tmp_path)
    printed = [tuple(map(int, line.split())) for line in run_tool([icarus()[1], "top"], tmp_path).splitlines()]
    kept = [(low, high, (1 << high) - (1 << low) if clears else ones, depth) for low, high in rams]
    assert printed == [*kept, (WORD % (1 << bits) >> drop, 0)]
