"""fts_dc_remove."""

from dataclasses import dataclass

import numpy as np

from centerburst.models.arrays import Ints
from centerburst.models.exact.model import Model, Tables
from centerburst.models.fixed import multiply_round, saturate
from centerburst.models.stream import Flag, Frame, Port


@dataclass(frozen=True)
class DcRemove(Model):
    module = "fts_dc_remove"

    bits: int = 16
    samples: int = 256
    difference: int = 0

    @property
    def inputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits)}

    @property
    def outputs(self) -> dict[str, Port]:
        return self.inputs

    @property
    def row_beats(self) -> int | None:
        return None if self.difference else self.samples

    def __call__(self, frame: Frame, tables: Tables) -> Frame:
        rows = frame["data"]
        centred = np.diff(rows, prepend=rows[:, :1]) if self.difference else rows - self._mean(rows)
        data, saturated = saturate(centred, self.bits)
        return Frame.of(frame.flags, data=data).raising(Flag.SATURATED, saturated)

    def _mean(self, rows: Ints) -> Ints:
        shift = self.bits + (self.samples - 1).bit_length() + 1
        reciprocal = ((1 << shift) + self.samples // 2) // self.samples
        return multiply_round((rows.sum(axis=1, keepdims=True), reciprocal), shift=shift)
