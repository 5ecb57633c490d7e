"""fts_mertz."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from centerburst.models.arrays import Bools, Floats, Ints
from centerburst.models.exact.apodize import Apodize
from centerburst.models.exact.cordic import cordic
from centerburst.models.exact.model import DERIVED, Model, Table, Tables, by_row
from centerburst.models.exact.rfft import Rfft
from centerburst.models.fixed import multiply_round, quantize, saturate, wrap
from centerburst.models.stream import Flag, Frame, Port

_GUARD_BITS = 2
_INVERSE_GAIN = round(2**30 / 1.646760258121)
_CARRIED_FLAGS = np.uint8(0x7F)
_BLOCK_BINS = 1 << 14  # turned at once: few enough to stay in the cache


@dataclass(frozen=True)
class Mertz(Model):
    module = "fts_mertz"

    bits: int = 16
    samples: int = 256
    points: int = 256
    phase_points: int = 64
    directions: int = 1
    frac_bits: int = DERIVED
    parity: int = 0

    def __post_init__(self) -> None:
        self.derive(frac_bits=max(self.bits - 5, 16))

    @property
    def inputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits)}

    @property
    def outputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits + self.points.bit_length() - 1)}

    @property
    def tables(self) -> dict[str, Table]:
        return {
            "window": Table(0, self.directions * self.samples, self.frac_bits + 2),
            "phase_window": Table(1, self.directions * self._length, self.frac_bits + 2),
            "phase_zpd": Table(2, self.directions, (self.samples - 1).bit_length(), signed=False),
        }

    @property
    def row_beats(self) -> int:
        return self.samples

    @property
    def row_clocks(self) -> int:
        return self.points

    def encode(self, windows: Floats, phase_windows: Floats, zpd: Sequence[int]) -> Tables:
        """The tables for windows that are both given as directions × samples."""
        zpds = np.array(zpd, dtype=np.int64)
        excerpts = np.take_along_axis(phase_windows, self._excerpts(zpds[:, None]), axis=1)
        if np.count_nonzero(excerpts) != np.count_nonzero(phase_windows):
            raise ValueError(f"the phase window does not fit in {self.phase_points} points about the ZPD")
        window, phase_window = (
            quantize(weights, self.frac_bits, self.frac_bits + 2) for weights in (windows, excerpts)
        )
        return {"window": window, "phase_window": phase_window, "phase_zpd": zpds}

    def __call__(self, frame: Frame, tables: Tables) -> Frame:
        zpd = by_row(tables["phase_zpd"], self.directions, frame.rows)
        places = self._excerpts(zpd)
        excerpts = Frame.of(data=np.take_along_axis(frame["data"], places, axis=1))
        spectra = self._transform(frame, tables["window"], self.points)
        coarse = self._transform(excerpts, tables["phase_window"], self.phase_points)
        zpd, offset = (np.broadcast_to(column, (frame.rows, 1)) for column in (zpd, zpd - places[:, :1]))

        data, saturated = np.empty_like(spectra["re"]), np.empty(spectra.flags.shape, np.bool_)
        step = max(_BLOCK_BINS // spectra.beats, 1)
        for rows in (slice(first, first + step) for first in range(0, frame.rows, step)):
            angles = self._angles(coarse["re"][rows], coarse["im"][rows], zpd[rows], offset[rows])
            data[rows], saturated[rows] = self._project(spectra["re"][rows], spectra["im"][rows], angles)
        flags = (spectra.row_flags | coarse.row_flags) & _CARRIED_FLAGS
        return Frame.of(flags, data=data).raising(Flag.SATURATED, saturated)

    @property
    def _length(self) -> int:
        """Of the excerpt that the phase is taken from."""
        return min(self.phase_points, self.samples)

    @property
    def _angle_bits(self) -> int:
        return min(max(self.bits + 2, 18), 32)

    @property
    def _steps(self) -> int:
        return self._angle_bits - 4

    def _excerpts(self, zpd: Ints) -> Ints:
        """fts_mertz_excerpt: the samples that belong to each of a column of ZPDs."""
        return np.clip(zpd - self._length // 2, 0, self.samples - self._length) + np.arange(self._length)

    def _transform(self, rows: Frame, window: Ints, points: int) -> Frame:
        """fts_mertz_transform."""
        windowed = Apodize(self.bits, rows.beats, self.directions, self.frac_bits)(rows, {"window": window})
        return Rfft(points=points, in_bits=self.bits)(windowed, {})

    def _angles(self, re: Ints, im: Ints, zpd: Ints, offset: Ints) -> Ints:
        """fts_mertz_slope and fts_mertz_join: the phase of every bin of the long spectrum."""
        piece = self.points // self.phase_points
        per_sample = (1 << self._angle_bits) // self.phase_points
        _, coarse = cordic(re << _GUARD_BITS, im << _GUARD_BITS, self._steps, self._angle_bits)
        slopes = wrap(np.diff(coarse) + offset * per_sample, self._angle_bits) - zpd * per_sample
        phases = np.cumsum(np.hstack([coarse[:, :1] * piece, np.repeat(slopes, piece, axis=1)]), axis=1)
        return wrap(phases // piece, self._angle_bits)

    def _project(self, re: Ints, im: Ints, angles: Ints) -> tuple[Ints, Bools]:
        """fts_mertz_project."""
        left = wrap(angles, self._angle_bits - 1)
        scale = np.where(left == angles, 1, -1) << _GUARD_BITS
        x, y = re * scale, im * scale
        for step in range(self._steps):
            sign = (left >> 63) | 1
            x, y = x + sign * (y >> step), y - sign * (x >> step) if step < self._steps // 2 + 2 else y
            left -= sign * int(math.atan(0.5**step) / math.pi * 2 ** (self._angle_bits - 1) + 0.5)
        return saturate(multiply_round((x, _INVERSE_GAIN), shift=30 + _GUARD_BITS), self.outputs["data"].bits)
