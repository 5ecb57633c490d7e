import cocotb
import numpy as np
import pytest

from centerburst.models.exact.chain import Chain
from centerburst.models.stream import Flag, Frame
from centerburst.tb.beats import Fault, beats_of, first_misframed, malformed
from centerburst.tb.bench import StreamBench
from centerburst.tb.bulk import Bulk
from centerburst.tb.contract import bench_case
from centerburst.tb.cores.chain import DECLARATION, coefficients, stimulus, taps
from centerburst.tb.regression import bench_test

pytestmark = pytest.mark.core("fts_chain")
test_rtl = bench_test(DECLARATION, __file__)


@bench_case
@cocotb.parametrize(fault=list(Fault))
async def flags_a_fault_and_gets_the_next_row_right(dut, fault):
    bench = await StreamBench.start(dut)
    model = bench.model
    frame, following = (Frame.of(data=bench.random_frame(rows)["data"]) for rows in (3, 1))
    wanted = beats_of(model(frame, bench.tables))
    last = beats_of(model(following, bench.tables))
    beats = malformed(frame, fault, bench.rng) + beats_of(following)
    out = await bench.exchange(beats, until=lambda got: len(got) >= len(wanted) and got[-len(last) :] == last)
    row = len(wanted) // frame.rows
    assert first_misframed(out, row) is None
    assert any(beat.flags & Flag.FRAMING for beat in out[: -len(last)])
    assert out[-len(last) :] == last
    if fault.in_a_row and not model.despike:  # spike removal looks at earlier rows
        assert out[-len(last) - 2 * row : -len(last)] == wanted[row:]


def test_a_long_frame_streams_without_a_stall_and_its_taps_match(simulator):
    rng = np.random.default_rng(1)
    chain = Chain(samples=64, rows=12, nuc=2)
    frame, tables = stimulus(chain, rng, 12), coefficients(chain, rng)
    run = Bulk(chain, tables, simulator, taps(chain)).check(frame)
    assert np.array_equal(run.taps["nuc"]["data"], chain.trace(frame, tables, ["nuc"])[1]["nuc"]["data"])
    assert (run.cycles.input_stalls, run.cycles.per_row) == (0, 64)
