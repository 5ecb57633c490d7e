"""An interferometer whose beam splitter disperses, so that its burst is chirped and off the sampling grid."""

from dataclasses import dataclass

import numpy as np
import scipy

from centerburst.models.arrays import Floats, Ints
from centerburst.models.design.windows import Window, window

BAND = (0.08, 0.30)
"""Where there is light, in cycles per sample."""

_FINE_POINTS = 1 << 16
_LINES = (0.13, 0.171, 0.178, 0.24)
_LINE_WIDTH = 0.001


@dataclass(frozen=True)
class DispersiveSweep:
    """One band with absorption lines."""

    samples: int = 2047
    zpd: int = 1023
    peak: float = 20_000.0  # of the burst without its phase, in codes; negative for a burst that points down
    chirp_rad: float = 1.5  # the quadratic phase at the band's edges
    delay: float = 0.3  # samples
    noise: float = 0.0  # rms, in codes

    def record(self, rows: int = 1, seed: int = 0) -> Floats:
        """Rows in unrounded codes."""
        frequency = scipy.fft.rfftfreq(_FINE_POINTS)
        phase = self.chirp_rad * _across_band(frequency) ** 2 - 2 * np.pi * frequency * self.delay
        clean = self._interferogram(phase, np.arange(self.samples) - self.zpd)
        return clean + np.random.default_rng(seed).normal(0, self.noise, (rows, self.samples))

    def true_spectrum(self, shape: Window, points: int) -> Floats:
        """What a sweep with no phase and no noise would give, if both its sides were as long as the longer one."""
        reach = max(self.zpd, self.samples - 1 - self.zpd)
        places = np.arange(-reach, reach + 1)
        ideal = self._interferogram(0.0, places) * np.sign(self.peak) * window(shape, len(places), reach)
        return np.asarray(scipy.fft.rfft(np.bincount(places % points, ideal, points)).real)

    def _interferogram(self, phase: Floats | float, places: Ints) -> Floats:
        frequency = scipy.fft.rfftfreq(_FINE_POINTS)
        light = np.clip(1 - _across_band(frequency) ** 2, 0, None) ** 3
        for line in _LINES:
            light *= 1 - 0.6 / (1 + ((frequency - line) / _LINE_WIDTH) ** 2)
        burst = scipy.fft.irfft(light * np.exp(1j * phase))
        return np.asarray(self.peak * burst[places] / scipy.fft.irfft(light)[0])


def _across_band(frequency: Floats) -> Floats:
    """−1 and 1 at the band's edges."""
    return (2 * frequency - BAND[0] - BAND[1]) / (BAND[1] - BAND[0])
