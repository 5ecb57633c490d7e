"""Spike detection and repair along rows, in float64. Arrays are rows × samples."""

from itertools import combinations

import numpy as np
import scipy

from centerburst.models.arrays import Bools, Floats, Ints


def residual(rows: Floats, side: Floats) -> Floats:
    """The rows through a symmetric filter whose middle tap is 1. `side` is its other taps, from the middle out."""
    return np.asarray(scipy.ndimage.correlate1d(rows, [*side[::-1], 1, *side], axis=1, mode="constant"))


def peaks(level: Floats, threshold: Floats | float, reach: int) -> Bools:
    """The paper's detection: over the threshold in either direction, and no side lobe of something larger."""
    size = np.abs(level)
    return np.asarray((size > threshold) & (size == scipy.ndimage.maximum_filter1d(size, 2 * reach + 1, axis=1)))


def likeliest_damage(level: Floats, side: Floats, penalty: float) -> tuple[int, ...]:
    """In one stretch of residual, the sample, pair or run of three whose spikes explain the most energy."""
    coupling = scipy.linalg.toeplitz(np.pad([1, *side], (0, len(level)))[: len(level)])
    places = range(len(level))
    groups = [*combinations(places, 1), *combinations(places, 2), *((n, n + 1, n + 2) for n in places[:-2])]

    def score(group: tuple[int, ...]) -> float:
        own = level[list(group)]
        return float(own @ np.linalg.solve(coupling[np.ix_(group, group)], own)) - penalty * len(group)

    return max(groups, key=score)


def neighbour_mean(rows: Floats, damaged: Bools) -> Floats:
    """The paper's repair. A longer gap gets the straight line across it."""
    index = np.arange(rows.shape[1])
    return np.array([np.interp(index, index[~bad], row[~bad]) for row, bad in zip(rows, damaged, strict=True)])


def interpolate(rows: Floats, damaged: Bools, offsets: Ints, weights: Floats) -> Floats:
    """Each damaged sample, in C order, becomes the sum of those at `offsets` from it times its own row of `weights`."""
    reach = int(np.abs(offsets).max())
    row, place = np.nonzero(damaged)
    repaired = np.array(rows, np.float64)
    padded = np.pad(repaired, ((0, 0), (reach, reach)))
    repaired[damaged] = (padded[row[:, None], reach + place[:, None] + offsets] * weights).sum(axis=1)
    return repaired
