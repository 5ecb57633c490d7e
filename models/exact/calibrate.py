"""fts_calibrate."""

from dataclasses import dataclass

import numpy as np

from centerburst.models.arrays import Floats, Ints
from centerburst.models.exact.model import Model, Table, Tables
from centerburst.models.fixed import multiply_round, quantize, saturate, wrap
from centerburst.models.stream import Flag, Frame, Port

_EXPONENT_BITS = 5
_EXPONENT_BIAS = 15
MAX_GAIN = 2.0**17


@dataclass(frozen=True)
class Calibrate(Model):
    module = "fts_calibrate"

    bits: int = 26
    bins: int = 513
    mantissa_bits: int = 18
    parity: int = 0

    @property
    def inputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits)}

    @property
    def outputs(self) -> dict[str, Port]:
        return self.inputs

    @property
    def tables(self) -> dict[str, Table]:
        return {"calibrate_gain": Table(0, self.bins, _EXPONENT_BITS + self.mantissa_bits, signed=False)}

    @property
    def row_beats(self) -> int:
        return self.bins

    def encode(self, gains: Floats) -> Ints:
        """The table words for real gains, which saturate at ±MAX_GAIN."""
        exponent = np.clip(np.frexp(gains)[1] - 1 + _EXPONENT_BIAS, 0, (1 << _EXPONENT_BITS) - 1)
        mantissa = quantize(np.ldexp(gains, _EXPONENT_BIAS - exponent), self.mantissa_bits - 2, self.mantissa_bits)
        low_bits = mantissa & ((1 << self.mantissa_bits) - 1)
        return np.asarray(exponent.astype(np.int64) << self.mantissa_bits | low_bits)

    def __call__(self, frame: Frame, tables: Tables) -> Frame:
        words = tables["calibrate_gain"].ravel()
        mantissas, exponents = wrap(words, self.mantissa_bits), words >> self.mantissa_bits
        scaled = np.empty_like(frame["data"])
        for exponent in np.unique(exponents).tolist():
            bins = exponents == exponent
            shift = self.mantissa_bits - 2 + _EXPONENT_BIAS - exponent
            factors = mantissas[bins] << max(-shift, 0)
            scaled[:, bins] = multiply_round((frame["data"][:, bins], factors), shift=max(shift, 0))
        data, saturated = saturate(scaled, self.bits)
        return Frame.of(frame.flags, data=data).raising(Flag.SATURATED, saturated)
