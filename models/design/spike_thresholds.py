"""The detectors' threshold settings, from how much of a clean signal leaks through their filters."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from centerburst.models.arrays import Bools, Floats, Ints
from centerburst.models.exact.despike import MIN_SAMPLES, Despike
from centerburst.models.exact.spike_locate import REACH
from centerburst.models.exact.spike_threshold import (
    ACTIVITY_BLOCK,
    END_SAMPLES,
    GAIN_BITS,
    GAIN_FRAC_BITS,
    LEVEL_FRAC_BITS,
    SIGMA_BLOCK,
    block_samples,
)

_SIGMAS = {128: 6.5, 64: 7.5, 32: 9.0, 16: 12.0, 8: 18.0, 4: 30.0}  # by block length: a short block's σ is less sure
_CENTRE_SIGMAS = 0.85  # of those: the centre has few samples to go wrong on, and its leak's margin besides
_OFFSET_CODES = 1.0  # for data so quiet that rounding is most of its noise
_MARGIN = 2.0  # over the largest leak that was seen
_ECHO_MARGIN = 1.25
_ENDS_MARGIN = 1.5
_FLANK_MARGIN = 1.5
_WIDE_BAND = 0.05  # a leak of this share of the peak comes from a few samples, and varies more from row to row
_WIDE_BAND_MARGIN = 3.0
_LEAST = 0.008  # of the burst's peak, however well the filter fits: the next sweep's burst will differ
_CORE = 1 / 3  # of the burst's activity
_FLANK = 1 / 16
_NOISE_SHARE = 0.75  # of a·σ, which noise alone may reach


def settings(a: float, b: float = 0.0, b_ends: float = 0.0, offset: float = _OFFSET_CODES, sigma: float = 0.0) -> Ints:
    """A threshold table. The offset and a fixed σ are in codes; with a σ of 0 the hardware measures it."""
    gains = (min(round(gain * 2**GAIN_FRAC_BITS), 2**GAIN_BITS - 1) for gain in (a, b, b_ends))
    return np.array([round(sigma * 2**LEVEL_FRAC_BITS), *gains, round(offset * 2**LEVEL_FRAC_BITS)])


def by_hand(model: Despike, clean_residual: Ints) -> Ints:
    """The paper's a·σ + offset, with the offset as one would choose it: the most that a clean sweep leaves."""
    return settings(_sigmas(model), offset=_OFFSET_CODES + np.abs(clean_residual).max() / 2**LEVEL_FRAC_BITS)


def _sigmas(model: Despike) -> float:
    return _SIGMAS[block_samples(model.samples, SIGMA_BLOCK)]


@dataclass(frozen=True)
class Calibration:
    model: Despike
    rows: Ints  # with the spikes near the burst taken out
    centre: Bools  # the same number of samples in each row
    centre_filter: Ints

    def centre_settings(self) -> Ints:
        leak = self._burst_leak(self.model.centre.residual(self._bursts, self.centre_filter))
        wide_band = leak > _WIDE_BAND / _LEAST * self._least
        b = max((_WIDE_BAND_MARGIN if wide_band else _MARGIN) * leak, self._least)
        return settings(_CENTRE_SIGMAS * _sigmas(self.model), b, b)

    def wing_settings(self, wing_filter: Ints, predictor: Floats) -> Ints:
        threshold = self.model.threshold
        residual = np.abs(self.model.wings.residual(self.rows, wing_filter))
        noise = np.where(self.centre, self.model.centre.residual(self.rows, self.centre_filter), residual)
        base = _sigmas(self.model) * threshold.sigma(noise) + _OFFSET_CODES * 2**LEVEL_FRAC_BITS
        activity = np.maximum(threshold.activity(self.rows), 1)
        # An echo of the burst is signal, however sharp it looks. What leaks more than an echo would is a spike.
        in_burst = self.model.wings.residual(self._bursts, wing_filter)
        echo = _ECHO_MARGIN * self._burst_leak(in_burst)
        spikes = scipy.ndimage.maximum_filter1d(residual > base + echo * activity, 2 * REACH + 1, axis=1)
        # A burst at a row's end is partly this filter's to deal with, as the centre's cannot reach there.
        reaches_end = self.centre[:, : 2 * END_SAMPLES].any() or self.centre[:, -2 * END_SAMPLES :].any()
        evidence = ~spikes & (~self.centre | reaches_end)

        def leak(level: Floats | Ints) -> float:
            return float(((level - _NOISE_SHARE * base) / activity)[evidence].max(initial=0))

        b = max(min(max(_MARGIN * leak(residual), _FLANK_MARGIN * self._flank_leak(in_burst)), echo), self._least)
        # A row's end samples are predicted from one side only. Every sample shows how well that goes.
        kernel = predictor / np.linalg.norm(predictor) * 2**LEVEL_FRAC_BITS
        one_sided = np.abs(scipy.ndimage.correlate1d(self.rows.astype(np.float64), kernel, axis=1, mode="nearest"))
        return settings(_sigmas(self.model), b, max(b, _ENDS_MARGIN * leak(one_sided)))

    @cached_property
    def _bursts(self) -> Ints:
        """Each row's centre, in every alignment to the blocks over which activity is taken."""
        bursts = self.rows[self.centre].reshape(len(self.rows), -1)
        length = max(bursts.shape[1] - ACTIVITY_BLOCK + 1, MIN_SAMPLES)
        return np.lib.stride_tricks.sliding_window_view(bursts, length, axis=1).reshape(-1, length)

    @cached_property
    def _activity(self) -> Ints:
        return np.maximum(self.model.threshold.activity(self._bursts), 1)

    @cached_property
    def _least(self) -> float:
        peak = np.abs(self._bursts - np.median(self._bursts, axis=1, keepdims=True)).max()
        return float(_LEAST * peak * 2**LEVEL_FRAC_BITS / self._activity.max())

    def _burst_leak(self, residual: Ints) -> float:
        """The residual for each unit of activity, where the signal is far above the noise."""
        core = self._activity >= _CORE * self._activity.max(axis=1, keepdims=True)
        core[:, :REACH] = core[:, -REACH:] = False
        return float((np.abs(residual) / self._activity)[core].max(initial=0))

    def _flank_leak(self, residual: Ints) -> float:
        """The same as is usual on the burst's flanks. In a brighter scene the wings near it will leak as much."""
        share = self._activity / self._activity.max(axis=1, keepdims=True)
        leaks = (np.abs(residual) / self._activity)[(share >= _FLANK) & (share < _CORE)]
        return float(np.quantile(leaks, 0.9)) if leaks.size else 0.0
