from dataclasses import replace

import numpy as np
import pytest

from centerburst.models.design import spike_filters, spike_shapes
from centerburst.models.exact.spike_locate import BANKS, SHAPE_WEIGHTS, SHAPES, Findings, Shapes, locate
from centerburst.models.exact.spike_repair import OFFSETS, SpikeRepair, pack_weights, patterns, unpack_weights
from centerburst.models.fixed import quantize
from centerburst.models.reference import spikes
from centerburst.models.stream import Flag, Frame
from centerburst.tb.bench import spike_stimulus
from centerburst.tb.bench.preload import matches_the_model_from_preloaded_tables  # noqa: F401
from centerburst.tb.bench.table_cases import flags_a_parity_error_in_each_table  # noqa: F401
from centerburst.tb.cores.spike_repair import DECLARATION
from centerburst.tb.plugin.regression import bench_test
from centerburst.tb.sim.bulk import Bulk

pytestmark = pytest.mark.core("fts_spike_repair")
test_rtl = bench_test(DECLARATION, __file__)

SIDE = np.array([-792, 495, -220, 66, -12, 1]) / 924  # the twelfth difference


def _marked(rows, marks):
    zeros = np.zeros_like(rows)
    return Frame.of(data=rows, marks=marks, centre_residual=zeros, wing_residual=marks, limit=zeros, centre=zeros)


def _neighbour_mean_tables():
    weights, rules = (np.concatenate([part, part]) for part in spike_filters.neighbour_means())
    return pack_weights(weights) | {"repair_rule": rules} | spike_shapes.peaks_only().pack()


def test_the_neighbours_mean_by_hand():
    rows, marks = np.zeros((2, 1, 32), np.int64)
    rows[0, [0, 1, 9, 10, 11, 30, 31]] = [999, 7, 10, -999, 21, -4, 999]
    marks[0, [0, 10, 31]] = 1
    result = SpikeRepair(samples=32)(_marked(rows, marks), _neighbour_mean_tables())
    assert result["data"][0, [0, 10, 31]].tolist() == [7, 16, -4]  # 15.5 goes to the even neighbour
    assert np.array_equal(result.flags, marks * Flag.SPIKE)
    assert result["spikes"][0, -1] == 3


def test_the_neighbours_mean_follows_the_reference():
    rng = np.random.default_rng(1)
    rows = rng.integers(-(2**15), 2**15, (6, 256))
    marks = np.arange(256) % 9 == np.arange(6)[:, None]
    result = SpikeRepair()(_marked(rows, marks.astype(np.int64)), _neighbour_mean_tables())
    assert np.abs(result["data"] - spikes.neighbour_mean(rows, marks)).max() <= 0.5


def test_interpolation_follows_the_reference_and_changes_nothing_else():
    rng, model = np.random.default_rng(1), SpikeRepair()
    frame, tables = spike_stimulus.frame(model, rng, 20), spike_stimulus.repair_tables(model, rng)
    result = model(frame, tables)
    damaged = np.diff(result["spikes"], prepend=0) != 0
    weights = unpack_weights(tables)[patterns(damaged, frame["centre"] != 0, damaged)] / 2**12
    wanted = np.clip(spikes.interpolate(frame["data"], damaged, OFFSETS, weights), -32768, 32767)
    assert damaged.sum() > 200
    assert np.abs(result["data"] - wanted).max() <= 0.5


@pytest.mark.parametrize("shape", [[1], [1, 0.6], [0.5, 1, 0.5], [1, 0, -0.7], [1, 0, 0, -1], [0.3, 0, 0, 0, 0, 0, 1]])
@pytest.mark.parametrize("height", [300, -30000])
def test_the_locator_agrees_with_an_exhaustive_search(shape, height):
    row = np.zeros((1, 64))
    row[0, 29 : 29 + len(shape)] = np.multiply(shape, height)
    level = spikes.residual(row, SIDE) + np.random.default_rng(1).normal(0, 0.3, 64)
    residual, limit = np.floor(4 * level).astype(np.int64), np.full((1, 64), 4 * 8)
    findings = Findings(np.abs(residual) > limit, np.ones((1, 64), bool), residual, 0 * residual, limit)
    shapes = spike_shapes.shapes(quantize(SIDE, 14, 18), spike_filters.wing_response(np.array([1.0, -1])))
    wanted = 22 + np.array(spikes.likeliest_damage(level[0, 22:43], SIDE, penalty=8**2))
    assert np.flatnonzero(locate(findings, shapes)).tolist() == wanted.tolist() == np.flatnonzero(row).tolist()


def test_many_rows_of_every_kind(fastest):
    model = SpikeRepair(**DECLARATION.configurations["two_lanes"])
    rng = np.random.default_rng(2)
    frame = spike_stimulus.frame(model, rng, 40 if fastest == "icarus" else 1500)
    Bulk(model, spike_stimulus.repair_tables(model, rng), fastest, gaps=0.1, stalls=0.1).check(frame)


def test_of_equal_shapes_the_first_counts(fastest):
    """With no weights every shape scores its peak alone, whatever other sample it names."""
    model, rng = SpikeRepair(**DECLARATION.configurations["two_lanes"]), np.random.default_rng(1)
    members = np.zeros((BANKS, SHAPES, 3), np.int64)
    members[:, 1:, 1] = 1
    equals = Shapes(members, np.zeros((BANKS, SHAPES), np.int64), np.zeros((BANKS, SHAPES, SHAPE_WEIGHTS), np.int64))
    run = Bulk(model, {**spike_stimulus.repair_tables(model, rng), **equals.pack()}, fastest)
    assert run.check(spike_stimulus.frame(model, rng, 20)).frame.has(Flag.SPIKE).any()


def test_the_count_saturates():
    model = replace(SpikeRepair(), samples=7 * 2**16 + 32)
    marks = (np.arange(model.samples) % 7 == 0).astype(np.int64)[None]
    assert model(_marked(0 * marks, marks), _neighbour_mean_tables())["spikes"][0, -1] == 65535


@pytest.mark.parametrize("simulator", ["icarus"])
def test_one_lane_lets_no_x_out_of_its_rings_of_ram(simulator):
    model, rng = SpikeRepair(samples=32), np.random.default_rng(1)
    Bulk(model, spike_stimulus.repair_tables(model, rng), simulator).check(spike_stimulus.frame(model, rng, 2))


@pytest.mark.parametrize("simulator", ["icarus"])
@pytest.mark.parametrize("sparse", [0, 1])
def test_a_second_spike_counts_only_above_the_centres_penalty(sparse, simulator):
    model, rows = SpikeRepair(samples=24, sparse=sparse), np.zeros((8, 24))
    rows[:, 11], rows[:, 13] = 3000, np.geomspace(10, 60, 8)
    residual, limit = np.floor(4 * spikes.residual(rows, SIDE)).astype(np.int64), np.full(rows.shape, 4 * 8)
    found = {"marks": np.abs(residual) > limit, "centre_residual": residual, "limit": limit, "centre": limit > 0}
    shapes = spike_shapes.shapes(quantize(SIDE, 14, 18), spike_filters.wing_response(np.array([1.0, -1])))
    run = Bulk(model, _neighbour_mean_tables() | shapes.pack(), simulator)
    counts = run.check(Frame.of(data=np.rint(rows), wing_residual=0 * limit, **found)).frame["spikes"][:, -1]
    assert set(counts) == {1, 2} and sorted(counts) == counts.tolist()
