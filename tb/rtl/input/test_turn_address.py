from centerburst.tb.bench.block import start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.cores.inner import TURN_ADDRESS
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(TURN_ADDRESS, __file__, whole=False)


@bench_case
async def just_so_many_bursts_can_be_in_flight(dut):
    bursts = start_block(dut)["bursts"]
    await tick(dut, rst=1, start=0, answered=0, ready=1, place=0, last_tile=0)
    for start, counts in ((1, range(bursts)), (0, range(bursts, 0, -1))):
        for in_flight in counts:
            assert (dut.free.value, dut.idle.value) == (in_flight < bursts, in_flight == 0)
            await tick(dut, rst=0, start=start, answered=1 - start)
    assert dut.idle.value
