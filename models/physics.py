"""Planck's law in the units of infrared sounding."""

import numpy as np
from numpy.typing import ArrayLike

from centerburst.models.arrays import Floats

FIRST_RADIATION_CONSTANT = 1.191042972e-5  # 2hc², in mW/(m² sr cm⁻⁴)
SECOND_RADIATION_CONSTANT = 1.438776877  # hc/k, in cm K


def planck(wavenumber_cm1: ArrayLike, temperature_k: ArrayLike) -> Floats:
    """A black body's radiance in mW/(m² sr cm⁻¹)."""
    wavenumber = np.asarray(wavenumber_cm1, dtype=np.float64)
    with np.errstate(over="ignore", invalid="ignore"):
        exponent = SECOND_RADIATION_CONSTANT * wavenumber / np.asarray(temperature_k, dtype=np.float64)
        return np.where(wavenumber > 0, FIRST_RADIATION_CONSTANT * wavenumber**3 / np.expm1(exponent), 0.0)


def brightness_temperature(wavenumber_cm1: ArrayLike, radiance: ArrayLike) -> Floats:
    """The inverse of `planck`, in kelvin; NaN where the radiance is not positive."""
    wavenumber = np.asarray(wavenumber_cm1, dtype=np.float64)
    level = np.asarray(radiance, dtype=np.float64)
    with np.errstate(divide="ignore", invalid="ignore"):
        kelvin = SECOND_RADIATION_CONSTANT * wavenumber / np.log1p(FIRST_RADIATION_CONSTANT * wavenumber**3 / level)
    return np.where(level > 0, kelvin, np.nan)
