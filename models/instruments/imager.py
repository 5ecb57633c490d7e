"""An imaging spectrometer: a black body behind a gas, seen by a non-uniform focal-plane array."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from centerburst.models.arrays import Floats, Ints
from centerburst.models.physics import planck

LINES_CM1 = (880.0, 1040.0, 1240.0)
_BAND_CM1 = (700.0, 1400.0)
_LINE_WIDTH_CM1 = 14.0
_DC_CODES = 14000.0
_BURST_CODES = 9000.0


@dataclass(frozen=True)
class Imager:
    """Each row is an interferogram across the array, in 16-bit codes. The source warms from row to row."""

    rows: int = 128
    samples: int = 256
    nyquist_cm1: float = 2000.0
    non_uniformity: float = 0.1019  # of a uniform view at the scene's DC level
    noise_codes: float = 3.0
    dead_pixels: int = 0
    seed: int = 1

    def uniform_view(self, level: float, averaged: int = 1) -> Ints:
        """A frame of a uniform source, `level` times the scene's DC level, as the mean of `averaged` frames."""
        return self._detect(np.full((self.rows, self.samples), level * _DC_CODES), averaged)

    def scene(self) -> Ints:
        fine = 8 * self.samples  # so that the lines' long interferograms do not wrap round
        wavenumber = np.linspace(0, self.nyquist_cm1, fine // 2 + 1)
        spectra = planck(wavenumber, np.linspace(280, 320, self.rows)[:, None]) * self._transmission(wavenumber)
        phase = 0.3 + 0.4 * ((wavenumber - np.mean(_BAND_CM1)) / np.ptp(_BAND_CM1)) ** 2
        fringes = scipy.fft.irfft(spectra * np.exp(1j * phase))[:, np.arange(self.samples) - self.samples // 2]
        return self._detect(_DC_CODES + fringes * _BURST_CODES / np.abs(fringes).max(), averaged=1)

    @staticmethod
    def _transmission(wavenumber: Floats) -> Floats:
        low, high = _BAND_CM1
        band = scipy.special.expit((wavenumber - low) / 12) * scipy.special.expit((high - wavenumber) / 12)
        depth = sum(1.2 / (1 + ((wavenumber - line) / _LINE_WIDTH_CM1) ** 2) for line in LINES_CM1)
        return np.asarray(band * np.exp(-depth))

    @cached_property
    def _array(self) -> tuple[Floats, Floats]:
        """Each pixel's gain and offset."""
        rng = np.random.default_rng(self.seed)
        shape = (self.rows, self.samples)
        gain, offset = rng.uniform(-1, 1, shape), 0.3 * rng.uniform(-1, 1, shape)
        gain, offset = gain - gain.mean(), offset - offset.mean()
        size = self.non_uniformity / (gain + offset).std()
        gain = 1 + size * gain
        gain.flat[rng.choice(gain.size, self.dead_pixels, replace=False)] = 0
        return gain, size * offset * _DC_CODES

    def _detect(self, light: Floats, averaged: int) -> Ints:
        gain, offset = self._array
        rng = np.random.default_rng([self.seed, int(light.mean()), averaged])
        noise = rng.normal(0, self.noise_codes / np.sqrt(averaged), light.shape)
        return np.clip(np.rint(light * gain + offset + noise), -32768, 32767).astype(np.int64)
