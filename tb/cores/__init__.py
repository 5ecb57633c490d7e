"""The declarations. tb/cores/x.py declares fts_x as DECLARATION; a file may declare several as DECLARATIONS."""

import importlib
import os
import pkgutil

from centerburst.tb.declaration import Core, Module

MODEL_VARIABLE = "CENTERBURST_MODEL"
"""Names the model of a user's own core, as module:class. tb/library.py sets it."""


def declared() -> dict[str, Module]:
    """Every declared module, by name."""
    return {module.name: module for file in pkgutil.iter_modules(__path__) for module in _declared_in(file.name)}


def find(name: str) -> Module:
    """One module's declaration. It imports no more than it must, since every simulation starts with it."""
    file = name.removeprefix("fts_")
    if any(found.name == file for found in pkgutil.iter_modules(__path__)):
        return next(module for module in _declared_in(file) if module.name == name)
    return declared()[name]


def find_core(name: str) -> Core:
    if own := os.environ.get(MODEL_VARIABLE):
        model = pkgutil.resolve_name(own)
        hooks = {hook: getattr(model, hook) for hook in ("stimulus", "coefficients") if hasattr(model, hook)}
        if model.module.lower() == name.lower():  # VHDL has no case
            return Core(name=model.module, model=model, configurations={}, **hooks)
    module = find(name)
    if not isinstance(module, Core):
        raise LookupError(f"{name} is declared without a model")
    return module


def _declared_in(file: str) -> list[Module]:
    imported = importlib.import_module(f"{__name__}.{file}")
    return list(getattr(imported, "DECLARATIONS", None) or [imported.DECLARATION])
