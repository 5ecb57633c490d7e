from centerburst.tb.bench.block import start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.cores.inner import TURN_READ
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(TURN_READ, __file__, whole=False)


@bench_case
async def it_asks_for_a_tile_just_when_the_buffer_has_room_for_it(dut):
    p = start_block(dut)
    await tick(dut, rst=1, may_start=0, answered=0, emptied=0, rows_freed=0, tile_failed=0, cube_spoiled=0)
    for freed, tiles in ((0, 2), (p["tile"] - 1, 2), (p["tile"], 3)):
        for _ in range(4 * p["steps"]):
            await tick(dut, rst=0, may_start=1, rows_freed=freed)
        assert dut.place.value == tiles * p["steps"]
