"""fts_chain."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import TypeVar

import numpy as np

from centerburst.models.exact.apodize import Apodize
from centerburst.models.exact.calibrate import Calibrate
from centerburst.models.exact.calibrate_complex import CalibrateComplex
from centerburst.models.exact.dc_remove import DcRemove
from centerburst.models.exact.despike import Despike
from centerburst.models.exact.doppler_phase import DopplerPhase
from centerburst.models.exact.fringe_count import FringeCount
from centerburst.models.exact.magnitude import Magnitude
from centerburst.models.exact.mertz import Mertz
from centerburst.models.exact.model import DERIVED, Model, Table, Tables
from centerburst.models.exact.nonlinearity import Nonlinearity
from centerburst.models.exact.nuc import Nuc
from centerburst.models.exact.rfft import Rfft
from centerburst.models.exact.spike_column import SpikeColumn
from centerburst.models.fixed import wrap
from centerburst.models.stream import Frame, Port

_M = TypeVar("_M", bound=Model)

Despiking = IntEnum("Despiking", ["NONE", "FILTER", "COLUMN"], start=0)
NucPer = IntEnum("NucPer", ["NONE", "ROW", "SAMPLE"], start=0)
Dc = IntEnum("Dc", ["NONE", "MEAN", "DIFFERENCE"], start=0)
Phase = IntEnum("Phase", ["MAGNITUDE", "MERTZ", "COMPLEX"], start=0)

STAGE_NUMBERS = {
    "despike": 0,
    "nonlinearity": 1,
    "nuc": 2,
    "apodize": 3,
    "fringe_count": 4,
    "calibrate_complex": 5,
    "mertz": 6,
    "calibrate": 7,
    "doppler": 8,
}
"""The top four bits of coef_address."""


@dataclass(frozen=True)
class Chain(Model):
    module = "fts_chain"

    bits: int = 16
    samples: int = 1024
    rows: int = 0
    directions: int = 1
    points: int = DERIVED
    frac_bits: int = 4
    despike: int = Despiking.NONE
    nonlinearity: int = 0
    nuc: int = NucPer.NONE
    nuc_rows: int = DERIVED
    dc: int = Dc.MEAN
    fringe_count: int = 0
    max_shift: int = 16
    phase: int = Phase.MAGNITUDE
    phase_points: int = DERIVED
    calibrate: int = 0
    doppler: int = 0
    parity: int = 0

    def __post_init__(self) -> None:
        self.derive(points=least_points(self.samples), nuc_rows=max(self.rows, 1))
        self.derive(phase_points=max(self.points // 8, 16))

    @property
    def work_bits(self) -> int:
        """The width of samples after spike removal."""
        return self.bits + 1 + self.frac_bits

    @property
    def out_bits(self) -> int:
        return 32 if self.doppler else self.work_bits + self.points.bit_length() - 1

    @cached_property
    def stages(self) -> dict[str, Model]:
        """The models of the stages that are built, in order."""
        if self.doppler:
            phase = DopplerPhase(bits=self.work_bits, samples=self.samples, parity=self.parity)
            return self._sample_stages() | {"doppler": phase}
        return self._sample_stages() | self._spectrum_stages()

    def stage(self, kind: type[_M]) -> _M:
        """The stage of this kind."""
        return next(model for model in self.stages.values() if isinstance(model, kind))

    def _sample_stages(self) -> dict[str, Model]:
        stages: dict[str, Model] = {}
        bits, samples, parity = self.work_bits, self.samples, self.parity
        if self.despike == Despiking.FILTER:
            stages["despike"] = Despike(bits=self.bits, samples=samples, directions=self.directions, parity=parity)
        elif self.despike == Despiking.COLUMN:
            stages["despike"] = SpikeColumn(bits=self.bits, samples=samples, parity=parity)
        if self.nonlinearity:
            stages["nonlinearity"] = Nonlinearity(bits=bits, parity=parity)
        if self.nuc:
            stages["nuc"] = Nuc(bits, samples, self.nuc_rows, self.nuc - 1, min(bits - 1, 29), parity)
        return stages

    def _spectrum_stages(self) -> dict[str, Model]:
        stages: dict[str, Model] = {}
        bits, out_bits = self.work_bits, self.out_bits
        shared = {"points": self.points, "directions": self.directions, "parity": self.parity}
        if self.dc:
            stages["dc"] = DcRemove(bits, self.samples, self.dc - 1)
        if self.phase == Phase.MERTZ:
            stages["mertz"] = Mertz(bits=bits, samples=self.samples, phase_points=self.phase_points, **shared)
        else:
            stages["apodize"] = Apodize(bits, self.samples, self.directions, min(bits - 1, 30), self.parity)
            stages["fft"] = Rfft(points=self.points, in_bits=bits, out_bits=out_bits)
        if self.fringe_count:
            stages["fringe_count"] = FringeCount(bits=out_bits, max_shift=self.max_shift, **shared)
        if self.phase == Phase.COMPLEX:
            stages["calibrate_complex"] = CalibrateComplex(bits=out_bits, **shared)
        elif self.phase == Phase.MAGNITUDE:
            stages["magnitude"] = Magnitude(out_bits, min(bits // 2 * 2, 28))
        if self.calibrate:
            stages["calibrate"] = Calibrate(out_bits, self.points // 2 + 1, min(bits + 1, 27), self.parity)
        return stages

    @property
    def inputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits)}

    @property
    def outputs(self) -> dict[str, Port]:
        return {"data": Port(self.out_bits), "aux": Port(self.out_bits)}

    @cached_property
    def tables(self) -> dict[str, Table]:
        return {
            name: replace(table, number=STAGE_NUMBERS[stage] << 4 | table.number)
            for stage, model in self.stages.items()
            for name, table in model.tables.items()
        }

    @property
    def coef_address_bits(self) -> int:
        return 32

    @property
    def row_beats(self) -> int:
        return self.samples

    @property
    def frame_rows(self) -> int | None:
        return self.rows or None

    @property
    def row_clocks(self) -> int:
        return max(self.samples, *(model.row_clocks or 0 for model in self.stages.values()))

    def __call__(self, frame: Frame, tables: Tables) -> Frame:
        return self.trace(frame, tables)[0]

    def trace(self, frame: Frame, tables: Tables, keep: Collection[str] = ()) -> tuple[Frame, dict[str, Frame]]:
        """The output, and the frames that leave the stages named in `keep`."""
        kept = {}
        widened = False
        for name, model in self.stages.items():
            if name != "despike" and not widened:
                frame, widened = Frame.of(frame.flags, data=frame["data"] << self.frac_bits), True
            frame = model(frame, tables)
            if name in keep:
                kept[name] = frame
        first, *others = (frame[name] for name in ("data", "re", "im", "amplitude") if name in frame.fields)
        return Frame.of(
            frame.flags, data=first, aux=wrap(others[0], self.out_bits) if others else np.zeros_like(first)
        ), kept


def least_points(samples: int) -> int:
    """The shortest FFT that holds a row."""
    return max(1 << (samples - 1).bit_length(), 16)
