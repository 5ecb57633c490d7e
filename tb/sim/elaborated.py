"""Asks Icarus what a design is built of: its inner parameters, and the first contents of its memories."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from centerburst.tb.sim.sources import sources
from centerburst.tb.sim.tools import icarus, run_tool


def elaborated(module: str, parameters: Mapping[str, int], names: Sequence[str]) -> list[int]:
    """The value of each hierarchical name below the module, before its first clock."""
    settings = ", ".join(f".{name.upper()}({value})" for name, value in parameters.items())
    prints = "".join(f'$display("%0d", core.{name});\n' for name in names)
    with tempfile.TemporaryDirectory(prefix="centerburst-") as name:
        folder = Path(name)
        top = f"module top;\n{module} #({settings}) core ();\ninitial #1 begin\n{prints}end\nendmodule\n"
        (folder / "top.v").write_text(top, encoding="ascii")
        run_tool([icarus()[0], "-g2005", "-s", "top", "-o", "top", *sources(module), "top.v"], folder)
        return [int(value) for value in run_tool([icarus()[1], "top"], folder).split()]
