import json
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from centerburst.scripts.cli import main


def pytest_ignore_collect(collection_path, config):
    """Importing the files that name no core would take longer than most cores' tests."""
    if config.getoption("--core") and collection_path.match("test_*.py"):
        return "mark.core" not in collection_path.read_text(encoding="utf-8") or None
    return None


@dataclass
class Ran:
    status: int
    stdout: str
    stderr: str
    folder: Path

    @cached_property
    def result(self):
        with np.load(self.folder / "result.npz") as arrays:
            return dict(arrays)

    @cached_property
    def report(self):
        return json.loads((self.folder / "report.json").read_text())

    @cached_property
    def page(self):
        return (self.folder / "report.html").read_text(encoding="utf-8")


@pytest.fixture
def run(tmp_path, capsys):
    """`centerburst run`, in this process: run(source, "fft.points=64", ..., sim="model", status=0).

    The source and the values of `files` may be arrays, which are saved as .npy: files={"nuc.cold": array}.
    """
    numbers = count()

    def saved(source):
        if not isinstance(source, np.ndarray):
            return str(source)
        path = tmp_path / f"array{next(numbers)}.npy"
        np.save(path, source)
        return str(path)

    def command(source, *settings, sim="model", files=None, flags=(), status=0, out=None):
        out = out or tmp_path / f"out{next(numbers)}"
        settings = [*settings, *(f"{key}={saved(value)}" for key, value in (files or {}).items())]
        arguments = ["run", *([] if source is None else [saved(source)]), "--sim", sim, "--out", str(out)]
        capsys.readouterr()
        returned = main([*arguments, *map(str, flags), *(f"--set={setting}" for setting in settings)])
        printed = capsys.readouterr()
        assert returned == status, printed.out + printed.err
        return Ran(returned, printed.out, printed.err, out)

    return command
