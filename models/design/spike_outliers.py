"""Finds the spikes in the rows that filters are to be fitted to, before there are any filters.

This is not the hardware's detector. It may iterate, and it only decides what the fit must not learn from.
"""

import numpy as np
import scipy

from centerburst.models.arrays import Bools, Floats
from centerburst.models.design.spike_filters import Covariance, both_sides

_ORDER = 6
_MOST_SPIKES = 30  # samples, in one row's burst
_NEIGHBOURHOOD = 16
_ISOLATION = 3.5  # how far a spike stands above all that is left unexplained in its neighbourhood
_CORE = 0.4  # of the envelope's peak
_BAND_BINS = 17  # of 257
_EMPTY = 0.01  # of the spectrum's peak
_FLOOR_RISE = 2.0
_FILLED = 10.0
_MOST_IN_CORE = 12
_SIGMAS = 5.0
_MAD_TO_SIGMA = 1.4826
_LEAST_CODES = 1.0
_NEGLIGIBLE = 0.001  # of the burst's swing


def burst_envelope(rows: Floats) -> Floats:
    """How fast each row swings, smoothed. Spikes of up to three samples hardly show in it."""
    steps = np.abs(np.diff(rows, axis=1, prepend=rows[:, :1]))
    return np.asarray(scipy.ndimage.uniform_filter1d(scipy.ndimage.median_filter(steps, (1, 17)), 17, axis=1))


def suspects(rows: Floats, usable: Bools) -> Bools:
    """In rows whose level changes slowly: the samples that may be spikes, generously."""
    offsets = both_sides(2)
    weights = np.array([2 / 3, -1 / 6, 2 / 3, -1 / 6])
    for _ in range(2):
        kernel = np.eye(5)[2]
        kernel[2 + offsets] = -weights
        residual = np.abs(scipy.ndimage.correlate1d(rows, kernel, axis=1, mode="nearest"))
        local = np.array([scipy.ndimage.median_filter(row, 65) for row in residual])
        loud = residual > _SIGMAS * _MAD_TO_SIGMA * local + _LEAST_CODES
        found = scipy.ndimage.binary_dilation(loud, np.ones((1, 5), bool))
        weights = Covariance.of(rows, usable & ~found, 2).weights(offsets)
    return np.asarray(found)


def cleaned_bursts(bursts: Floats) -> Floats:
    """The bursts with their spikes interpolated away.

    A spike spoils the fit that should reveal it, and one spike hides another. So the worst samples are taken out one
    by one, well past need, with a new fit each time; then those that do not stand out are put back, weakest first.
    """
    rows = [_Burst(row) for row in bursts - np.median(bursts, axis=1, keepdims=True)]
    for _ in range(min(_MOST_SPIKES, bursts.shape[1] // 5)):
        precision = _precision(rows)
        if not any([row.take_out(precision) for row in rows]):  # noqa: C419 (every row takes its turn)
            break
    while True:
        precision = _precision(rows)
        if not any([row.put_back(precision) for row in rows]):  # noqa: C419
            return np.asarray(bursts + [row.cleaned - row.samples for row in rows])


def _precision(rows: list["_Burst"]) -> Floats:
    """Q, where x·Q·x is the energy of the errors of predicting x forwards and backwards."""
    cleaned = np.array([row.cleaned for row in rows])
    length = cleaned.shape[1]
    weights = Covariance.of(cleaned, np.ones(cleaned.shape, bool), _ORDER).weights(np.arange(1, _ORDER + 1))
    errors = scipy.sparse.diags([1, *-weights], range(_ORDER + 1), (length - _ORDER, length))
    one_way = (errors.T @ errors).toarray()
    return np.asarray(one_way + one_way[::-1, ::-1])


def _spectrum(samples: Floats) -> Floats:
    """The amplitude spectrum, smoothed so that only a band can be low in it, not a single bin."""
    power = scipy.signal.periodogram(samples, window=("tukey", 0.5), nfft=512)[1]
    return np.asarray(np.sqrt(scipy.ndimage.convolve1d(power, np.ones(_BAND_BINS), mode="mirror")))


class _Burst:
    def __init__(self, samples: Floats) -> None:
        self.samples = samples
        self.cleaned = samples
        envelope = burst_envelope(samples[None])[0]
        self.core = envelope >= _CORE * envelope.max()
        self.taken: list[int] = []

    def take_out(self, precision: Floats) -> bool:
        _, left = self._interpolate(precision)
        if left.max() <= max(4 * _MAD_TO_SIGMA * np.median(left), _NEGLIGIBLE * np.ptp(self.cleaned), _LEAST_CODES):
            return False
        self.taken.append(int(left.argmax()))
        self._interpolate(precision)
        return True

    def put_back(self, precision: Floats) -> bool:
        sizes, left = self._interpolate(precision)
        nearby = scipy.ndimage.maximum_filter1d(left, 2 * _NEIGHBOURHOOD + 1)[self.taken] + _LEAST_CODES
        doubtful = sizes < _ISOLATION * nearby
        if not doubtful.any():
            doubtful = self._may_be_the_burst()
        if not doubtful.any():
            return False
        del self.taken[np.where(doubtful, sizes, np.inf).argmin()]
        self._interpolate(precision)
        return True

    def _may_be_the_burst(self) -> Bools:
        """A wide band's burst is itself much like a spike. But a spike's spectrum is flat, and leaves no band empty."""
        core: Bools = self.core[self.taken]
        if not core.any():
            return core
        without, with_them = _spectrum(self.cleaned), _spectrum(np.where(self.core, self.samples, self.cleaned))
        empties_a_band = without.min() < min(with_them.min() / _FLOOR_RISE, _EMPTY * without.max())
        fills_a_band = (without > _FILLED * with_them).any()
        return np.asarray(core & (fills_a_band or not empties_a_band or core.sum() > _MOST_IN_CORE))

    def _interpolate(self, precision: Floats) -> tuple[Floats, Floats]:
        """Fills the gaps. Gives the root of the energy that each taken sample explains, and that each other would."""
        columns = precision[:, self.taken]
        inverse = np.linalg.inv(columns[self.taken] + 1e-9 * np.eye(len(self.taken)))
        spikes = inverse @ (self.samples @ columns)
        self.cleaned = self.samples.copy()
        self.cleaned[self.taken] -= spikes
        freedom = precision.diagonal() - ((columns @ inverse) * columns).sum(axis=1)
        freedom[self.taken] = np.inf
        typical = np.median(precision.diagonal())  # puts both in codes of a lone spike
        left = np.abs(precision @ self.cleaned) / np.sqrt(typical * np.maximum(freedom, 1e-9))
        return np.abs(spikes) / np.sqrt(typical * inverse.diagonal()), left
