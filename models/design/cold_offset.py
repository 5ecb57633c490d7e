"""The shift of the cold view against the hot one, found from the scenes."""

from dataclasses import replace

import numpy as np

from centerburst.models.arrays import Complexes
from centerburst.models.design.fringe_count import FAR_BETTER, Check, survey_check
from centerburst.models.design.references import References, ramp
from centerburst.models.design.sweeps import match
from centerburst.models.errors import InputError

_CLEARLY_BETTER = 1.25
_TRIED_ROWS = 2  # against a mirrored cold view


def place_cold(references: References, scenes: Complexes) -> tuple[References, bool]:
    """Sets the cold view's offset to what leaves these scenes the least residue, and says whether they could tell.

    Correlation cannot tell, since self-emission has a phase of its own. It only stands in where the scenes are no
    help and the bursts are seen to drift. `references` must have no offset yet.
    """
    views = references.cold_views, references.hot_views
    cold_row, hot_row = references.mean_rows
    lag, mirrored_lag = match(hot_row, np.stack([cold_row, cold_row[::-1]]))[0].tolist()
    mirrored_lag += len(cold_row) - 1 - 2 * references.zpd  # as if reversed about the burst, not the row's middle
    drifts = all(2 * np.count_nonzero(view.shifts) > len(view.shifts) for view in views)
    assumed = replace(references, cold_offset=lag if drifts else 0)
    check = survey_check(assumed)
    cold, probes = references.cold[check.bins], scenes[:, check.bins]
    costs = _costs(check, cold, probes, lag)
    best = min(costs, key=costs.__getitem__)
    found = replace(references, cold_offset=best)
    # Scenes that fit under no offset, as after a slip inside the burst, must not choose one.
    if 2 * np.count_nonzero(survey_check(found).survey(scenes)[1]) < len(scenes):
        plain, mirrored = (
            min(min(_costs(check, nudged, probes[:_TRIED_ROWS], near).values()) for nudged in check.nudged(either))
            for either, near in ((cold, lag), (check.mirror(cold), mirrored_lag))
        )
        if FAR_BETTER * mirrored < plain:
            raise InputError("calibrate.cold and calibrate.hot have opposite sweep directions, and cannot be combined")
        return assumed, False
    chosen = found if _CLEARLY_BETTER * costs[best] < costs[assumed.cold_offset] else assumed
    return chosen, sum(cost < _CLEARLY_BETTER * costs[best] for cost in costs.values()) == 1


def _costs(check: Check, cold: Complexes, probes: Complexes, lag: int) -> dict[int, float]:
    """The scenes' typical residue for no offset, and for each within two fringes of `lag`."""
    references, bins = check.references, check.bins
    reach = min(int(2 * references.points / bins.mean()), len(references.window) // 8) + 1
    noise = references.noise[bins].mean()
    costs = {}
    for offset in sorted({0, *range(lag - reach, lag + reach + 1)}, key=abs):
        moved = cold * ramp(offset, bins, references.points)
        # In the spectrum's units: a bare ratio would favour whichever offset makes hot minus cold large.
        weights = np.exp(-1j * np.angle(references.hot[bins] - moved))
        residues = check.least_squares(probes * weights, (moved * weights).imag)[1]
        costs[offset] = float(np.exp(np.log(np.hypot(residues, noise)).mean()))
    return costs
