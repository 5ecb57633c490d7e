import numpy as np

from centerburst.models.exact.cordic import cordic
from centerburst.models.stream import Port
from centerburst.tb.bench.block import compute, start_block
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stimulus import random_values
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.common import CORDIC
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(CORDIC, __file__)


@bench_case
async def matches_the_model(dut):
    p = start_block(dut)
    x, y = random_values(seeded_rng(), Port(p["bits"]), (2, 400))
    x[:4], y[:4] = np.repeat(Port(p["bits"]).limits, 2), np.tile(Port(p["bits"]).limits, 2)  # the longest vectors
    got = await compute(dut, {"x": x.tolist(), "y": y.tolist()}, ["length", "angle"], latency=p["steps"] + 1)
    length, angle = cordic(x, y, p["steps"], p["angle_bits"])
    assert got == {"length": length.tolist(), "angle": angle.tolist()}


def test_the_model_finds_length_and_angle_all_round():
    vectors = np.rint(2**28 * np.exp(1j * np.linspace(-np.pi, np.pi, 5000)))
    length, angle = cordic(vectors.real.astype(np.int64), vectors.imag.astype(np.int64), steps=16, angle_bits=32)
    assert np.abs(length - 1.646760258 * np.abs(vectors)).max() < 16
    assert np.abs(np.angle(vectors * np.exp(-1j * np.pi * angle / 2**31))).max() < 2**-15 * 1.01
