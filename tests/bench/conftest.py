import os
import shutil
from pathlib import Path

import pytest

from centerburst.tb.sources import rtl_root


@pytest.fixture
def rtl_copy(tmp_path, monkeypatch):
    """The RTL that the benches now use."""
    copy = shutil.copytree(rtl_root(), tmp_path / "rtl")
    monkeypatch.setenv("CENTERBURST_RTL", str(copy))
    return copy


@pytest.fixture
def sabotage(rtl_copy):
    """sabotage(fault, beat) plants a fault of saboteur.v. The file keeps its time, so only its content tells."""
    skid = rtl_copy / "common" / "fts_skid.v"
    skid.with_name("fts_sound_skid.v").write_text(skid.read_text().replace("fts_skid", "fts_sound_skid"))

    def plant(fault, beat=5):
        text = Path(__file__).with_name("saboteur.v").read_text()
        skid.write_text(text.replace('"none"', f'"{fault}"').replace("BEAT = 0", f"BEAT = {beat}"))
        os.utime(skid, (0, 0))

    return plant


@pytest.fixture
def regression(tmp_path, capsys, monkeypatch, pytestconfig):
    """Runs pytest as `make test` does, but in this process. Gives its exit status and what it printed."""
    monkeypatch.chdir(pytestconfig.rootpath)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)

    def run(*arguments):
        capsys.readouterr()
        quiet = ["--quiet", "--capture=no", "-pno:cacheprovider", "-pno:faulthandler", "--assert=plain"]
        status = pytest.main([*quiet, f"--basetemp={tmp_path / 'inner'}", *map(str, arguments)])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run
