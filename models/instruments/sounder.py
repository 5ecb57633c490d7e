"""An infrared sounder: cold, hot and scene views, with self-emission that has a phase of its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from centerburst.models.arrays import Complexes, Floats, Ints
from centerburst.models.physics import planck

COLD_K, HOT_K = 3.0, 300.0  # deep space, and the black body on board
_WARMEST_K = 330.0  # whose burst is _BURST_CODES high
_BURST_CODES = 26000.0
_INSTRUMENT_K = 280.0
_GAS_K = 220.0
_LINES_CM1 = (668.0, 720.0, 741.0, 792.0, 853.0, 948.0, 1032.0, 1055.0)
_LINE_WIDTH_CM1 = 5.0


class Slip(NamedTuple):
    """A fringe count error."""

    lost: int  # samples; negative for extra ones
    at: int = 0  # the first sample that it moves


@dataclass(frozen=True)
class Sounder:
    """Rows of 16-bit codes, with the centre burst in the middle."""

    samples: int = 4096
    nyquist_cm1: float = 6080.0
    band_cm1: tuple[float, float] = (648.0, 1136.0)
    noise_codes: float = 1.0
    directions: int = 1  # 2: odd rows sweep backwards
    seed: int = 1

    def view(self, kelvin: ArrayLike, slips: Mapping[int, Slip] | None = None, gas: bool = False) -> Ints:
        """A row for each temperature: a black body, or with `gas` one behind cold lines. `slips` go by row."""
        temperatures = np.atleast_1d(np.asarray(kelvin, np.float64))
        fringes = self._fringes(self.radiance(self._wavenumber, temperatures[:, None], gas)) * self._gain
        places = np.tile(np.arange(self.samples), (len(temperatures), 1))
        for row, slip in (slips or {}).items():
            # Extra samples repeat the one before them; at the row's start the sweep simply begins early.
            places[row, slip.at :] = np.maximum(places[row, slip.at :] + slip.lost, slip.at - 1 if slip.at else -np.inf)
        path = places - self.samples // 2
        if self.directions == 2:
            path[1::2] *= -1
        rng = np.random.default_rng([self.seed, *np.rint(temperatures * 100).astype(int).tolist()])
        light = np.take_along_axis(fringes, path, axis=1) + rng.normal(0, self.noise_codes, path.shape)
        return np.clip(np.rint(light), -32768, 32767).astype(np.int64)

    @staticmethod
    def radiance(wavenumber_cm1: Floats, kelvin: ArrayLike, gas: bool = False) -> Floats:
        """What a view holds, in mW/(m² sr cm⁻¹)."""
        if not gas:
            return planck(wavenumber_cm1, kelvin)
        depth = sum(np.exp(-(((wavenumber_cm1 - line) / _LINE_WIDTH_CM1) ** 2)) for line in _LINES_CM1)
        passed = np.exp(-1.5 * depth)
        return np.asarray(planck(wavenumber_cm1, kelvin) * passed + planck(wavenumber_cm1, _GAS_K) * (1 - passed))

    @cached_property
    def _wavenumber(self) -> Floats:
        """Four times finer than a row resolves, so that nothing wraps round."""
        return np.linspace(0, self.nyquist_cm1, 2 * self.samples + 1)

    @cached_property
    def _optics(self) -> tuple[Complexes, Complexes]:
        """The response, and the self-emission, which nearly cancels a scene of 220 K."""
        low, high = self.band_cm1
        across = (self._wavenumber - (low + high) / 2) / (high - low)
        passband = scipy.special.expit((across + 0.55) * 50) * scipy.special.expit((0.55 - across) * 50)
        response = passband * (1 - 0.4 * np.tanh(across)) * np.exp(1j * (0.5 + 0.8 * across + 1.5 * across**2))
        return response, 0.4 * planck(self._wavenumber, _INSTRUMENT_K) * np.exp(1j * (2.4 + 0.3 * across))

    @cached_property
    def _gain(self) -> float:
        return float(_BURST_CODES / np.abs(self._fringes(planck(self._wavenumber, _WARMEST_K))).max())

    def _fringes(self, radiance: Floats) -> Floats:
        response, emission = self._optics
        return np.asarray(scipy.fft.irfft(response * (radiance + emission)))


def scan_line(sounder: Sounder, slips: Mapping[int, Slip]) -> tuple[Ints, Floats]:
    """2 cold, 29 scene and 2 hot views, and their temperatures. The scenes warm from 200 to 320 K, behind a gas."""
    kelvin = np.concatenate([[COLD_K] * 2, np.linspace(200, 320, 29), [HOT_K] * 2])
    rows = sounder.view(kelvin, slips)
    rows[2:-2] = sounder.view(kelvin, slips, gas=True)[2:-2]
    return rows, kelvin
