"""Every illegal parameter stops elaboration, by name."""

import re

import pytest

from centerburst.tb.build import build
from centerburst.tb.cores import declared
from centerburst.tb.lint import lint
from centerburst.tb.tools import ToolError

CASES = [
    pytest.param(module, parameters, id=f"{name}-{parameters}", marks=pytest.mark.core(name))
    for name, module in declared().items()
    for parameters in module.illegal
]


@pytest.mark.parametrize(("module", "parameters"), CASES)
def test_an_illegal_parameter_is_named(module, parameters, simulator):
    design = module.design(parameters)
    with pytest.raises(ToolError) as refusal:
        lint(design) if simulator == "verilator" else build(design, simulator)
    assert re.search(rf"fts_\w+_needs_\w*{next(iter(parameters)).upper()}", refusal.value.output)
