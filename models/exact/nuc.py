"""fts_nuc."""

from dataclasses import dataclass

import numpy as np

from centerburst.models.exact.model import Model, Table, Tables, by_row
from centerburst.models.fixed import multiply_round, saturate
from centerburst.models.stream import Flag, Frame, Port


@dataclass(frozen=True)
class Nuc(Model):
    module = "fts_nuc"

    bits: int = 16
    samples: int = 256
    rows: int = 4
    per_sample: int = 1
    frac_bits: int = 16
    parity: int = 0

    @property
    def inputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits)}

    @property
    def outputs(self) -> dict[str, Port]:
        return self.inputs

    @property
    def tables(self) -> dict[str, Table]:
        depth = self.rows * (self.samples if self.per_sample else 1)
        return {"nuc_gain": Table(0, depth, self.frac_bits + 3), "nuc_offset": Table(1, depth, min(self.bits + 2, 32))}

    @property
    def row_beats(self) -> int:
        return self.samples

    def __call__(self, frame: Frame, tables: Tables) -> Frame:
        gain, offset = (by_row(tables[name], self.rows, frame.rows) for name in self.tables)
        data, saturated = saturate(multiply_round((frame["data"], gain), shift=self.frac_bits) + offset, self.bits)
        dead = np.broadcast_to(gain == 0, data.shape)
        if dead.any():
            source = np.maximum.accumulate(np.where(dead.ravel(), 0, np.arange(data.size))).reshape(data.shape)
            data, saturated = data.ravel()[source], saturated.ravel()[source]
        result = Frame.of(frame.flags, data=data).raising(Flag.SATURATED, saturated)
        return result if self.per_sample else result.raising(Flag.INVALID, dead)
