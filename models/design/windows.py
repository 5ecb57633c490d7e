"""Apodization windows, centred on the zero path difference (ZPD)."""

from collections.abc import Callable
from typing import Literal

import numpy as np
import scipy

from centerburst.models.arrays import Floats

Window = Literal[
    "rectangular",
    "triangular",
    "gaussian",
    "hamming",
    "hann",
    "bessel",
    "kaiser",
    "blackman-harris-3",
    "blackman-harris-4",
    "norton-beer-weak",
    "norton-beer-medium",
    "norton-beer-strong",
]


def _cosine_sum(*weights: float) -> Callable[[Floats], Floats]:
    return lambda u: np.asarray(np.polynomial.chebyshev.chebval(np.cos(np.pi * u), weights))


def _parabola_series(*weights: float) -> Callable[[Floats], Floats]:
    return lambda u: np.asarray(np.polynomial.polynomial.polyval(1 - u**2, weights))


# Functions of u = |path difference| / half-width. scipy's windows take only whole lengths, and a vendor's half-width
# is rarely a whole number of samples; the tests hold these to scipy's where it has them.
_SHAPES: dict[Window, Callable[[Floats], Floats]] = {
    "rectangular": np.ones_like,
    "triangular": lambda u: 1 - u,
    "gaussian": lambda u: np.exp(-0.5 * (2.5 * u) ** 2),
    "hamming": _cosine_sum(0.54, 0.46),
    "hann": _cosine_sum(0.5, 0.5),
    "bessel": _parabola_series(0, 0, 1),  # named for its line shape, a Bessel function of order 5/2
    "kaiser": lambda u: np.asarray(scipy.special.i0(8.6 * np.sqrt(1 - u**2)) / scipy.special.i0(8.6)),
    "blackman-harris-3": _cosine_sum(0.42323, 0.49755, 0.07922),
    "blackman-harris-4": _cosine_sum(0.35875, 0.48829, 0.14128, 0.01168),
    "norton-beer-weak": _parabola_series(0.384093, -0.087577, 0.703484),
    "norton-beer-medium": _parabola_series(0.152442, -0.136176, 0.983734),
    "norton-beer-strong": _parabola_series(0.045335, 0, 0.554883, 0, 0.399782),
}


def window(name: Window, samples: int, zpd: float, half_width: float | None = None) -> Floats:
    """1 at the ZPD and 0 beyond `half_width`, which by default reaches the row's farther end."""
    if half_width is None:
        half_width = max(zpd, samples - 1 - zpd)
    u = np.abs(np.arange(samples, dtype=np.float64) - zpd) / half_width
    return np.where(u <= 1, _SHAPES[name](np.minimum(u, 1)), 0.0)


def find_zpd(rows: Floats) -> int:
    """Where the rows' centre bursts are: the median place of each row's largest swing."""
    swings = np.abs(rows - np.median(rows, axis=1, keepdims=True))
    # A lone spike can be taller than the burst, but it has no fringes beside it.
    envelope = scipy.ndimage.uniform_filter1d(scipy.ndimage.median_filter(swings, (1, 7), mode="mirror"), 9, axis=1)
    near_burst = np.abs(np.arange(rows.shape[1]) - envelope.argmax(axis=1, keepdims=True)) <= 32
    places = np.sort((swings * near_burst).argmax(axis=1))
    return int(places[len(places) // 2])
