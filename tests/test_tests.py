"""The tests themselves: none passes by returning early, and a seed gives the same stimuli in every process."""

import ast
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def is_test(node):
    marks = " ".join(ast.unparse(mark) for mark in getattr(node, "decorator_list", ()))
    named = isinstance(node, ast.FunctionDef) and node.name.startswith("test_")
    return named or "case" in marks or "cocotb.test" in marks


def returns(node):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Return):
            yield child.lineno
        elif not isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef):
            yield from returns(child)


def test_no_test_has_a_return():
    """One that does not apply is left out, with only_if or a pytest mark."""
    trees = {
        path: ast.parse(path.read_text(encoding="utf-8"))
        for top in ("tb", "tests")
        for path in (ROOT / top).rglob("*.py")
    }
    tests = [(path, node) for path, tree in trees.items() for node in tree.body if is_test(node)]
    assert len(tests) > 300
    assert [f"{path}:{line}" for path, node in tests for line in returns(node)] == []


_STIMULI = """
import zlib, numpy as np
from centerburst.tb.cores import Core, declared
for core in (module for module in declared().values() if isinstance(module, Core)):
    model, rng = core.model(**next(iter(core.configurations.values()))), np.random.default_rng(1)
    arrays = core.stimulus(model, rng, 2).fields | dict(core.coefficients(model, rng))
    print(core.name, [zlib.crc32(np.asarray(arrays[name]).tobytes()) for name in sorted(arrays)])
"""


def test_the_stimuli_do_not_follow_the_order_of_a_set():
    printed = {
        subprocess.check_output([sys.executable, "-c", _STIMULI], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "123"
    }
    assert len(printed) == 1 and b"fts_spike_repair" in printed.pop()
