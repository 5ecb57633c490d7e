import numpy as np
import pytest

from centerburst.models.exact.fringe_count import FringeCount
from centerburst.models.stream import Flag, Frame
from centerburst.tb.bench.conditions import only_if
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stimulus import random_frame
from centerburst.tb.bench.stream import StreamBench
from centerburst.tb.bench.table_cases import (  # noqa: F401
    changes_nothing_as_it_starts,
    does_not_count_a_fragment_as_a_row,
    flags_a_parity_error_in_each_table,
    memories,
)
from centerburst.tb.cores.fringe_count import DECLARATION
from centerburst.tb.plugin.regression import bench_test
from centerburst.tb.sim.bulk import Bulk
from centerburst.tb.sim.elaborated import elaborated

pytestmark = pytest.mark.core("fts_fringe_count")
test_rtl = bench_test(DECLARATION, __file__)


def impulses(model, shifts):
    """The spectra of impulses that come `shifts` samples early, and tables for which 0 is on time."""
    level = 2 ** (model.bits - 2)
    spectra = level * np.exp(2j * np.pi * np.outer(shifts, np.arange(model.row_beats)) / model.points)
    shape, limits = (model.directions, model.probes), (model.directions, 2 * model.max_shift + 1)
    bins = np.broadcast_to(np.arange(model.probes) % (model.points // 2), shape)
    tables = model.encode_probes(bins, max(model.bits - 18, 0), np.ones(shape, complex), np.zeros(shape))
    tables |= model.encode_limits(np.zeros(limits), np.full(limits, 0.05))
    return Frame.of(re=np.rint(spectra.real), im=np.rint(spectra.imag)), tables


@bench_case
async def finds_every_shift_and_refuses_the_next(dut):
    bench = await StreamBench.start(dut)
    most = bench.model.max_shift
    shifts = np.arange(-most - 1, most + 2)
    frame, tables = impulses(bench.model, shifts)
    await bench.load(tables)
    result = bench.model(frame, tables)
    assert result["shift"][1:-1, 0].tolist() == shifts[1:-1].tolist()
    assert result.has(Flag.INVALID).all(axis=1).tolist() == (np.abs(shifts) > most).tolist()
    await bench.expect(frame)


@bench_case
async def a_residue_must_be_below_its_limit_to_the_last_bit(dut):
    bench = await StreamBench.start(dut)
    model = bench.model
    for _ in range(3):
        frame = bench.random_frame(rows=model.directions)
        tables = {**bench.tables, "fringe_slope": bench.tables["fringe_slope"] >> 3}
        tables["fringe_floor"] = np.zeros((model.directions, 2 * model.max_shift + 1), np.int64)
        shift, residue, allowance = model.search(frame, tables)
        for margin in (0, 1):
            floors = np.maximum(residue - allowance + margin, 0)
            tables["fringe_floor"][np.arange(model.directions), shift + model.max_shift] = floors
            await bench.load({name: tables[name] for name in ("fringe_floor", "fringe_slope")})
            await bench.expect(frame)


@bench_case
@only_if(lambda model, simulator: model.parity and model.lanes > model.max_shift)
async def a_search_of_one_pass_remembers_an_error_in_its_first_probe(dut):
    bench = await StreamBench.start(dut)
    probes = [words for words in memories(dut) if len(words) == bench.model.probes]
    assert len(probes) == 3
    for words in probes:
        word, frame = int(words[0].value), bench.random_frame(rows=1)
        words[0].value = word ^ 1 << len(words[0]) - 1
        await bench.expect(frame, gives=[bench.model(frame, bench.tables).raising(Flag.MEMORY, np.True_)])
        words[0].value = word


@bench_case
async def an_empty_row_is_not_shifted(dut):
    bench = await StreamBench.start(dut)
    empty = np.zeros((2, bench.model.row_beats))
    frame = Frame.of(re=empty, im=empty)
    assert not bench.model(frame, bench.tables)["shift"].any()
    await bench.expect(frame)


def test_rows_follow_each_other_at_the_stated_rate_and_latency(fastest):
    model = FringeCount(points=256, max_shift=15)
    frame, tables = impulses(model, np.arange(-15, 16))
    cycles = Bulk(model, tables, fastest).check(frame).cycles
    assert cycles.per_row == model.row_clocks <= model.points
    assert cycles.latency == model.row_clocks + 18


def test_the_correction_is_a_phase_ramp_to_the_twiddles_precision():
    model = FringeCount()
    frame, tables = impulses(model, np.arange(-16, 17))
    result = model(frame, tables)
    level = 2 ** (model.bits - 2)
    assert np.abs(result["re"] + 1j * result["im"] - level).max() <= level * 2.0 ** (2 - model.twiddle_bits)


@pytest.mark.parametrize("points", [256, 1024, 8192, 131072])
def test_the_default_search_fits_in_a_transforms_time(points):
    for max_shift in range(1, min(points // 4, 1024) + 1):
        assert FringeCount(points=points, max_shift=max_shift).row_clocks <= points


def test_many_rows_with_stalls_at_every_step_of_the_search(fastest):
    rng = np.random.default_rng(1)
    model = FringeCount(points=256, max_shift=15)
    bulk = Bulk(model, DECLARATION.coefficients(model, rng), fastest, stalls=0.6)
    invalid = bulk.check(random_frame(model, rng, 300)).frame.has(Flag.INVALID).all(axis=1)
    assert 0 < invalid.mean() < 1


@pytest.mark.parametrize("simulator", ["icarus"])
@pytest.mark.parametrize("sizes", [(31, 1024, 16), (20, 256, 1), (56, 4096, 1), (26, 64, 2), (31, 128, 1)], ids=str)
def test_the_rtl_derives_the_models_defaults(sizes, simulator):
    """Between them these reach both ends of each clamp."""
    model, given = FringeCount(*sizes), dict(zip(("bits", "points", "max_shift"), sizes, strict=True))
    found = elaborated(model.module, given, ["LANES", "PROBES", "TWIDDLE_BITS"])
    assert found == [model.lanes, model.probes, model.twiddle_bits]
