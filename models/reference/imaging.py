"""The imaging chain's stages. Arrays are rows × samples or rows × bins."""

import numpy as np

from centerburst.models.arrays import Complexes, Floats


def repeat_rows(table: Floats, rows: int) -> Floats:
    """A table that repeats down a frame, for each of the frame's rows."""
    return table if len(table) in (1, rows) else np.resize(table, (rows, table.shape[1]))


def nuc(rows: Floats, gain: Floats, offset: Floats) -> Floats:
    """K·I + Q. A dead pixel, whose gain is 0, repeats the sample before it."""
    gain, offset = repeat_rows(gain, len(rows)), repeat_rows(offset, len(rows))
    corrected = (rows * gain + offset).ravel()
    for index in np.flatnonzero(np.broadcast_to(gain == 0, rows.shape)).tolist():
        corrected[index] = corrected[max(index - 1, 0)]
    return corrected.reshape(rows.shape)


def remove_mean(rows: Floats) -> Floats:
    return np.asarray(rows - rows.mean(axis=1, keepdims=True))


def difference(rows: Floats) -> Floats:
    result = np.zeros_like(rows)
    result[:, 1:] = rows[:, 1:] - rows[:, :-1]
    return result


def apodize(rows: Floats, windows: Floats) -> Floats:
    return rows * repeat_rows(windows, len(rows))


def magnitude(spectra: Complexes) -> Floats:
    return np.hypot(spectra.real, spectra.imag)


def calibrate(spectra: Floats, gains: Floats) -> Floats:
    return spectra * gains
