import cocotb
from cocotb.triggers import RisingEdge

from centerburst.models.stream import Flag
from centerburst.tb.bench.block import start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.inner import MERTZ_JOIN
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(MERTZ_JOIN, __file__, whole=False)
BINS, SLOPES = 5, 3  # of a row
NUMBERS = {"0": 0b0000, "1": 0b0110, "2": 0b1100, "x": 0b1000, "y": 0b1110}  # as flags; the last two have lost parity
MARKS = {"paired": Flag.MEMORY, "alone": Flag.FRAMING}  # every slope here has the memory flag


@bench_case
@cocotb.parametrize(
    (
        ("rows", "slopes", "wanted"),
        [
            ("012", "012", "paired paired paired"),
            ("012", "02", "paired alone paired"),
            ("02", "012", "paired paired"),
            ("0xy1", "01", "paired alone alone paired"),
            ("01", "0xy1", "paired paired"),
            ("01", "0", "paired alone"),
            ("0", "2", "lost"),
        ],
    )
)
async def pairs_each_row_with_its_own_slopes_or_flags_it(dut, rows, slopes, wanted):
    start_block(dut)
    rng, flags, lost = seeded_rng(), [], False
    bins = [(NUMBERS[row], i == 0, i == BINS - 1) for row in rows for i in range(BINS)]
    pieces = [(NUMBERS[row] | Flag.MEMORY, i == 0) for row in slopes for i in range(SLOPES)]
    await tick(dut, rst=1, restart=1, in_re=0, in_im=0, in_soi=0, in_eoi=0, slope_data=0, kept_flags=0)
    dut.rst.value = dut.restart.value = 0
    for _ in range(400 if slopes == "0" else 150):  # it waits 256 clocks for a slope
        dut.in_valid.value, dut.slope_valid.value = bool(bins), bool(pieces)
        dut.in_flags.value, dut.in_sop.value, dut.in_eop.value = bins[0] if bins else (0, 1, 1)
        dut.slope_flags.value, dut.slope_sop.value = map(int, pieces[0] if pieces else (0, 1))
        dut.out_ready.value = int(rng.random() < 0.6)
        await RisingEdge(dut.clk)
        bins, pieces = bins[int(dut.in_ready.value) :], pieces[int(dut.slope_ready.value) :]
        flags += [int(dut.out_flags.value)] if dut.out_valid.value and dut.out_ready.value else []
        lost |= bool(dut.lost.value)
    assert lost == (wanted == "lost")
    assert flags == [MARKS[mark] for mark in wanted.split() if not lost for _ in range(BINS)]


@bench_case
async def a_bin_waits_256_clocks_for_its_slope(dut):
    start_block(dut)
    await tick(dut, rst=1, restart=1, in_valid=1, in_flags=NUMBERS["0"], in_sop=1, in_eop=0, slope_valid=0, out_ready=1)
    for _ in range(256):
        await tick(dut, rst=0, restart=0)
        assert not dut.in_ready.value
    await tick(dut)
    assert dut.in_ready.value
