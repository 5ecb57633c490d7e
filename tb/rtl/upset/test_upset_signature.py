from centerburst.tb.bench.block import start_block, tick
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stream import seeded_rng
from centerburst.tb.cores.inner import UPSET_SIGNATURE
from centerburst.tb.plugin.regression import bench_test

test_rtl = bench_test(UPSET_SIGNATURE, __file__, whole=False)


@bench_case
async def it_is_the_remainder_of_the_frame_so_far(dut):
    bits, rng, rest = start_block(dut)["bits"], seeded_rng(), 0
    for beat in range(40):
        word, soi = int(rng.integers(1 << bits)), beat % 13 == 0
        await tick(dut, step=1, soi=soi, word=word)
        await tick(dut, step=0, soi=not soi)
        rest *= not soi
        for bit in f"{word:0{bits}b}":
            rest = rest << 1 | int(bit)
            rest ^= (rest >> 31) * (1 << 31 | 1 << 13 | 1)
        assert dut.signature.value == rest
