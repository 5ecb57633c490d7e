"""The real transform."""

import numpy as np
import scipy.fft

from centerburst.models.arrays import Complexes, Floats


def rfft(rows: Floats, points: int) -> Complexes:
    """Bins 0 to points/2 of each row, zero-filled to `points`."""
    return np.asarray(scipy.fft.rfft(np.asarray(rows, dtype=np.float64), n=points), dtype=np.complex128)
