"""The paper's method for fringe count errors: a phase extraction function, and a line through its phase.

Liu et al., Acta Optica Sinica 40(16), 1630002 (2020). Spectra hold only the band that is to be fitted.
"""

from dataclasses import dataclass

import numpy as np

from centerburst.models.arrays import Complexes, Floats


@dataclass(frozen=True)
class LineFit:
    shift: float  # samples; positive where they were lost
    deviation: float  # of the phase from the line, in radians

    @property
    def count(self) -> int:
        return int(np.floor(self.shift + 0.5))


def fit_view(spectrum: Complexes, mean: Complexes, cycles_per_sample: Floats) -> LineFit:
    """A cold or hot view against the mean of earlier ones."""
    return _fit_line(spectrum / mean, cycles_per_sample)


def fit_scene(spectrum: Complexes, cold: Complexes, hot: Complexes, cycles_per_sample: Floats) -> LineFit:
    """The root is negative where self-emission outweighs the scene, so each sign is tried.

    Only the right one gives a line through the origin. Neither does where the root changes sign inside the band.
    """
    p, q = spectrum / (hot - cold), cold / (hot - cold)
    root = np.sqrt(np.maximum(np.abs(p) ** 2 - q.imag**2, 0))
    functions = [p / (sign * root + 1j * q.imag) for sign in (1, -1)]
    fits = [_fit_line(function, cycles_per_sample) for function in functions]
    left = [
        np.abs(np.angle(function * np.exp(-2j * np.pi * fit.count * cycles_per_sample))).mean()
        for function, fit in zip(functions, fits, strict=True)
    ]
    return fits[int(np.argmin(left))]


def _fit_line(extraction: Complexes, cycles_per_sample: Floats) -> LineFit:
    phase = np.unwrap(np.angle(extraction))
    slope, intercept = np.polyfit(cycles_per_sample, phase, 1)
    return LineFit(float(slope / (2 * np.pi)), float(np.std(phase - slope * cycles_per_sample - intercept, ddof=1)))
