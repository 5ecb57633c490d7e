"""Nonlinearity correction."""

from collections.abc import Sequence

import numpy as np

from centerburst.models.arrays import Floats


def linearize(rows: Floats, cubic: Sequence[float]) -> Floats:
    """offset + gain·I + a₂·I² + a₃·I³, for `cubic` in that order."""
    return np.asarray(np.polynomial.polynomial.polyval(rows, cubic))
