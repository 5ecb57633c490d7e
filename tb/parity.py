"""A cocotb test for any core with tables. Import it into the core's test file."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import cocotb
from cocotb.handle import HierarchyArrayObject, HierarchyObject

from centerburst.models.stream import Flag
from centerburst.tb.beats import beats_of
from centerburst.tb.bench import StreamBench, clocks
from centerburst.tb.contract import bench_case


def memories(scope: Any) -> Iterator[Any]:
    """The words of each fts_table and fts_settings below `scope`."""
    for child in scope:
        if isinstance(child, HierarchyObject) and child._def_name in ("fts_table", "fts_settings"):
            yield child.ram.words if child._def_name == "fts_table" else child.words
        elif isinstance(child, HierarchyObject | HierarchyArrayObject):
            yield from memories(child)


def _flip_parity(words: Any) -> None:
    for word in words:
        word.value = int(word.value) ^ 1 << len(word) - 1


@bench_case
async def flags_a_parity_error_in_each_table(dut: Any) -> None:
    """Only parity bits flip, so the flag must be all that changes."""
    bench = await StreamBench.start(dut)
    if not bench.model.parameters["PARITY"] or str(cocotb.SIM_NAME).startswith("Verilator"):
        return  # Verilator does not tell which module an instance is of
    found = list(memories(dut))
    assert len(found) >= len(bench.model.tables)
    for words in found:
        _flip_parity(words)
        await clocks(dut, 4)
        frame = bench.random_frame(rows=2)
        frame = replace(frame, flags=0 * frame.flags)
        wanted = beats_of(bench.model(frame, bench.tables))
        received = await bench.exchange(beats_of(frame), until=lambda so_far: bool(so_far) and so_far[-1].eoi)
        assert any(beat.flags & Flag.MEMORY for beat in received), f"an error in {words._path} was not flagged"
        assert [replace(beat, flags=beat.flags & ~int(Flag.MEMORY)) for beat in received] == wanted
        _flip_parity(words)
        await clocks(dut, 4)
    await bench.expect(bench.random_frame(rows=1))
