"""Gains for fts_calibrate."""

import numpy as np

from centerburst.models.arrays import Floats
from centerburst.models.errors import InputError

_LEAST_RESPONSE = 1e-4


def undo_differencing(points: int) -> Floats:
    """1 / (2 sin(πk/N)) for each bin. Differencing leaves nothing of bin 0, whose gain is 0."""
    gains = np.zeros(points // 2 + 1)
    gains[1:] = 0.5 / np.sin(np.pi * np.arange(1, len(gains)) / points)
    return gains


def radiometric_gains(standard: Floats, measured: Floats) -> Floats:
    """standard / measured. Where the instrument saw under 1e-4 of its peak it is blind, and the gain is 0."""
    sees = np.abs(measured) > _LEAST_RESPONSE * np.abs(measured[1:]).max()
    gains = np.divide(standard, measured, out=np.zeros(len(measured)), where=sees)
    if not gains.any():
        raise InputError("calibrate.standard and calibrate.measured have no bin in which both are other than zero")
    return gains
