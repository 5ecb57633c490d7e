from centerburst.tb.bench.block import start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.cores.inner import AXI_COMMANDS
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(AXI_COMMANDS, __file__, whole=False)


@bench_case
async def one_flipped_bit_cannot_hold_the_input(dut):
    start_block(dut)
    for flip_flop in (dut.holding, dut.flowing):
        await tick(dut, rst=1, write=0)
        assert (dut.hold.value, dut.clear.value, dut.drop.value) == (0, 0, 0)
        await tick(dut, rst=0)
        flip_flop.value = not flip_flop.value
        await tick(dut)
        assert dut.hold.value == 0
