"""Measures each reported configuration of each core."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from centerburst.models.exact.model import Model
from centerburst.scripts.quality.costs.routing import route
from centerburst.tb.bench.declaration import Core
from centerburst.tb.cores import adc_input, chain, chain_axi, declared
from centerburst.tb.sim.bulk import Bulk
from centerburst.tb.sim.synthesis import resources
from centerburst.tb.sim.tools import why_missing

Costs = dict[str, Any]
"""One design's `parameters`, and whichever of `cycles`, `xc7`, `ecp5` and `routed` were measured."""

FAMILIES = ("xc7", "ecp5")
_ECP5_MULTIPLIER_BITS = 18
_ROWS = 12  # enough to fill every line buffer


@dataclass(frozen=True)
class Reported:
    name: str
    core: Core | None  # None: it has no input stream on which to count cycles
    model: Model


def reported() -> list[Reported]:
    designs = [
        Reported(f"{core.name} {label}".strip(), core, core.model(**parameters))
        for core in declared().values()
        if isinstance(core, Core)
        for label, parameters in core.reported.items()
    ]
    return [
        *designs,
        *(Reported(f"{model.module} {label}", chain.DECLARATION, model) for label, model in chain_axi.REPORTED.items()),
        Reported(adc_input.REPORTED.module, None, adc_input.REPORTED),
    ]


def measure(design: Reported, what: Collection[str]) -> Costs:
    costs: Costs = {"parameters": design.model.parameters}
    if "cycles" in what and design.core:
        costs["cycles"] = _cycles(design.core, design.model)
    costs |= {family: resources(built_for(family, design.model), family) for family in FAMILIES if family in what}
    if "routed" in what:
        costs["routed"] = route(built_for("ecp5", design.model))
    return costs


def built_for(family: str, model: Model) -> Model:
    """The design as its user would set it for this family. The output bits are the same."""
    changes: dict[str, Any] = {"multiplier_bits": _ECP5_MULTIPLIER_BITS}
    return replace(model, **changes) if family == "ecp5" and "MULTIPLIER_BITS" in model.parameters else model


def _cycles(core: Core, model: Model) -> dict[str, int]:
    """Counted on rows sent back to back, whose results are checked too."""
    rng = np.random.default_rng(1)
    frame = core.stimulus(model, rng, model.frame_rows or _ROWS)
    simulator = "icarus" if why_missing("verilator") else "verilator"
    cycles = Bulk(model, core.coefficients(model, rng), simulator).check(frame).cycles
    return {
        "beats_per_row": frame.beats,
        "latency": cycles.latency,
        "clocks_per_row": int(np.ceil(cycles.per_row or cycles.total)),
        "input_stalls": cycles.input_stalls,
    }
