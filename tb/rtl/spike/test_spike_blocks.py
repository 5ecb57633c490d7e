from centerburst.tb.bench.block import compute, start_block
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.cores.inner import SPIKE_BLOCKS
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(SPIKE_BLOCKS, __file__, whole=False)


@bench_case
async def the_last_block_takes_what_is_left_over(dut):
    p = start_block(dut)
    beats = range(p["beats"])
    starts = [int(beat % p["block"] == 0 and beat + p["block"] <= p["beats"]) for beat in beats] * 2
    got = await compute(dut, {"first": [int(beat == 0) for beat in beats] * 2}, ["starts", "ends"], latency=2)
    assert got == {"starts": starts, "ends": [*starts[1:], 1]}
