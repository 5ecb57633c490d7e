"""Mertz phase correction. Rows take the windows and ZPDs of the sweep directions in turn."""

from collections.abc import Sequence

import numpy as np
import scipy

from centerburst.models.arrays import Complexes, Floats


def short_spectrum(rows: Floats, phase_window: Floats, zpd: int, phase_points: int) -> Complexes:
    """The low-resolution spectrum of rows of one direction, with the ZPD as its origin."""
    near = np.flatnonzero(phase_window)
    centred = np.zeros((len(rows), phase_points))
    centred[:, (near - zpd) % phase_points] = rows[:, near] * phase_window[near]
    return np.asarray(scipy.fft.rfft(centred))


def mertz(
    rows: Floats, windows: Floats, phase_windows: Floats, zpds: Sequence[int], stored: Floats, points: int
) -> Floats:
    """Re(S·e^(−iφ)), with φ interpolated linearly between the bins of the short spectrum.

    `stored` has a column for each of those bins: the phase to use there, or NaN to use the row's own.
    """
    phase_points = 2 * (stored.shape[1] - 1)
    frequencies = scipy.fft.rfftfreq(points)
    result = np.empty((len(rows), len(frequencies)))
    for direction, zpd in enumerate(zpds[: len(rows)]):
        sweeps = rows[direction :: len(zpds)]
        measured = np.angle(short_spectrum(sweeps, phase_windows[direction], zpd, phase_points))
        angles = np.unwrap(np.where(np.isnan(stored[direction]), measured, stored[direction]))
        if phase_points < points:
            line = scipy.interpolate.make_interp_spline(scipy.fft.rfftfreq(phase_points), angles, k=1, axis=1)
            angles = line(frequencies)
        spectra = scipy.fft.rfft(sweeps * windows[direction], points) * np.exp(2j * np.pi * frequencies * zpd)
        result[direction :: len(zpds)] = spectra.real * np.cos(angles) + spectra.imag * np.sin(angles)
    return result
