"""Signals that a fixed-point FFT is judged on, as ADC codes, rows × points."""

import numpy as np
from numpy.random import Generator

from centerburst.models.arrays import Ints
from centerburst.models.fixed import limits


def half_scale_noise(rng: Generator, bits: int, points: int, rows: int) -> Ints:
    return rng.integers(*limits(bits - 1), (rows, points), endpoint=True)


def centre_burst(rng: Generator, bits: int, points: int, rows: int) -> Ints:
    """The interferogram of a broad band, peaking at 90% of full scale, with one code of noise."""
    path = np.arange(points) - points // 2
    burst = np.exp(-((path / 8) ** 2)) * np.cos(rng.uniform(0.5, 2.5, (rows, 1)) * path)
    return np.asarray(np.rint(0.9 * limits(bits)[1] * burst + rng.normal(size=(rows, points))), dtype=np.int64)


def full_scale(rng: Generator, bits: int, points: int, rows: int) -> Ints:
    """Rows of only the two extreme codes: six that drive one bin to its limit, `rows` random, `rows` square waves."""
    n = np.arange(points)
    periodic = [n % period < period // 2 for period in (2, 4)]
    fixed = [n < 0, n >= 0, *periodic, *np.logical_not(periodic)]
    cycles = np.rint((points / 2) ** rng.random((rows, 1)))
    squares = np.cos(2 * np.pi * (cycles * n / points + rng.random((rows, 1)))) > 0
    low, high = limits(bits)
    return np.where(np.vstack([*fixed, rng.random((rows, points)) < 0.5, squares]), high, low)
