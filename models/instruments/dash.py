"""A Doppler asymmetric spatial heterodyne (DASH) interferometer, by default the one of Yu et al. (2020), table 1."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import speed_of_light

from centerburst.models.arrays import Floats, Ints

_FWHM_PER_SIGMA = 2 * np.sqrt(2 * np.log(2))


@dataclass(frozen=True)
class Hit:
    """A spike of `height` codes at its peak: a Gaussian along the row, the same on `rows` rows from `row` down."""

    row: int
    column: float
    height: float
    width: float = 1.0  # full width at half height, in pixels
    rows: int = 1

    @property
    def sigma(self) -> float:
        return float(self.width / _FWHM_PER_SIGMA)

    def profile(self, samples: int) -> Floats:
        return np.asarray(self.height * np.exp(-0.5 * ((np.arange(samples) - self.column) / self.sigma) ** 2))


@dataclass(frozen=True)
class Dash:
    samples: int = 1024
    mean: float = 369.92  # codes
    snr: float = 17.39  # of a pixel at the mean
    opd_cm: float = 5.0
    wavelength_nm: float = 630.5
    # The paper gives none of the following.
    cycles: float = 50.0  # fringes across a row
    visibility: float = 0.6
    phase: float = 0.3  # at sample samples // 2 in still air
    tilt: float = 0.0  # rad from one row to the next
    shot_share: float = 0.8  # of the noise's variance at the mean; the rest is read noise

    def phases(self, rows: int, wind: ArrayLike = 0.0) -> Floats:
        """Each row's true phase at the centre sample, for a wind in m/s towards the instrument."""
        path_waves = self.opd_cm * 1e7 / self.wavelength_nm
        shift = 2 * np.pi * path_waves * np.asarray(wind, dtype=np.float64) / speed_of_light
        return np.asarray(self.phase + self.tilt * np.arange(rows) + shift)

    def fringes(self, rows: int, wind: ArrayLike = 0.0, brightness: ArrayLike = 1.0) -> Floats:
        """The image without noise. `wind` and `brightness` are one number, or one a row."""
        along = 2 * np.pi * self.cycles * (np.arange(self.samples) - self.samples // 2) / self.samples
        level = self.mean * np.asarray(brightness, dtype=np.float64).reshape(-1, 1)
        return np.asarray(level * (1 + self.visibility * np.cos(along + self.phases(rows, wind)[:, None])))

    def expose(self, image: Floats, rng: np.random.Generator) -> Ints:
        """The codes that the detector reads for an image."""
        variance = (self.mean / self.snr) ** 2 * (1 - self.shot_share + self.shot_share * image / self.mean)
        return np.asarray(np.rint(rng.normal(image, np.sqrt(variance))).clip(0), dtype=np.int64)

    def random_hits(self, rows: ArrayLike, rng: np.random.Generator, tallest: int = 1) -> list[Hit]:
        """A hit anywhere on each of `rows`, in the paper's range: 1 to 4 pixels wide, 0.5 to 3.4 times the mean."""
        return [
            Hit(
                row=int(row),
                column=int(rng.integers(self.samples)),
                height=self.mean * rng.uniform(0.5, 3.4),
                width=rng.uniform(1, 4),
                rows=int(rng.integers(1, tallest + 1)),
            )
            for row in np.atleast_1d(rows)
        ]


def struck(codes: Ints, hits: list[Hit]) -> Ints:
    """The frame with the hits added."""
    result = codes.copy()
    for hit in hits:
        result[hit.row : hit.row + hit.rows] += np.rint(hit.profile(codes.shape[1])).astype(np.int64)
    return result
