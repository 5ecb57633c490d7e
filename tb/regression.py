"""Turns a declaration and a file of cocotb tests into pytest cases."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path

import pytest

from centerburst.tb import contract
from centerburst.tb.bench import PARAMETERS_VARIABLE
from centerburst.tb.build import WAVES_FILE, build
from centerburst.tb.declaration import Core, Module
from centerburst.tb.runner import run_cocotb
from centerburst.tb.tools import ToolError


def bench_test(module: Module, test_file: str) -> Callable[..., None]:
    """A pytest function that runs the cocotb tests in `test_file`, and a core's contract, in each configuration.

    Write `test_rtl = bench_test(DECLARATION, __file__)`.
    """
    own_tests = ".".join(["centerburst", *Path(test_file).with_suffix("").parts[-3:]])
    test_modules = [contract.__name__, own_tests] if isinstance(module, Core) else [own_tests]
    names = list(module.configurations)
    cases = [(name, "icarus") for name in names] + [(names[0], "verilator")]

    @pytest.mark.core(module.name)
    @pytest.mark.parametrize(("configuration", "simulator"), cases)
    def test(configuration: str, simulator: str, tmp_path: Path, pytestconfig: pytest.Config) -> None:
        seed, waves = pytestconfig.getoption("--seed"), pytestconfig.getoption("--waves")
        parameters = module.configurations[configuration]
        environment = {PARAMETERS_VARIABLE: json.dumps(dict(parameters))}
        problem = None
        try:
            command = build(module.design(parameters), simulator, waves=waves)
            run_cocotb(command, module.name, test_modules, tmp_path, seed=seed, env=environment)
        except ToolError as error:
            problem = f"{error}\nSeed {seed}. Repeat: make test CORE={module.name} SIM={simulator} SEED={seed} WAVES=1"
        if (tmp_path / WAVES_FILE).exists():
            folder = pytestconfig.rootpath / "build" / "waves"
            folder.mkdir(parents=True, exist_ok=True)
            shutil.move(tmp_path / WAVES_FILE, folder / f"{module.name}-{configuration}-{simulator}.vcd")
        if problem:
            pytest.fail(problem, pytrace=False)

    return test
