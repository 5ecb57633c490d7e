"""Least-squares estimators of a sample from its neighbours, and their tables for the spike cores."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from centerburst.models.arrays import Bools, Floats, Ints
from centerburst.models.exact.spike_locate import REACH
from centerburst.models.exact.spike_repair import GAPS, HOPELESS, OFFSETS, UNCHECKED, WEIGHT_BITS, WEIGHT_FRAC_BITS
from centerburst.models.exact.spike_threshold import COEF_BITS, COEF_FRAC_BITS
from centerburst.models.fixed import quantize

_LARGEST_COEF = 0.99 * 2.0 ** (COEF_BITS - 1 - COEF_FRAC_BITS)
_PAPER_EDGES = (0, 0.18, 0.45, 1)  # of Nyquist, about its cut-off of 0.3
_PAPER_WEIGHT = 18  # its 1 dB of ripple over its 50 dB of rejection
_ROUNDING_VARIANCE = 1 / 12
_FLOOR = 1e-6  # white noise added to every fit, as a share of the signal's power: what the next sweep may bring
_CHECK_GRACE = 1.3  # a threshold has this much to spare, so a check's allowance need not be rounded up for less
_HOPELESS_DISTANCE = 3  # of the nearest sample that is left


@dataclass(frozen=True)
class Covariance:
    """Of runs of neighbouring samples, taken forwards and backwards. The middle one is the sample to estimate."""

    matrix: Floats

    @classmethod
    def of(cls, rows: Floats, usable: Bools, reach: int) -> Self:
        """From every run of 2·reach + 1 usable samples."""
        size = 2 * reach + 1
        runs = sliding_window_view(rows, size, axis=1)[sliding_window_view(usable, size, axis=1).all(axis=2)]
        runs = runs - runs.mean(axis=1, keepdims=True)  # no estimator sees DC
        matrix = runs.T @ runs / max(len(runs), 1)
        floor = _ROUNDING_VARIANCE + _FLOOR * matrix.diagonal().mean()
        return cls((matrix + matrix[::-1, ::-1]) / 2 + floor * np.eye(size))

    @property
    def reach(self) -> int:
        return len(self.matrix) // 2

    def weights(self, offsets: Ints, largest: float = np.inf) -> Floats:
        """The best weights for the samples at `offsets`. They sum to 1, and none is larger than `largest`."""
        steps = self._steps(offsets)
        ridge = 0.0
        while True:
            weights = np.linalg.solve(steps + ridge * (np.eye(len(offsets)) + 1), np.ones(len(offsets)))
            weights /= weights.sum()
            if np.abs(weights).max() <= largest:
                return np.asarray(weights)
            ridge = max(2 * ridge, np.linalg.eigvalsh(steps)[0])

    def error(self, offsets: Ints, weights: Floats) -> float:
        """The rms error of an estimator."""
        return float(np.sqrt(weights @ self._steps(offsets) @ weights))

    def _steps(self, offsets: Ints) -> Floats:
        """The covariance of x[n + offset] - x[n]."""
        difference = np.eye(len(self.matrix))[self.reach + offsets]
        difference[:, self.reach] -= 1
        return np.asarray(difference @ self.matrix @ difference.T)


def both_sides(reach: int) -> Ints:
    distances = np.arange(1, reach + 1)
    return np.concatenate([-distances, distances])


def round_to_sum(values: Floats, frac_bits: int) -> Ints:
    """Rounds with the error carried from each value to the next, which keeps their sum and so the gain at DC."""
    return np.asarray(np.diff(np.rint(np.ldexp(np.cumsum(values), frac_bits)), prepend=0), np.int64)


def centre_filter(covariance: Covariance, reach: int) -> Ints:
    """fts_spike_centre's filter: a sample less its best estimate."""
    return round_to_sum(-covariance.weights(both_sides(reach), _LARGEST_COEF)[reach:], COEF_FRAC_BITS)


def high_pass(taps: int, reach: int) -> Ints:
    """One side of the paper's filter, as `reach` words. It is scaled to pass a spike at its height, and no DC."""
    taps = min(taps, 2 * reach + 1)
    side = scipy.signal.remez(taps, _PAPER_EDGES, [0, 1], weight=[_PAPER_WEIGHT, 1], fs=2)[taps // 2 + 1 :]
    return round_to_sum(np.pad(side / (-2 * side.sum()), (0, reach - len(side))), COEF_FRAC_BITS)


def wing_predictor(covariance: Covariance, reach: int) -> Floats:
    """The prediction-error filter whose use forwards and then backwards leaves the smallest residual.

    A two-sided filter of that form has a natural way to end at a row's first and last samples.
    """
    offsets = both_sides(reach)

    def with_dc_null(tail: Floats) -> Floats:
        return np.convolve([1, -1], [1, *tail])

    def residual(tail: Floats) -> float:
        kernel = np.correlate(with_dc_null(tail), with_dc_null(tail), "full")
        return float(np.log(covariance.error(offsets, -kernel[reach + offsets] / kernel[reach])))

    start = 1 - np.cumsum(covariance.weights(np.arange(1, reach + 1)))[:-1]
    roots = np.roots([1, *(scipy.optimize.minimize(residual, start).x if reach > 1 else start)])
    # Mirroring a root leaves the two-sided filter alone; inside the circle it makes the end samples count most.
    roots[np.abs(roots) > 1] **= -1
    return with_dc_null(np.atleast_1d(np.poly(roots)).real[1:])


def wing_response(predictor: Floats) -> Floats:
    """How the residual at each of a row's first samples (a row of the result) answers to each sample (a column)."""
    reach = len(predictor) - 1
    size = 4 * REACH + 2 * reach + 1
    errors = np.triu(scipy.linalg.toeplitz(np.pad(predictor, (0, size - reach - 1))))
    precision = errors.T @ errors
    return np.asarray(precision / np.sqrt(precision.diagonal()[:, None] * precision[reach, reach]))


def wing_filter(response: Floats, reach: int) -> Ints:
    """fts_spike_wings's filter, from a `wing_response`."""
    padded = np.pad(response, ((0, 0), (reach, 0)))
    return quantize(
        [padded[n, reach + n + both_sides(reach)] for n in range(reach + 1)], COEF_FRAC_BITS, COEF_BITS
    ).ravel()


def interpolators(covariance: Covariance, detector_reach: int, extrapolate: bool) -> tuple[Ints, Ints]:
    """One region's repair weights and rules, for every pair of gaps. `extrapolate` allows repair from one side."""
    largest = 0.99 * 2.0 ** (WEIGHT_BITS - 1 - WEIGHT_FRAC_BITS)
    detector = both_sides(detector_reach)
    detector_weights = covariance.weights(detector)
    weights = np.zeros((len(GAPS) ** 2, len(OFFSETS)), np.int64)
    rules = np.full(len(GAPS) ** 2, HOPELESS | UNCHECKED)
    for pattern, present in enumerate(_present()):
        if (offsets := OFFSETS[present]).size:
            fitted = covariance.weights(offsets, largest)
            order = np.argsort(offsets)
            weights[pattern, np.flatnonzero(present)[order]] = round_to_sum(fitted[order], WEIGHT_FRAC_BITS)
            # The threshold suits the detector's residual; this estimate's is larger, on signal or on white noise.
            on_signal = covariance.error(offsets, fitted) / covariance.error(detector, detector_weights)
            on_noise = float(np.sqrt((1 + fitted @ fitted) / (1 + detector_weights @ detector_weights)))
            slack = np.ceil(np.log2(max(on_signal, on_noise) / _CHECK_GRACE))
            one_sided = not extrapolate and offsets.min() * offsets.max() > 0
            rules[pattern] = int(np.clip(slack, 0, UNCHECKED)) | (HOPELESS if one_sided else _hopeless(offsets))
    return weights, rules


def neighbour_means() -> tuple[Ints, Ints]:
    """The paper's repair in the same form: the straight line between the nearest samples left, unchecked."""
    weights = np.zeros((len(GAPS) ** 2, len(OFFSETS)), np.int64)
    rules = np.full(len(GAPS) ** 2, HOPELESS | UNCHECKED)
    for pattern, present in enumerate(_present()):
        nearest = [first + int(side.argmax()) for first in (0, REACH) if (side := present[first : first + REACH]).any()]
        if nearest:
            closeness = 1 / np.abs(OFFSETS[nearest])
            weights[pattern, nearest] = round_to_sum(closeness / closeness.sum(), WEIGHT_FRAC_BITS)
            rules[pattern] = UNCHECKED | _hopeless(OFFSETS[nearest])
    return weights, rules


def _present() -> Bools:
    """Which of OFFSETS each pair of gaps leaves."""
    sides = (np.array(GAPS)[:, None] >> np.arange(REACH)) & 1 == 0
    return np.hstack([np.repeat(sides, len(GAPS), axis=0), np.tile(sides, (len(GAPS), 1))])


def _hopeless(offsets: Ints) -> int:
    return HOPELESS if np.abs(offsets).min() >= _HOPELESS_DISTANCE else 0
