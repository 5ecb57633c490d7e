"""The shapes that the locator tries about a peak of the residual, chosen and weighted for the filters in use."""

from collections import Counter
from itertools import product

import numpy as np
import scipy

from centerburst.models.arrays import Floats, Ints
from centerburst.models.exact.spike_locate import (
    BANKS,
    CENTRE_BANK,
    END_BANK,
    REACH,
    SHAPE_FRAC_BITS,
    SHAPE_WEIGHT_BITS,
    SHAPE_WEIGHTS,
    SHAPES,
    START_BANK,
    WINGS_BANK,
    Shapes,
)
from centerburst.models.exact.spike_threshold import COEF_FRAC_BITS
from centerburst.models.fixed import quantize

_LARGEST_WEIGHT = 0.99 * 2.0 ** (SHAPE_WEIGHT_BITS - 1 - SHAPE_FRAC_BITS)
_TRIPLE_HANDICAP = 1 - 2.0**-9  # so that rounding cannot make a triple beat a pair that it contains
_RATIOS = np.array([0.1, 0.3, 0.5, 0.7, 0.85, 0.98])
_EITHER_WAY = np.concatenate([_RATIOS, 1 / _RATIOS])


def peaks_only() -> Shapes:
    """Every spike is the peak itself."""
    shape = (BANKS, SHAPES)
    return Shapes(
        np.zeros((*shape, 3), np.int64), np.zeros(shape, np.int64), np.zeros((*shape, SHAPE_WEIGHTS), np.int64)
    )


def shapes(centre_filter: Ints, wing_response: Floats) -> Shapes:
    """`wing_response` is how the residual at each of a row's first samples answers to each of them."""
    size = len(wing_response)
    centre_response = scipy.linalg.toeplitz(np.pad([1, *centre_filter / 2**COEF_FRAC_BITS], (0, size))[:size])
    result = peaks_only()
    _fill(result, CENTRE_BANK, centre_response, size // 2)
    _fill(result, WINGS_BANK, wing_response, size // 2)
    for distance in range(REACH):
        _fill(result, START_BANK + distance, wing_response, distance)
        _fill(result, END_BANK + distance, wing_response[::-1, ::-1], size - 1 - distance)
    return result


def _fill(result: Shapes, bank: int, response: Floats, peak: int) -> None:
    for index, shape in enumerate(_likeliest(response, peak)):
        result.offsets[bank, index] = shape + shape[:1] * (3 - len(shape))
        result.extra[bank, index] = len(shape) - 1
        weights = _whitening(response, peak + np.array(shape))
        result.weights[bank, index] = quantize(weights, SHAPE_FRAC_BITS, SHAPE_WEIGHT_BITS)


def _likeliest(response: Floats, peak: int) -> list[tuple[int, ...]]:
    """The pairs and smears whose residual most often has its peak at `peak`, the sample nearest to it first."""
    pair = np.array([[1, sign * ratio] for sign in (1, -1) for ratio in _EITHER_WAY])
    smear = np.array([[before, 1, after] for before, after in product(_EITHER_WAY[:9], _RATIOS)])
    smear = np.vstack([smear, smear[:, ::-1], 1 / (1 + np.outer(_RATIOS, [1, 0, 1]))[:, [1, 0, 1]]])
    kinds = [((0, gap), pair) for gap in range(1, REACH + 1)] + [((0, 1, 2), smear)]
    shares: Counter[tuple[int, ...]] = Counter({(0,): 10**6})
    for (gaps, sizes), first in product(kinds, range(-REACH, REACH + 1)):
        offsets = first + np.array(gaps)
        if offsets[-1] <= REACH and peak + offsets[0] >= 0 and peak + offsets[-1] < len(response):
            hits = np.abs(sizes @ response[:, peak + offsets].T).argmax(axis=1) == peak
            # With no hits, the nearer shapes come first: noise may move the peak.
            shares[tuple(sorted(offsets.tolist(), key=abs))] = round(1000 * hits.mean()) - np.abs(offsets).min()
    return [shape for shape, _ in shares.most_common(SHAPES)]


def _whitening(response: Floats, members: Ints) -> Floats:
    """What each further sample of a shape adds: its residual, less what the samples before it explain."""
    weights = np.zeros(SHAPE_WEIGHTS)
    coupling = response[np.ix_(members, members)] / response.diagonal()[members]
    for k in range(1, len(members)):
        row = np.append(-np.linalg.lstsq(coupling[:k, :k], coupling[:k, k], rcond=None)[0], 1)
        least_left = (np.abs(row).max() / _LARGEST_WEIGHT) ** 2
        weights[2 * k - 2 : 3 * k - 1] = row / np.sqrt(max(row @ coupling[: k + 1, k], least_left))
    if len(members) == 3:
        weights *= _TRIPLE_HANDICAP
    return weights
