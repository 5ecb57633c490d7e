"""The Verilog that a model stands for: its own module, or the generated one that joins front stages to the chain."""

from dataclasses import replace

from centerburst.models.exact.chain_axi import ChainAxi
from centerburst.models.exact.joined import Joined
from centerburst.models.exact.model import Model
from centerburst.tb.sim.build import Design
from centerburst.tb.sim.interface import Pin, read_interface
from centerburst.tb.sim.sources import module_files, sources
from centerburst.tb.sim.templates import rendered


def design_of(model: Model) -> Design:
    if not isinstance(model, Joined):
        return Design(model.module, sources(model.module), model.parameters)
    axi = isinstance(model, ChainAxi)
    file = rendered(model.module, model=model, axi=axi, ports=pins(model), chain_ports=pins(model.inner))
    modules = [part.module for part in (*model.front, model.inner)] + ["fts_axi_markers"] * axi
    return Design(model.module, (*sources(*modules), file))


def pins(model: Model) -> list[Pin]:
    """The ports of a chain, wrapped or joined, with their widths as numbers."""
    inner = model.inner if isinstance(model, Joined) else model
    if isinstance(model, ChainAxi):
        bits = {"s_axis_tdata": model.s_data_bits, "m_axis_tdata": model.m_data_bits}
    else:
        bits = {f"out_{name}": port.bits for name, port in model.outputs.items()}
        bits["fringe_shift"] = 16 + 34 * getattr(model, "row_reports", 0)
    found = []
    for pin in read_interface(module_files()[inner.module].read_text(encoding="utf-8")).ports:
        if pin.name == "in_data":
            found += [Pin(f"in_{n}", "input", p.signed, str(p.bits * p.lanes - 1)) for n, p in model.inputs.items()]
        else:
            found.append(replace(pin, high=str(bits[pin.name] - 1)) if pin.name in bits else pin)
    own = model.own_ports.items()
    return found + [Pin(name, way, False, str(width - 1) if width > 1 else None) for name, (way, width) in own]
