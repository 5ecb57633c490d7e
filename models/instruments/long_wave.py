"""The instrument of Liu et al. (2019): a sounder's long-wave channel, sampled far above its band."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from centerburst.models.arrays import Floats, Ints
from centerburst.models.fixed import limits
from centerburst.models.physics import planck

BAND_CM1 = (700.0, 1130.0)
NYQUIST_CM1 = 12903.2 / 2
_SCENE_K = 290.0


@dataclass(frozen=True)
class LongWave:
    """Sweeps of a warm scene through an atmosphere, in codes."""

    samples: int = 8192
    peak_codes: float = 20000.0
    noise_codes: float = 2.0
    dc_codes: float = 0.0
    band_cm1: tuple[float, float] = BAND_CM1

    def sweeps(self, rows: int, seed: int, drift: ArrayLike = 0.0) -> Ints:
        """`drift` moves each row's burst, in samples. The mirror's own jitter adds up to half a sample."""
        rng = np.random.default_rng(seed)
        fine = 4 * max(self.samples, 1024)  # so that the lines' long interferograms do not wrap round
        wavenumber = np.linspace(0, NYQUIST_CM1, fine // 2 + 1)
        zpd = self.samples // 2 + np.asarray(drift) + rng.uniform(-0.5, 0.5, rows)
        dispersion = 0.2 + 0.3 * ((wavenumber - np.mean(self.band_cm1)) / np.ptp(self.band_cm1)) ** 2
        phase = dispersion - np.pi * np.outer(zpd, wavenumber / NYQUIST_CM1)
        fringes = scipy.fft.irfft(self._spectrum(wavenumber) * np.exp(1j * phase))[:, : self.samples]
        signal = self.dc_codes + fringes * self.peak_codes / np.abs(fringes).max()
        return np.asarray(np.rint(signal + rng.normal(0, self.noise_codes, signal.shape)), np.int64)

    def _spectrum(self, wavenumber: Floats) -> Floats:
        low, high = self.band_cm1
        band = scipy.special.expit((wavenumber - low) / 6) * scipy.special.expit((high - wavenumber) / 6)
        # Evenly spaced lines, which give the echoes of the burst that the paper's wings show, and an ozone band.
        comb = (1 + np.cos(2 * np.pi * wavenumber / 12)) * np.exp(-(((wavenumber - 700) / 60) ** 2))
        ozone = 0.8 * np.exp(-(((wavenumber - 1042) / 20) ** 2))
        return np.asarray(planck(wavenumber, _SCENE_K) * band * np.exp(-comb - ozone))


def with_spikes(rows: Ints, places: ArrayLike, heights: ArrayLike, shape: ArrayLike = (1,), bits: int = 16) -> Ints:
    """The rows with spikes added, and clipped as a converter would.

    `places` and `heights` are rows × spikes, or broadcast to that. `shape` smears each over the next samples.
    """
    spiky = np.array(rows, np.int64)
    for k, share in enumerate(np.atleast_1d(shape)):
        added = np.rint(np.multiply(heights, share)).astype(np.int64)
        spiky[np.arange(len(rows))[:, None], np.add(places, k)] += added
    return np.clip(spiky, *limits(bits))
