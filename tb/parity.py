"""A cocotb test for a core with many tables. The core's test file imports it."""

from dataclasses import replace
from typing import Any

import cocotb

from centerburst.models.stream import Flag, Frame
from centerburst.tb.beats import beats_of
from centerburst.tb.bench import StreamBench, clocks
from centerburst.tb.contract import LAST_STAGE
from centerburst.tb.hierarchy import instances

_MOST_TABLES_UNDER_ICARUS = 4


@cocotb.test(timeout_time=20, timeout_unit="ms", stage=LAST_STAGE)
async def each_table_raises_the_memory_flag(dut: Any) -> None:
    """Only parity bits are flipped, so all but the flag must stay as the model has it."""
    bench = await StreamBench.start(dut)
    frame = Frame.of(None, **bench.random_frame(rows=1).fields)
    await bench.expect(frame)
    too_slow = str(cocotb.SIM_NAME).startswith("Icarus") and len(bench.model.tables) > _MOST_TABLES_UNDER_ICARUS
    if too_slow or not bench.model.parameters["PARITY"]:
        return
    wanted = beats_of(bench.model(frame, bench.tables))
    tables = list(instances(dut, "fts_table", "fts_settings"))
    assert len(tables) >= len(bench.model.tables)
    for table in tables:
        await _flip_parity(dut, table)
        received = await bench.exchange(beats_of(frame), until=lambda so_far: len(so_far) >= len(wanted))
        await _flip_parity(dut, table)
        assert any(beat.flags & Flag.MEMORY for beat in received), f"{table._path} raised no flag"
        assert [replace(beat, flags=beat.flags & ~int(Flag.MEMORY)) for beat in received] == wanted


async def _flip_parity(dut: Any, table: Any) -> None:
    parity = 1 << int(table.BITS.value)
    for word in table.ram.words if table._def_name == "fts_table" else table.words:
        word.value = int(word.value) ^ parity
    await clocks(dut, 4)
