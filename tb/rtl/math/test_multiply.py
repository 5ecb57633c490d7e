from itertools import product

import pytest

from centerburst.models.stream import Port
from centerburst.tb.bench.block import compute, start_block
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stimulus import random_values
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores import environment
from centerburst.tb.cores.common import MULTIPLY
from centerburst.tb.plugin.regression import bench_test
from centerburst.tb.sim.build import icarus_command, icarus_flags
from centerburst.tb.sim.runner import run_cocotb
from centerburst.tb.sim.tools import icarus, run_tool

test_rtl = bench_test(MULTIPLY, __file__)


@bench_case
async def is_exact(dut):
    p, rng = start_block(dut), seeded_rng()
    ports = Port(p["a_bits"]), Port(p["b_bits"])
    pairs = list(product(*([*port.limits, -1] for port in ports)))
    pairs += zip(*(random_values(rng, port, (200,)).tolist() for port in ports), strict=True)
    got = await compute(dut, {"a": [a for a, _ in pairs], "b": [b for _, b in pairs]}, ["product"], latency=4)
    assert got["product"] == [a * b for a, b in pairs]


@pytest.mark.core("fts_multiply")
@pytest.mark.parametrize("simulator", ["icarus"])
def test_it_is_exact_without_power_up_values_too(simulator, tmp_path):
    parameters = MULTIPLY.configurations["swapped"]
    design = MULTIPLY.design(parameters)
    run_tool([icarus()[0], "-DFTS_NO_POWER_UP", "-o", "sim.vvp", *icarus_flags(design), *design.sources], tmp_path)
    tests = ["centerburst.tb.rtl.math.test_multiply"]
    run_cocotb(icarus_command(tmp_path / "sim.vvp"), MULTIPLY.name, tests, tmp_path, env=environment(parameters))
