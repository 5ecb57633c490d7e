"""A black body seen through a band filter by a detector that is not linear."""

from dataclasses import dataclass

import numpy as np
import scipy

from centerburst.models.arrays import Floats, Ints
from centerburst.models.physics import planck


@dataclass(frozen=True)
class NonlinearDetector:
    """The defaults are the simulation of Yang et al. (2017), on an unsigned 16-bit converter.

    The detector gives the reading I for which I + a2·I² + a3·I³ is the light that falls on it.
    """

    a2: float = -1e-5
    a3: float = 0.0
    samples: int = 4096
    nyquist_cm1: float = 6000.0
    band_cm1: tuple[float, float] = (1500.0, 2500.0)
    temperature_k: float = 340.0
    level: float = 9000.0  # of the light far from the burst, in codes; the burst is fully modulated
    noise: float = 0.0  # rms, in codes
    ac_coupled: bool = False

    def light(self) -> Floats:
        """What a linear detector would give."""
        wavenumber = np.linspace(0, self.nyquist_cm1, self.samples // 2 + 1)
        inside = (wavenumber >= self.band_cm1[0]) & (wavenumber <= self.band_cm1[1])
        burst = np.fft.fftshift(scipy.fft.irfft(planck(wavenumber, self.temperature_k) * inside, self.samples))
        return np.asarray(self.level * (1 + burst / burst.max()))

    def reading(self) -> Floats:
        """The detector's output, before coupling, noise and rounding."""
        light = self.light()

        def excess(reading: Floats) -> Floats:
            return reading + self.a2 * reading**2 + self.a3 * reading**3 - light

        return np.asarray(scipy.optimize.newton(excess, light))

    def record(self, rows: int = 1, seed: int = 0) -> Ints:
        """Rows of ADC codes."""
        reading = self.reading()
        if self.ac_coupled:
            reading -= reading.mean()
        noise = np.random.default_rng(seed).normal(0, self.noise, (rows, self.samples))
        return np.asarray(np.rint(reading + noise), dtype=np.int64)
