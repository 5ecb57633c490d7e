"""Checks a VHDL core with the stream bench, under GHDL: python examples/vhdl_core/check_row_difference.py"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from centerburst.tb.library import Flag, Frame, Model, Port, StreamBench, Tables, bench_case, check_core


@dataclass(frozen=True)
class RowDifference(Model):
    module = "row_difference"

    bits: int = 16

    @property
    def inputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits)}

    @property
    def outputs(self) -> dict[str, Port]:
        return {"data": Port(self.bits)}

    def __call__(self, frame: Frame, tables: Tables) -> Frame:
        steps = np.diff(frame["data"], axis=1, prepend=0)
        clipped = np.clip(steps, *Port(self.bits).limits)
        return Frame.of(frame.flags, data=clipped).raising(Flag.SATURATED, clipped != steps)


@bench_case
async def starts_afresh_in_each_row(dut: Any) -> None:
    bench = await StreamBench.start(dut)
    await bench.expect(Frame.of(data=[[5, 7, 4], [1, 1, 3]]), gives=[Frame.of(data=[[5, 2, -3], [1, 0, 2]])])


if __name__ == "__main__":
    check_core(RowDifference(bits=12), [Path(__file__).with_name("row_difference.vhd")])
    print("row_difference passed")
