"""fts_cordic."""

import math

import numpy as np

from centerburst.models.arrays import Ints
from centerburst.models.fixed import wrap


def cordic(x: Ints, y: Ints, steps: int, angle_bits: int) -> tuple[Ints, Ints]:
    """The length of (x, y) times 1.64676, and its angle with 2^(angle_bits − 1) for π."""
    half_turn = 1 << (angle_bits - 1)
    left = x < 0
    along, across, angle = np.abs(x), np.where(left, -y, y), left * np.int64(half_turn)
    for step in range(steps):
        sign = (across >> 63) | 1
        along, across = along + sign * (across >> step), across - sign * (along >> step)
        angle += sign * int(math.atan(0.5**step) / math.pi * half_turn + 0.5)
    return along, wrap(angle, angle_bits)
