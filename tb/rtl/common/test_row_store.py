from cocotb.triggers import RisingEdge

from centerburst.tb.bench.block import start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.inner import ROW_STORE
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(ROW_STORE, __file__, whole=False)


@bench_case
async def a_writer_that_never_rests_overwrites_nothing(dut):
    """The reader stalls most at the start of a row, and may look about before it replays."""
    p, rng = start_block(dut), seeded_rng()
    beats, written, read, index, peeks, stall = p["beats"], 0, 0, 0, 0, 0
    await tick(dut, rst=1, in_valid=1, in_soi=0, in_eoi=0, in_flags=0, in_tag=0, out_ready=0)
    assert dut.in_ready.value == 1
    dut.rst.value = 0
    while read < 12 * beats:
        hesitates = index < 2 or rng.random() < 0.05
        stall = stall - 1 if stall else int(rng.choice([0, 1, beats, 2 * beats])) * hesitates
        dut.in_data.value, dut.in_sop.value = written % 256, written % beats == 0
        dut.in_eop.value, dut.out_ready.value, dut.replay.value = written % beats == beats - 1, not stall, not peeks
        dut.index.value = int(rng.integers(beats)) if peeks else index
        dut.first.value, dut.last.value = index == 0, index == beats - 1
        await RisingEdge(dut.clk)
        written += int(dut.in_ready.value)
        if not stall and dut.out_valid.value:
            assert dut.out_data.value == read % 256
            read += 1
        if not stall and dut.row_valid.value:
            index = (index + (not peeks)) % beats
            peeks = peeks - 1 if peeks else 2 * p["peeks"] * (index == 0)
