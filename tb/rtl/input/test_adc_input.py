from dataclasses import dataclass

import cocotb
import numpy as np
import pytest
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge, Timer

from centerburst.models.exact.adc_input import AdcInput
from centerburst.models.stream import Flag, Frame
from centerburst.tb.bench.pacing import Pacing
from centerburst.tb.bench.stream import check_parameters, given_parameters, seeded_rng
from centerburst.tb.cores.adc_input import DECLARATION
from centerburst.tb.plugin.regression import bench_test

pytestmark = pytest.mark.core("fts_adc_input")
test_rtl = bench_test(DECLARATION, __file__)
case = cocotb.test(timeout_time=500, timeout_unit="us")

CLK_PS, SLOW_PS, FAST_PS = 10_000, 17_314, 3_758  # no edge of one clock keeps its place against the other's
WAKING_CLOCKS = 8  # of the slower clock, from reset until a pulse is heard
LOST = Flag.FRAMING | Flag.INVALID


@dataclass
class Row:
    data: list
    flags: list


class Bench:
    """A converter, and a sink that holds the markers to the count of rows."""

    def __init__(self, dut, adc_ps, stalls):
        self.dut, self.model, self.rng = dut, AdcInput(**given_parameters()), seeded_rng()
        self.slower_ps, self.pauses = max(adc_ps, CLK_PS), stalls.pauses(self.rng)
        self.period = -(-2 * CLK_PS // adc_ps)  # clocks for each sample, so that the sink takes twice as many
        self.rows, self.stalled, self.sink = [], False, None

    @classmethod
    async def start(cls, dut, adc_ps, stalls=Pacing.STEADY):
        bench = cls(dut, adc_ps, stalls)
        check_parameters(dut, bench.model.parameters)
        dut.rst.value, dut.adc_valid.value, dut.adc_start.value, dut.out_ready.value = 1, 0, 0, 0
        Clock(dut.clk, CLK_PS, "ps", impl="gpi").start(start_high=False)
        Clock(dut.adc_clk, adc_ps, "ps", impl="gpi").start(start_high=False)
        await bench.reset()
        return bench

    async def reset(self):
        if self.sink:
            self.sink.cancel()
            await RisingEdge(self.dut.clk)
        self.dut.rst.value, self.rows = 1, []
        await RisingEdge(self.dut.clk)
        self.dut.rst.value = 0
        self.sink = cocotb.start_soon(self._receive())
        await Timer(WAKING_CLOCKS * self.slower_ps, "ps")
        await RisingEdge(self.dut.adc_clk)

    async def _receive(self):
        dut, row, frame_rows = self.dut, Row([], []), self.model.rows or 1
        while True:
            dut.out_ready.value = int(not (self.stalled or next(self.pauses)))
            await RisingEdge(dut.clk)
            if int(dut.out_valid.value) and dut.out_ready.value:
                place, eop = len(self.rows) % frame_rows, bool(dut.out_eop.value)
                wanted = [not row.data, not row.data and place == 0, eop and place == frame_rows - 1]
                assert [bool(port.value) for port in (dut.out_sop, dut.out_soi, dut.out_eoi)] == wanted
                row.data.append(dut.out_data.value.to_signed())
                row.flags.append(int(dut.out_flags.value))
                if eop:
                    self.rows.append(row)
                    row = Row([], [])

    async def convert(self, count, pulse=range(0), period=None):
        """Gives random codes, extremes first, with adc_start high on the clocks in `pulse`. Returns their values."""
        dut, period, (low, high) = self.dut, period or self.period, self.model.inputs["data"].limits
        codes = np.r_[low, high, self.rng.integers(low, high + 1, count)][:count]
        for clock in range(count * period):
            valid = clock % period == period - 1
            dut.adc_valid.value, dut.adc_start.value = int(valid), int(clock in pulse)
            dut.adc_data.value = int(codes[clock // period] if valid else self.rng.integers(high))
            await RisingEdge(dut.adc_clk)
        dut.adc_valid.value, dut.adc_start.value = 0, 0
        return self.model(Frame.of(data=codes), {})["data"][0].tolist()

    async def sweeps(self, count, **how):
        return [await self.convert(self.model.samples, range(1), **how) for _ in range(count)]

    async def drained(self):
        await Timer((3 * self.model.depth + 40) * self.slower_ps, "ps")
        await RisingEdge(self.dut.adc_clk)
        return self.rows


def whole(sweeps):
    return [Row(sweep, [0] * len(sweep)) for sweep in sweeps]


def is_cut(row, sweep):
    """Whether it is the start of the sweep, and then a beat that says that the rest was lost."""
    kept = len(row.data) - 1
    return kept < len(sweep) and row.data[:kept] == sweep[:kept] and row.flags == [0] * kept + [LOST]


@case
@cocotb.parametrize(adc_ps=[FAST_PS, SLOW_PS, 9 * SLOW_PS])
async def sweeps_become_rows_wherever_the_pulse_falls(dut, adc_ps):
    bench = await Bench.start(dut, adc_ps, Pacing.RANDOM)
    samples, period = bench.model.samples, bench.period
    await bench.convert(5)
    sweeps = [await bench.convert(samples, pulse) for pulse in (range(1), range(period - 1, period), range(3 * period))]
    sweeps.append((await bench.convert(samples + 7, range(1)))[:samples])
    assert await bench.drained() == whole(sweeps)


@case
async def takes_a_sample_every_clock_from_a_converter_that_is_hardly_slower(dut):
    bench = await Bench.start(dut, CLK_PS + 26)
    sweeps = await bench.sweeps(7, period=1)
    assert await bench.drained() == whole(sweeps)


@case
@cocotb.parametrize(adc_ps=[FAST_PS, SLOW_PS])
async def a_short_sweep_is_flagged_and_the_next_is_right(dut, adc_ps):
    bench = await Bench.start(dut, adc_ps)
    short = [await bench.convert(count, range(1)) for count in (2, bench.model.samples - 1)]
    after = await bench.sweeps(1)
    assert await bench.drained() == [Row(s, [0] * (len(s) - 1) + [Flag.FRAMING]) for s in short] + whole(after)


@case
@cocotb.parametrize(adc_ps=[FAST_PS, SLOW_PS])
async def a_row_that_overflows_is_flagged_and_the_next_is_right(dut, adc_ps):
    bench = await Bench.start(dut, adc_ps)
    model = bench.model
    for stall in (model.depth + 4, model.samples - 2):
        bench.stalled, before = True, len(bench.rows)
        sweep = await bench.convert(stall, range(1))
        bench.stalled = False
        sweep += await bench.convert(model.samples - stall)
        await ClockCycles(dut.adc_clk, 3 * bench.period)
        after = await bench.sweeps(1)
        cut, *rest = (await bench.drained())[before:]
        assert is_cut(cut, sweep) and len(cut.data) == model.depth + 2
        assert rest == whole(after)


@case
async def a_row_that_overflows_and_is_cut_short_is_still_one_row(dut):
    bench = await Bench.start(dut, SLOW_PS)
    bench.stalled = True
    sweep = await bench.convert(bench.model.depth + 5, range(1))
    bench.stalled = False
    await bench.drained()
    after = await bench.sweeps(1, period=3)
    cut, *rest = await bench.drained()
    assert is_cut(cut, sweep) and rest == whole(after)


@case
async def rows_that_are_lost_whole_keep_their_places(dut):
    """Beyond 16 of them, whole frames are left out."""
    bench = await Bench.start(dut, SLOW_PS)
    frame_rows = bench.model.rows or 1
    for lost, given in ((4, 4), (15 + frame_rows, 15 + frame_rows), (16 + frame_rows, 16)):
        bench.stalled, before = True, len(bench.rows)
        sweeps = await bench.sweeps(1, period=1) + [await bench.convert(2, range(1), 1) for _ in range(lost - 2)]
        sweeps += await bench.sweeps(1, period=1)
        bench.stalled = False
        await bench.drained()
        after = await bench.sweeps(1)
        *cut, last = (await bench.drained())[before:]
        assert is_cut(cut[0], sweeps[0]) and [row.flags for row in cut[1:]] == [[LOST]] * (given - 1)
        assert [last] == whole(after)


@case
@cocotb.parametrize(adc_ps=[FAST_PS, CLK_PS + 26])
async def under_any_overload_each_sweep_is_right_or_flagged(dut, adc_ps):
    bench = await Bench.start(dut, adc_ps, Pacing.BURSTS)
    sweeps = await bench.sweeps(14, period=1)
    bench.pauses = Pacing.STEADY.pauses(bench.rng)
    rows = await bench.drained()
    assert any(LOST in row.flags for row in rows)
    for row, sweep in zip(rows, sweeps, strict=True):
        assert [row] == whole([sweep]) or is_cut(row, sweep)


@case
@cocotb.parametrize(adc_ps=[FAST_PS, 9 * SLOW_PS])
async def one_clock_of_reset_drops_all_and_starts_a_frame(dut, adc_ps):
    bench = await Bench.start(dut, adc_ps)
    await bench.sweeps(1)
    await bench.convert(6, range(1))
    bench.stalled = True
    await bench.sweeps(2, period=1)
    await bench.convert(3, range(1), 1)
    dut.adc_start.value = 1  # held through the reset, it is no new pulse
    await ClockCycles(dut.adc_clk, 2)
    bench.stalled = False
    await bench.reset()
    await bench.convert(3, range(1))
    sweeps = await bench.sweeps(1)
    assert await bench.drained() == whole(sweeps)


@case
async def a_tail_that_an_upset_puts_past_the_head_replays_nothing(dut):
    bench = await Bench.start(dut, SLOW_PS)
    sweeps = await bench.sweeps(1)
    await bench.drained()
    dut.queue.tail.value = (int(dut.queue.tail.value) + 1) % (2 * bench.model.depth)
    sweeps = [*sweeps, *await bench.sweeps(1)]
    assert await bench.drained() == whole(sweeps)
