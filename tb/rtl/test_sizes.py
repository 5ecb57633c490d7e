"""Each core equals its model beyond the benches' configurations. Another seed draws other parameters."""

import zlib

import numpy as np
import pytest

from centerburst.tb.bench.sizes import SIZES, Dice
from centerburst.tb.cores import find_core
from centerburst.tb.sim.bulk import Bulk

pytestmark = pytest.mark.parametrize("simulator", ["icarus"])

DRAWS = 4
CORNERS = [
    ("fts_chain_checked", {"bits": 8, "samples": 16, "dc": 0}),  # one lane of results
    ("fts_chain_checked", {"bits": 8, "samples": 16, "dc": 0, "phase": 2}),  # and two
    ("fts_chain", {"bits": 8, "samples": 16, "frac_bits": 1, "fringe_count": 1, "max_shift": 3}),  # whole short sines
    ("fts_chain", {"samples": 16, "fringe_count": 1, "max_shift": 3, "twiddle_drop": 7}),  # and cut ones
    ("fts_chain", {"samples": 16, "nonlinearity": 1, "nuc": 1, "sample_drop": 1, "doppler": 1}),
    ("fts_despike", {"samples": 16, "centre_taps": 17, "wing_taps": 3}),  # the centre's filter is the later
    ("fts_fringe_count", {"bits": 8, "points": 16, "max_shift": 1, "probes": 66}),  # more probes than bins
    ("fts_spike_centre", {"bits": 8, "samples": 28, "taps": 3}),  # the centre's end needs one more bit
    ("fts_spike_centre", {"bits": 8, "samples": 384, "lanes": 4, "taps": 3}),  # the longest blocks
    ("fts_spike_repair", {"bits": 8, "samples": 128, "lanes": 4}),
    ("fts_spike_repair", {"bits": 8, "samples": 100}),
    ("fts_spike_wings", {"bits": 8, "samples": 384, "lanes": 4, "taps": 3}),
    ("fts_spike_wings", {"bits": 8, "samples": 16, "lanes": 4, "taps": 5}),  # a latency of 32
]


def check(name, parameters, rng, pauses):
    core = find_core(name)
    model = core.model(**parameters)
    print(model)
    frame, tables = core.stimulus(model, rng, model.frame_rows or 6), core.coefficients(model, rng)
    cycles = Bulk(model, tables, "icarus", gaps=pauses / 2, stalls=pauses).check(frame).cycles
    if not pauses and not model.own_ports:
        assert cycles.input_stalls <= frame.rows * max((model.row_clocks or 0) - frame.beats, 0)


@pytest.mark.parametrize(
    ("name", "parameters"), [pytest.param(*c, marks=pytest.mark.core(c[0]), id=f"{c[0]}-{c[1]}") for c in CORNERS]
)
def test_a_corner(name, parameters, simulator):
    check(name, parameters, np.random.default_rng(1), pauses=0)


@pytest.mark.parametrize("draw", range(DRAWS))
@pytest.mark.parametrize("name", [pytest.param(name, marks=pytest.mark.core(name)) for name in SIZES])
def test_parameters_that_nobody_chose(name, draw, simulator, pytestconfig):
    rng = np.random.default_rng([pytestconfig.getoption("--seed"), zlib.crc32(name.encode()), draw])
    check(name, SIZES[name](Dice(rng)), rng, pauses=0.3 * (draw % 2))
