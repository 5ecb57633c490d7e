"""fts_spike_column."""

from dataclasses import dataclass

import numpy as np

from centerburst.models.arrays import Bools, Ints
from centerburst.models.exact.model import Model, Table, Tables
from centerburst.models.stream import Flag, Frame, Port

REACH = 4
"""Rows of the window on each side of its centre. A frame with no more rows than this passes unchanged."""
BLOCK = 16
"""Columns that pool their noise."""
FACTOR_FRAC_BITS = 4
_NOISE_FRAC_BITS = 4
_SETTLED_ROW = 12


@dataclass(frozen=True)
class SpikeColumn(Model):
    module = "fts_spike_column"

    bits: int = 16
    samples: int = 1024
    parity: int = 0

    @property
    def inputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits)}

    @property
    def outputs(self) -> dict[str, Port]:
        return self.inputs

    @property
    def tables(self) -> dict[str, Table]:
        return {"column_factor": Table(0, 1, 8, signed=False), "column_floor": Table(1, 1, self.bits, signed=False)}

    @property
    def row_beats(self) -> int:
        return self.samples

    def __call__(self, frame: Frame, tables: Tables) -> Frame:
        if frame.rows <= REACH:
            return frame
        factor, floor = (int(np.ravel(tables[name])[0]) for name in self.tables)
        padded = np.pad(frame["data"], ((REACH, REACH), (0, 0)), mode="reflect")
        data, hits = frame["data"].copy(), np.zeros(frame.flags.shape, np.bool_)
        noise = np.zeros(frame.beats, np.int64)
        for row in range(frame.rows):
            window = padded[row : row + 2 * REACH + 1]
            low, median, high = np.sort(window, axis=0)[::REACH]
            spread = 3 * np.minimum(median - low, high - median) >> 1
            noise = _track(noise, np.abs(window[-1] - window[-2]), spread, row)
            limit = np.maximum(_level(noise, row) * factor >> FACTOR_FRAC_BITS, floor)
            residual = window[REACH] - median
            # Mirroring can make a bright hit the majority of a window, and the good pixel look dark.
            excess = np.abs(residual) if 2 <= row < frame.rows - 2 else residual
            hits[row] = _hits(np.where(excess > spread, excess, 0), limit)
            np.copyto(data[row], median, where=hits[row])
        return Frame.of(frame.flags, data=data).raising(Flag.SPIKE, hits)


def _maturity(row: int) -> int:
    """Further down the frame, a column's estimate gets a longer memory and more trust."""
    return (row >= REACH) + (row >= _SETTLED_ROW)


def _track(noise: Ints, step: Ints, spread: Ints, row: int) -> Ints:
    """Each column's running mean of |step|, as fts_column_noise."""
    if row == 0:
        return spread << _NOISE_FRAC_BITS
    memory = 2 + _maturity(row)
    sample = np.where(step >> 2 > noise >> _NOISE_FRAC_BITS, spread, step)
    return np.where(step == 0, noise, noise - (noise >> memory) + (sample << (_NOISE_FRAC_BITS - memory)))


def _level(noise: Ints, row: int) -> Ints:
    """The block's noise, or a column's own where that is clearly greater."""
    own = noise >> _NOISE_FRAC_BITS
    blocks = own.size // BLOCK
    means = -(-own[: blocks * BLOCK].reshape(blocks, BLOCK).sum(axis=1) // BLOCK)
    pooled = means[np.minimum(np.arange(own.size) // BLOCK, blocks - 1)]
    return np.asarray(np.maximum(pooled, own - (pooled >> _maturity(row))))


def _hits(excess: Ints, limit: Ints) -> Bools:
    certain, likely = excess > limit, excess > limit >> 1
    if likely.sum() > excess.size // 8 + 16:
        return np.zeros_like(certain)
    beside = np.pad(certain, 1)
    return np.asarray(certain | likely & (beside[:-2] | beside[2:]))
