"""Writes the Verilog that surrounds a core in a bulk run."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from centerburst.models.exact.chain import STAGES, Chain
from centerburst.models.exact.chain_axi import ChainAxi
from centerburst.models.exact.corner_turn import CornerTurn
from centerburst.models.exact.model import INDEX_BITS, Model, Tables
from centerburst.models.registers import REGISTERS
from centerburst.models.stream import Port, Shape
from centerburst.tb.sim.build import Design
from centerburst.tb.sim.bulk_control import COUNTERS
from centerburst.tb.sim.memory import MEMORY_FILE, memory_instance
from centerburst.tb.sim.records import HEAD_BITS, record_type, slot_bits
from centerburst.tb.sim.templates import HDL, rendered

TOP = "bulk_harness"
FRAMING = "framing"
"""Stands beside the stages' names for what belongs to none of them."""


class Tap(NamedTuple):
    """A stream inside the core."""

    wires: str  # their hierarchical name, without _valid and the like
    ports: Mapping[str, Port]
    shape: Callable[[Shape], Shape]  # from that of the core's input


def taps(chain: Chain, within: str = "") -> dict[str, Tap]:
    """The inner streams that a run records, by the stage that drives them. `within` is the path to `chain`."""
    wires = probes(chain, within)
    return {
        s.name: Tap(
            wires[s.name],
            {port: chain.stages[s.name].outputs[port] for port in s.tap.split()},
            partial(chain.output_shape, after=s.name),
        )
        for s in STAGES
        if s.tap and s.name in chain.stages
    }


def probes(chain: Chain, within: str = "") -> dict[str, str]:
    """The wires that leave each front stage, the chain's framer and each of its stages, in order."""
    inside = within + "chain." * bool(chain.fronts)
    if isinstance(chain, ChainAxi):
        inside += "g_checked.chain." if chain.checked else "g_plain.chain."
    inside += "g_copy[0].chain." * (chain.copies > 1)
    stages = [stage for stage in STAGES if stage.name in chain.stages]
    return (
        {stage.name: within + stage.wires for stage in stages if stage.in_front}
        | {FRAMING: inside + "samples.framed"}
        | {stage.name: inside + stage.wires for stage in stages if not stage.in_front}
    )


def harness(model: Model, core: Design, taps: Mapping[str, Tap], probes: Mapping[str, str], load_port: bool) -> Design:
    """`core`, which behaves as `model`, between a player and a recorder, with another recorder on each tap."""
    streams = {"out": ("out", model.outputs)} | {name: (f"core.{tap.wires}", tap.ports) for name, tap in taps.items()}
    turn = model.corner_turn if isinstance(model, Chain) else model if isinstance(model, CornerTurn) else None
    file = rendered(
        TOP,
        model=model,
        core=core,
        axi=isinstance(model, ChainAxi),
        counters=COUNTERS,
        probes=probes,
        load_port=load_port,
        memory=turn and memory_instance(turn),
        in_bits=record_bits(model.inputs),
        inputs=input_slices(model.inputs),
        recorders=[
            (name, wire, record_bits(ports), record_wires(wire, ports)) for name, (wire, ports) in streams.items()
        ],
    )
    return Design(TOP, (file, *sorted(HDL.glob("bulk_*.v")), *[MEMORY_FILE] * bool(turn), *core.sources))


def writes_text(model: Model, tables: Tables) -> str:
    """For bulk_loader: the writes that load every table, to the coefficient port or to the AXI registers."""
    writes = model.table_writes(tables)
    if isinstance(model, ChainAxi):
        address, data = (REGISTERS[name].offset for name in ("COEF_ADDRESS", "COEF_DATA"))
        steps = ([(address, place)] * (place % (1 << INDEX_BITS) == 0) + [(data, word)] for place, word in writes)
        writes = [write for step in steps for write in step]
    return "".join(f"{place:x} {word:x}\n" for place, word in writes)


def record_bits(ports: Mapping[str, Port]) -> int:
    return 8 * record_type(ports, "<").itemsize


def input_slices(ports: Mapping[str, Port]) -> dict[str, str]:
    """Each input port as an expression of the player's record, whose first field is its highest."""
    slices = {}
    position = record_bits(ports) - HEAD_BITS
    for name, port in ports.items():
        lanes = [f"record[{position - (lane + 1) * slot_bits(port)}+:{port.bits}]" for lane in range(port.lanes)]
        slices[name] = "{" + ", ".join(reversed(lanes)) + "}"
        position -= port.lanes * slot_bits(port)
    return slices


def record_wires(wire: str, ports: Mapping[str, Port]) -> str:
    """A stream's wires as a record, whose first field is its lowest."""
    parts = [f"20'd0, {wire}_soi, {wire}_eoi, {wire}_sop, {wire}_eop, {wire}_flags"]
    for name, port in ports.items():
        padding = f"{slot_bits(port) - port.bits}'d0, " if slot_bits(port) > port.bits else ""
        parts += [f"{padding}{wire}_{name}[{lane * port.bits}+:{port.bits}]" for lane in range(port.lanes)]
    return "{" + ", ".join(reversed(parts)) + "}"
