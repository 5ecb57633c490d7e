"""The shift of the cold view against the hot one, found from the scenes."""

from dataclasses import replace

import numpy as np

from centerburst.models.arrays import Complexes
from centerburst.models.design.fringe_count import FAR_BETTER, Check, survey_check
from centerburst.models.design.references import References, ramp
from centerburst.models.design.sweeps import advance, match
from centerburst.models.errors import InputError

_CLEARLY_BETTER = 1.25


def place_cold(references: References, scenes: Complexes) -> tuple[References, bool]:
    """Sets the cold view's offset to what leaves these scenes the least residue, and says whether they could tell.

    Correlation cannot tell, since self-emission has a phase of its own. It only stands in where the scenes are no
    help and the bursts are seen to drift.
    """
    views = references.cold_views, references.hot_views
    lag = int(match(references.hot_views.rows.mean(axis=0), references.cold_views.rows.mean(axis=0)[None])[0][0])
    drifts = all(2 * np.count_nonzero(view.shifts) > len(view.shifts) for view in views)
    assumed = replace(references, cold_offset=lag if drifts else 0)
    check = survey_check(assumed)
    costs = _offset_costs(check, references.cold, scenes, lag)
    best = min(costs, key=costs.__getitem__)
    found = replace(references, cold_offset=best)
    fits = 2 * np.count_nonzero(survey_check(found).survey(scenes)[1]) >= len(scenes)
    if not fits:
        _refuse_a_mirrored_cold_view(check, references, scenes, costs[best])
    if not fits or costs[assumed.cold_offset] < _CLEARLY_BETTER * costs[best]:
        rivals = [cost for offset, cost in costs.items() if offset != assumed.cold_offset]
        return assumed, fits and min(rivals) > _CLEARLY_BETTER * costs[assumed.cold_offset]
    return found, True


def _offset_costs(check: Check, cold: Complexes, scenes: Complexes, lag: int) -> dict[int, float]:
    """The scenes' typical residue for each offset within two fringes of `lag`, and for none."""
    references, bins = check.references, check.bins
    reach = min(int(2 * references.points / bins.mean()), len(references.window) // 8) + 1
    noise = references.noise[bins].mean()
    costs = {}
    for offset in sorted({0, *range(lag - reach, lag + reach + 1)}, key=abs):
        moved = cold[bins] * ramp(offset, bins, references.points)
        # In the spectrum's units: a bare ratio would favour whichever offset makes hot minus cold large.
        weights = np.exp(-1j * np.angle(references.hot[bins] - moved))
        residues = check.least_squares(scenes[:, bins] * weights, (moved * weights).imag)[1]
        costs[offset] = float(np.exp(np.log(np.hypot(residues, noise)).mean()))
    return costs


def _refuse_a_mirrored_cold_view(check: Check, references: References, scenes: Complexes, cost: float) -> None:
    row = references.cold_views.rows.mean(axis=0)[None, ::-1]
    row = advance(row, -match(references.hot_views.rows[0], row)[0])
    mirrored = references.transform(row, 0)[0]
    if FAR_BETTER * min(_offset_costs(check, mirrored, scenes, 0).values()) < cost:
        raise InputError("calibrate.cold and calibrate.hot have opposite sweep directions, and cannot be combined")
