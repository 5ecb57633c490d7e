import numpy as np

from centerburst.tb.bench.block import compute, start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.inner import RESAMPLE_CROSSINGS
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(RESAMPLE_CROSSINGS, __file__, whole=False)


async def reset(dut):
    """With one step of a wave at 0, so that no X is left in the sample before."""
    await tick(dut, rst=1)
    await tick(dut, step=1, wave=0, eop=0, position=0)
    await tick(dut, rst=0, step=0, enable=0)


@bench_case
async def a_crossing_must_be_steeper_than_the_least_step_to_the_last_bit(dut):
    latency, least = 2 + start_block(dut)["time_bits"], int(dut.LEAST_STEP.value)
    await reset(dut)
    wave = (least // 2 + seeded_rng().integers(-1, 2, 60)) * (-1) ** np.arange(60)
    got = await compute(dut, {"step": [1] * 60, "wave": wave.tolist()}, ["out_valid", "out_bad"], latency)
    assert got["out_valid"] == [0, 0] + [1] * 58
    assert got["out_bad"][2:] == (np.abs(np.diff(wave)) <= least)[1:].tolist()


@bench_case
async def a_crossing_is_overdue_one_step_beyond_the_longest(dut):
    latency, longest = 2 + start_block(dut)["time_bits"], int(dut.LONGEST.value)
    await reset(dut)
    wave = np.repeat([1000, -1000, 1000, -1000, 1000], [4, longest, longest, longest + 1, 1]).tolist()
    got = await compute(dut, {"step": [1] * len(wave), "wave": wave}, ["out_valid"], latency)
    assert sum(got["out_valid"]) == 4 and dut.out_bad.value == 1
    await tick(dut, rst=1)
    await tick(dut, rst=0, step=0, enable=0)
    got = await compute(dut, {"step": [1] * (len(wave) - 1), "wave": wave[:-2] + wave[-1:]}, ["out_valid"], latency)
    assert sum(got["out_valid"]) == 4 and dut.out_bad.value == 0
