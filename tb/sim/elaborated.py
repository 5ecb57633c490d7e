"""Asks Icarus what a design is built of: its instances, inner parameters, and the first contents of its memories."""

import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from centerburst.tb.sim.sources import sources
from centerburst.tb.sim.tools import icarus, run_tool

_MODULE_SCOPE = re.compile(r'\.scope module, "\S+" "(\w+)"(.*?)(?=\.scope |\Z)', re.DOTALL)
_INTEGER_PARAMETER = re.compile(r'\.param/l "(\w+)" 0 \d+ \d+, \+C4<([01]{32})>')


def elaborated(module: str, parameters: Mapping[str, int], names: Sequence[str]) -> list[int]:
    """The value of each hierarchical name below the module, before its first clock."""
    with _compiled(module, parameters, "".join(f'$display("%0d", core.{name});\n' for name in names)) as compiled:
        return [int(value) for value in run_tool([icarus()[1], compiled]).split()]


def instances(module: str, parameters: Mapping[str, int]) -> list[tuple[str, dict[str, int]]]:
    """Each instance's module and integer parameters."""
    with _compiled(module, parameters, "") as compiled:
        scopes = _MODULE_SCOPE.findall(compiled.read_text(encoding="utf-8"))
    return [
        (kind, {name: int(bits, 2) - (int(bits[0]) << 32) for name, bits in _INTEGER_PARAMETER.findall(text)})
        for kind, text in scopes
    ]


@contextmanager
def _compiled(module: str, parameters: Mapping[str, int], statements: str) -> Iterator[Path]:
    settings = ", ".join(f".{name.upper()}({value})" for name, value in parameters.items())
    with tempfile.TemporaryDirectory(prefix="centerburst-") as name:
        folder = Path(name)
        top = f"module top;\n{module} #({settings}) core ();\ninitial #1 begin\n{statements}end\nendmodule\n"
        (folder / "top.v").write_text(top, encoding="ascii")
        run_tool([icarus()[0], "-g2005", "-s", "top", "-o", "top", *sources(module), "top.v"], folder)
        yield folder / "top"
