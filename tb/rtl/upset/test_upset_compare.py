from cocotb.triggers import Timer

from centerburst.tb.bench.block import start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.inner import UPSET_COMPARE
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(UPSET_COMPARE, __file__, whole=False)


@bench_case
async def sees_any_bit_that_differs_or_is_flipped_and_holds_its_beat(dut):
    bits, rng = start_block(dut)["bits"], seeded_rng()
    assert len(dut.payload) == bits - 4  # the markers are voted
    for bit in range(bits):
        word = int(rng.integers(1 << bits))
        for first, second, wrong in ((0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 1), (1, 1, 0)):
            await tick(dut, clear=1)
            assert (dut.valid.value, dut.differs.value) == (0, 0)
            words = {"first_word": word, "second_word": word ^ wrong << bit}
            await tick(dut, clear=0, advance=1, first_valid=first, second_valid=second, **words)
            await tick(dut, advance=0, first_valid=1 - first, second_valid=1, first_word=word ^ (1 << bits) - 1)
            assert (dut.valid.value, dut.differs.value) == (first, first != second or first & wrong)
            assert not first or (dut.word.value, dut.damaged.value) == (word, 0)
        if bit < len(dut.payload):
            dut.payload.value = int(dut.payload.value) ^ 1 << bit
            await Timer(1, "ns")
            assert dut.damaged.value
