"""The pytest plugin: which modules are tested, on which simulators, and with what data."""

import os
from pathlib import Path

import pytest

from centerburst.tb.build import SIMULATORS
from centerburst.tb.sources import module_files, parents
from centerburst.tb.tools import why_missing


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("centerburst")
    group.addoption("--core", help="only the tests of this module; for an inner one, those of its nearest parents")
    group.addoption("--sim", choices=SIMULATORS, help="only this simulator")
    group.addoption("--seed", type=int, default=1, help="the seed of the benches' random stimuli")
    group.addoption("--waves", action="store_true", help="write each bench's waveforms to build/waves")
    group.addoption("--require-all", action="store_true", help="fail where a simulator or the real data is missing")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "core(*names): the modules that a test exercises, for --core")
    core = config.getoption("--core")
    if core and core not in module_files():
        raise pytest.UsageError(f"no module named {core}; there are {', '.join(module_files())}")
    chosen = config.getoption("--sim")
    missing = {name: reason for name in ([chosen] if chosen else SIMULATORS) if (reason := why_missing(name))}
    if missing and (chosen or config.getoption("--require-all") or len(missing) == len(SIMULATORS)):
        raise pytest.UsageError("; ".join(missing.values()))
    if config.getoption("--require-all") and _data_folder() is None:
        raise pytest.UsageError("CENTERBURST_DATA does not name a folder")


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter) -> None:
    for name in SIMULATORS:
        if reason := why_missing(name):
            terminalreporter.write_line(f"Nothing ran under {name}: {reason}", yellow=True)


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    kept = list(items)
    if chosen := config.getoption("--sim"):
        kept = [item for item in kept if _simulator_of(item) in (None, chosen)]
    if core := config.getoption("--core"):
        wanted = nearest_tested(core, {name for item in kept for name in _cores_of(item)})
        kept = [item for item in kept if wanted & _cores_of(item)]
    chosen_ids = {id(item) for item in kept}
    config.hook.pytest_deselected(items=[item for item in items if id(item) not in chosen_ids])
    items[:] = kept


def nearest_tested(module: str, tested: set[str]) -> set[str]:
    """The module itself if it has tests, or else the nearest modules above it that do."""
    level = {module}
    while level and not level & tested:
        level = {parent for name in level for parent in parents(name)}
    return level & tested


def _cores_of(item: pytest.Item) -> set[str]:
    return {name for mark in item.iter_markers("core") for name in mark.args}


def _simulator_of(item: pytest.Item) -> object:
    return item.callspec.params.get("simulator") if hasattr(item, "callspec") else None


def pytest_runtest_setup(item: pytest.Item) -> None:
    simulator = _simulator_of(item)
    if simulator in SIMULATORS and (reason := why_missing(str(simulator))):
        pytest.skip(reason)


@pytest.fixture(params=SIMULATORS)
def simulator(request: pytest.FixtureRequest) -> str:
    """Each simulator in turn."""
    return str(request.param)


@pytest.fixture(scope="session")
def fastest(request: pytest.FixtureRequest) -> str:
    """The one simulator for a large frame: Verilator, unless it is missing or --sim names another."""
    return str(request.config.getoption("--sim") or next(name for name in SIMULATORS if not why_missing(name)))


@pytest.fixture(scope="session")
def data() -> Path:
    """The folder of real interferograms."""
    folder = _data_folder()
    if folder is None:
        pytest.skip("CENTERBURST_DATA does not name the folder of real interferograms")
    return folder


def _data_folder() -> Path | None:
    name = os.environ.get("CENTERBURST_DATA")
    return Path(name).resolve() if name and Path(name).is_dir() else None
