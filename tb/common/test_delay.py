from centerburst.models.stream import Port
from centerburst.tb.bench import seeded_rng
from centerburst.tb.block_bench import compute, start_block
from centerburst.tb.contract import bench_case
from centerburst.tb.cores.common import DELAY
from centerburst.tb.regression import bench_test

test_rtl = bench_test(DELAY, __file__)


@bench_case
async def delays_by_its_length_in_enabled_clocks(dut):
    p = start_block(dut)
    words = seeded_rng().integers(*Port(p["bits"]).limits, 60, endpoint=True).tolist()
    got = await compute(dut, {"in_data": words}, ["out_data"], latency=p["length"])
    assert got["out_data"] == words
