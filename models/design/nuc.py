"""Two-point non-uniformity correction from two uniform views."""

from dataclasses import dataclass

import numpy as np

from centerburst.models.arrays import Bools, Floats
from centerburst.models.errors import InputError

_MAX_GAIN = 3.99  # fts_nuc has three bits above the point


@dataclass(frozen=True)
class TwoPoint:
    gain: Floats  # K; 0 for a dead pixel
    offset: Floats  # Q, in ADC codes; for a dead pixel, the level midway between the views

    @property
    def dead(self) -> Bools:
        return np.asarray(self.gain == 0)


def two_point(cold: Floats, hot: Floats) -> TwoPoint:
    """K and Q that bring every live pixel to the live pixels' mean in both views.

    A pixel is dead if it responds the wrong way, not at all, or under a quarter as much as the average.
    """
    response = hot - cold
    moving = response[response != 0]
    typical = float(np.median(moving)) if moving.size else 0.0
    if typical == 0:
        raise InputError("nuc.cold and nuc.hot show the same level; the views must differ")
    live = response / typical > 1 / _MAX_GAIN
    live &= response / response[live].mean() > 1 / _MAX_GAIN
    cold_mean, hot_mean = cold[live].mean(), hot[live].mean()
    gain = np.divide(hot_mean - cold_mean, response, out=np.zeros_like(response), where=live)
    return TwoPoint(gain, np.where(live, cold_mean - gain * cold, (cold_mean + hot_mean) / 2))


def non_uniformity(frame: Floats) -> float:
    """The standard deviation over the mean."""
    return float(frame.std() / abs(frame.mean()))
