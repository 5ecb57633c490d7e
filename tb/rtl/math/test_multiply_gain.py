import numpy as np

from centerburst.models.fixed import wrap
from centerburst.models.stream import Port
from centerburst.tb.bench.block import compute, start_block
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stimulus import random_values
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.common import MULTIPLY_GAIN
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(MULTIPLY_GAIN, __file__)


@bench_case
async def is_exact(dut):
    p = start_block(dut)
    port, gain = Port(p["a_bits"]), int(wrap(np.array(p["b"]), p["b_bits"]))
    values = [*port.limits, -1, *random_values(seeded_rng(), port, (60,)).tolist()]
    got = await compute(dut, {"a": values}, ["product"], latency=4)
    assert got["product"] == [a * gain for a in values]
