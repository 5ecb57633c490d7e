import cocotb
import numpy as np
import pytest
from cocotb.triggers import FallingEdge

from centerburst.models.exact.mertz import Mertz
from centerburst.models.stream import Flag, Frame
from centerburst.tb.bench.contract import bench_case
from centerburst.tb.bench.stimulus import random_tables
from centerburst.tb.bench.stream import StreamBench, clocks
from centerburst.tb.cores.mertz import DECLARATION, loud_and_quiet_rows
from centerburst.tb.plugin.regression import bench_test
from centerburst.tb.sim.beats import beats_of
from centerburst.tb.sim.bulk import Bulk

pytestmark = pytest.mark.core("fts_mertz")
test_rtl = bench_test(DECLARATION, __file__)

WIDEST = Mertz(bits=32, samples=128, points=128, phase_points=64, directions=2, parity=1)


def open_windows(model, zpd, weight=1.0, phase_weight=1.0):
    """A flat window, and a phase window that passes the ZPD's sample alone."""
    windows = np.full((model.directions, model.samples), weight)
    return model.encode(windows, np.eye(model.samples)[zpd] * phase_weight, zpd)


@bench_case
async def an_impulse_at_any_zpd_gives_a_flat_positive_spectrum(dut):
    bench = await StreamBench.start(dut)
    model = bench.model
    height = 1 << (model.bits - 2)
    for place in (0, model.samples // 2, model.samples - 1):
        zpd = [place, model.samples - 1 - place][: model.directions]
        await bench.load(open_windows(model, zpd))
        frame = Frame.of(data=np.eye(model.samples, dtype=int)[(zpd * 2)[:2]] * [[height], [-height]])
        await bench.expect(frame)
        assert np.abs(model(frame, bench.tables)["data"] - height).max() <= 3


@bench_case
async def saturation_in_the_phase_window_alone_flags_the_row(dut):
    bench = await StreamBench.start(dut)
    model = bench.model
    await bench.load(open_windows(model, [3] * model.directions, weight=0.25, phase_weight=1.9))
    frame = Frame.of(data=np.outer([model.inputs["data"].limits[1], 1], np.ones(model.samples, int)))
    await bench.expect(frame)
    assert model(frame, bench.tables).has(Flag.SATURATED).all(axis=1).tolist() == [True, False]


@bench_case
async def a_flipped_table_bit_raises_the_memory_flag(dut):
    bench = await StreamBench.start(dut)
    frame = Frame.of(data=np.zeros((1, bench.model.samples)))
    memories = dut.settings, dut.short_branch.apodize.window.memory.ram, dut.slopes.stored_phase.memory.ram
    for memory in memories:
        word = int(memory.words[0].value)
        memory.words[0].value = word ^ 1
        wanted = bench.model(frame, bench.tables).raising(Flag.MEMORY, np.bool_(bench.model.parity))
        await bench.expect(frame, gives=[wanted])
        memory.words[0].value = word


@bench_case
async def the_second_frame_after_an_upset_is_right_though_each_is_one_row(dut):
    """Pointers and the rows' numbers restart it. A row is cut in two on either side, or loses its slopes' start."""
    bench = await StreamBench.start(dut)
    long_framer, short_framer = (branch.rfft.g_core.framer for branch in (dut.long_branch, dut.short_branch))
    for register in (dut.queue.tail, dut.numbers.number, long_framer.last, short_framer.in_frame, dut.correct.drop):
        frames = [bench.random_frame(rows=1) for _ in range(8)]
        expected = [beat for frame in frames[6:] for beat in beats_of(bench.model(frame, bench.tables))]
        cocotb.start_soon(flip_after(dut, 5 * bench.model.samples - 1, register))
        beats = [beat for frame in frames for beat in beats_of(frame)]
        received = await bench.exchange(beats, until=lambda so_far, tail=expected: so_far[-len(tail) :] == tail)
        assert received[-len(expected) :] == expected, f"no recovery from a flip of {register._path}"


@bench_case
async def a_row_whose_phase_is_lost_comes_out_flagged(dut):
    bench = await StreamBench.start(dut)
    cocotb.start_soon(discard_one_rows_slopes(dut, bench.model.phase_points // 2 + 1))
    received = await bench.exchange(beats_of(bench.random_frame(rows=1)))
    assert [bool(beat.flags & Flag.FRAMING) for beat in received] == [True] * (bench.model.points // 2 + 1)
    await bench.expect(bench.random_frame(rows=2))


@bench_case
async def a_restart_drops_the_rest_of_its_row(dut):
    bench = await StreamBench.start(dut)
    cocotb.start_soon(flip_after(dut, bench.model.samples - 1, dut.upset))
    await bench.driver.send(beats_of(bench.random_frame(rows=1)))
    await clocks(dut, 20)
    assert not dut.running.value


async def flip_after(dut, beats, register):
    while beats:
        await FallingEdge(dut.clk)
        beats -= dut.in_valid.value == 1 and dut.in_ready.value == 1
    register.value = int(register.value) ^ 1


async def discard_one_rows_slopes(dut, count):
    while count:
        await FallingEdge(dut.clk)
        if dut.queue.head.value != dut.queue.tail.value:
            dut.queue.tail.value, dut.queue.tail_parity.value = dut.queue.head.value, dut.queue.head_parity.value
            count -= 1


@pytest.mark.parametrize(
    "model",
    [WIDEST, Mertz(samples=45, points=256, phase_points=64), Mertz(8, 2048, 2048, 512, directions=2)],
    ids=["widest", "zero_filled", "short_queue"],
)
def test_rows_follow_each_other_at_the_ffts_own_rate(model, fastest):
    """With the ZPD at the row's end the phase comes latest; at its start it waits longest."""
    rng = np.random.default_rng(1)
    tables = {**random_tables(model, rng), "phase_zpd": np.array([model.samples - 1, 0][-model.directions :])}
    run = Bulk(model, tables, fastest).check(loud_and_quiet_rows(model, rng, 9))
    assert run.cycles.per_row == model.points
    assert run.cycles.input_stalls <= 8 * (model.points - model.samples)


def test_the_most_negative_row_saturates_its_first_bin(fastest):
    model = Mertz(bits=8, samples=16, points=16, phase_points=16)
    run = Bulk(model, open_windows(model, [8]), fastest).check(Frame.of(data=np.full(16, -128)))
    assert run.frame["data"][0].tolist() == [2047] + [0] * 8
    assert run.frame.has(Flag.SATURATED)[0].tolist() == [True] + [False] * 8


@pytest.mark.parametrize("simulator", ["icarus"])
def test_each_row_keeps_its_flags_when_the_core_is_full_of_the_shortest_rows(simulator):
    """They wait in a RAM of 16 words, while the row has its number in their place."""
    rng, model = np.random.default_rng(1), Mertz(bits=8, samples=16, points=16, phase_points=16)
    Bulk(model, random_tables(model, rng), simulator, stalls=0.9).check(loud_and_quiet_rows(model, rng, 28))
