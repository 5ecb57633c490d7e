"""The settings of fts_spike_column."""

import numpy as np

from centerburst.models.arrays import Floats, Ints
from centerburst.models.exact.model import Tables
from centerburst.models.exact.spike_column import FACTOR_FRAC_BITS, SpikeColumn

DEFAULT_FACTOR = 5.5
"""Of the mean step from row to row, which is 1.13 σ: so 6.2 σ."""
LEAST_FLOOR = 4
"""In codes. Below it, rounding alone would make hits in a frame with no noise."""
_CLIPPED_SHARE = 0.1


def column_tables(model: SpikeColumn, factor: float = DEFAULT_FACTOR, floor: float = LEAST_FLOOR) -> Tables:
    words = {"column_factor": factor * 2**FACTOR_FRAC_BITS, "column_floor": floor}
    return {name: np.array([min(round(word), 2 ** model.tables[name].bits - 1)]) for name, word in words.items()}


def find_floor(frame: Floats | Ints, factor: float = DEFAULT_FACTOR) -> float:
    """The least limit that suits a frame.

    Where the dark level is clipped, a column shows only the tail of its noise and looks quieter than it is. The floor
    is then half as much again as the limit of the unclipped pixels, whose steps the clipping also shortens.
    """
    lit = frame > frame.min()
    steps = np.abs(np.diff(frame, axis=0))[lit[1:] & lit[:-1]]
    # Hits on a flat, noiseless frame are all that is lit in it, and must not pass for its noise.
    if lit.mean() > 1 - _CLIPPED_SHARE or steps.size < 0.02 * frame.size:
        return LEAST_FLOOR
    mean_over_median = 1.183  # of a normal variable's size
    return max(1.5 * factor * mean_over_median * float(np.median(steps)), LEAST_FLOOR)
