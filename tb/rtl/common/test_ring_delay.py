from cocotb.triggers import ClockCycles

from centerburst.models.stream import Port
from centerburst.tb.bench.block import compute, start_block
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.hierarchy import rams_written
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.ring_delay import DECLARATION
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(DECLARATION, __file__)


@bench_case
async def delays_by_its_length_and_takes_a_ram_from_64_bits(dut):
    p = start_block(dut)
    dut.rst.value, dut.enable.value = 1, 1
    await ClockCycles(dut.clk, 3)
    dut.rst.value = 0
    await ClockCycles(dut.clk, 1)  # the write address follows a clock behind; no line is first in a core
    words = seeded_rng().integers(*Port(p["bits"]).limits, 60, endpoint=True).tolist()
    got = await compute(dut, {"in_data": words}, ["out_data"], latency=p["length"])
    assert got["out_data"] == words
    assert hasattr(dut, "g_ring") == (p["bits"] * p["length"] >= 64 and p["length"] >= 8)
    assert not hasattr(dut, "g_ring") or dut.g_ring.read_address.value != dut.g_ring.write_address.value
    dut.enable.value = 0
    await ClockCycles(dut.clk, 1)
    assert not rams_written(dut)
