from centerburst.tb.bench.block import start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.inner import AXI_MARKERS
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(AXI_MARKERS, __file__, whole=False)


@bench_case
async def a_row_starts_after_reset_tlast_or_a_full_count(dut):
    p, rng = start_block(dut), seeded_rng()
    place = row = 0
    for clock in range(400):
        reset, step, tlast, tuser = clock % 47 == 0, rng.random() < 0.7, rng.random() < 0.1, int(rng.integers(1024))
        await tick(dut, rst=reset, step=step, tlast=tlast, tuser=tuser)
        if reset:
            place = row = 0
        elif step and (tlast or (p["count_markers"] and place == p["samples"] - 1)):
            place, row = 0, (row + 1) % p["rows"]
        else:
            place += step
        sop, eop = place == 0, tlast or place == p["samples"] - 1
        counted = sop, eop, sop and row == 0, eop and row == p["rows"] - 1, 0
        given = sop or tuser & 1, tlast, tuser & 1, tuser >> 1 & 1, tuser >> 2
        found = tuple(dut[name].value for name in ("sop", "eop", "soi", "eoi", "flags"))
        assert found == tuple(map(int, counted if p["count_markers"] else given))
