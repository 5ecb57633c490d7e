import numpy as np
from numpy.random import Generator

from centerburst.models.exact.fringe_count import PROBE_BITS, FringeCount
from centerburst.models.exact.model import Tables
from centerburst.tb.bench.declaration import Core
from centerburst.tb.bench.stimulus import random_frame, random_tables


def coefficients(model: FringeCount, rng: Generator) -> Tables:
    """Random probes, most of them scaled to fit, and limits that about half of the random rows meet."""
    tables = dict(random_tables(model, rng))
    depth, bins = model.tables["fringe_probe"].depth, model.points // 2
    fitting = max(model.bits - PROBE_BITS, 0)
    exponents = np.where(rng.random(depth) < 0.7, fitting, rng.integers(0, model.bits + 2, depth))
    tables["fringe_probe"] = exponents * bins + rng.integers(0, bins, depth)
    _, residues, _ = model.search(random_frame(model, rng, 16), tables)
    tables["fringe_floor"] = rng.integers(0, int(np.median(residues)) + 1, tables["fringe_floor"].shape)
    return tables


DECLARATION = Core(
    name=FringeCount.module,
    model=FringeCount,
    configurations={
        "two_sweeps": {"bits": 26, "points": 32, "max_shift": 6, "directions": 2, "lanes": 3, "probes": 5, "parity": 1},
        "narrow": {"bits": 8, "points": 16, "max_shift": 3, "lanes": 1, "probes": 4, "twiddle_bits": 8},
        "wide": {"bits": 49, "points": 16, "max_shift": 1, "lanes": 2, "parity": 1},
    },
    illegal=(
        {"bits": 57},
        {"points": 1000},
        {"max_shift": 257},
        {"directions": 3},
        {"lanes": 65},
        {"probes": 3},
        {"twiddle_bits": 33},
        {"drop": 24},
    ),
    coefficients=coefficients,
)
