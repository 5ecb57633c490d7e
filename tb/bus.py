"""The stream's driver and its protocol-checking monitor, on cocotb-bus."""

from collections.abc import Mapping
from typing import Any

import cocotb
from cocotb.triggers import RisingEdge
from cocotb.types import LogicArray
from cocotb_bus.drivers import BusDriver
from cocotb_bus.monitors import BusMonitor
from numpy.random import Generator

from centerburst.models.stream import Port
from centerburst.tb.beats import MARKERS, Beat
from centerburst.tb.pacing import Pacing

_SIDEBAND = ("flags", *MARKERS)


def _pack(value: int | list[int], port: Port) -> int:
    lanes = value if isinstance(value, list) else [value]
    return sum((lane & ((1 << port.bits) - 1)) << (index * port.bits) for index, lane in enumerate(lanes))


def _unpack(word: int, port: Port) -> int | list[int]:
    low = port.limits[0]
    lanes = [(((word >> (index * port.bits)) - low) & ((1 << port.bits) - 1)) + low for index in range(port.lanes)]
    return lanes if port.lanes > 1 else lanes[0]


def _check_widths(bus: Any, side: str, ports: Mapping[str, Port]) -> None:
    for name, port in ports.items():
        width = len(getattr(bus, name))
        assert width == port.bits * port.lanes, f"{side}_{name} has {width} bits; the model has {port}"


class StreamDriver(BusDriver):  # type: ignore[misc]
    """Sends beats into in_*. Between beats it drives X, or random bits where the simulator has no X."""

    def __init__(self, dut: Any, ports: Mapping[str, Port], gaps: Pacing, rng: Generator) -> None:
        self._signals = ["valid", "ready", *ports, *_SIDEBAND]
        super().__init__(dut, "in", dut.clk, case_insensitive=False)
        _check_widths(self.bus, "in", ports)
        self.ports = ports
        self.sent = 0
        self.stalls = 0  # clocks on which a beat waited
        self._payload = [getattr(self.bus, name) for name in (*ports, *_SIDEBAND)]
        self._pauses = gaps.pauses(rng)
        self._rng = rng
        self._edge = RisingEdge(dut.clk)
        self._has_x = not str(cocotb.SIM_NAME).startswith("Verilator")
        self.idle()

    def idle(self) -> None:
        self.bus.valid.value = 0
        for signal in self._payload:
            width = len(signal)
            junk = int.from_bytes(self._rng.bytes(width // 8 + 1)) & ((1 << width) - 1)
            signal.value = LogicArray("X" * width) if self._has_x else junk

    async def _driver_send(self, transaction: list[Beat], sync: bool = True) -> None:
        for beat in transaction:
            if next(self._pauses):
                self.idle()
                await self._edge
                while next(self._pauses):
                    await self._edge
            words = [_pack(beat.values[name], port) for name, port in self.ports.items()]
            for signal, word in zip(self._payload, words + [getattr(beat, name) for name in _SIDEBAND], strict=True):
                signal.value = int(word)
            self.bus.valid.value = 1
            await self._edge
            while not self.bus.ready.value:
                self.stalls += 1
                await self._edge
            self.sent += 1
        self.idle()


class StreamMonitor(BusMonitor):  # type: ignore[misc]
    """Takes beats from out_*, and holds the core to the protocol: no X in a beat, and no change while it waits."""

    def __init__(self, dut: Any, ports: Mapping[str, Port], stalls: Pacing, rng: Generator) -> None:
        self._signals = ["valid", "ready", *ports, *_SIDEBAND]
        self.ports = ports
        self.blocked = False  # set to hold out_ready low
        self._pauses = stalls.pauses(rng)
        self._waits_for_valid = stalls is Pacing.BURSTS
        super().__init__(dut, "out", dut.clk, case_insensitive=False)
        _check_widths(self.bus, "out", ports)
        self._payload = {name: getattr(self.bus, name) for name in (*ports, *_SIDEBAND)}

    async def _monitor_recv(self) -> None:
        edge = RisingEdge(self.clock)
        waiting: Beat | None = None
        self.bus.ready.value = ready = False
        while True:
            await edge
            beat = None
            if self.entity.rst.value != 1:
                beat = self._beat() if self._read("valid", self.bus.valid) else None
                assert waiting in (None, beat), f"a beat changed while it waited: ({waiting}) became ({beat})"
            waiting = None if ready else beat
            if beat and ready:
                self._recv(beat)
            wanted = not (next(self._pauses) or self.blocked or (self._waits_for_valid and beat is None))
            if wanted != ready:
                self.bus.ready.value = ready = wanted

    def _beat(self) -> Beat:
        words = {name: self._read(name, signal) for name, signal in self._payload.items()}
        values = {name: _unpack(words[name], port) for name, port in self.ports.items()}
        return Beat(values, words["flags"], *(bool(words[name]) for name in MARKERS))

    def _read(self, name: str, signal: Any) -> int:
        bits = str(signal.value)
        try:
            return int(bits, 2)
        except ValueError:
            raise AssertionError(f"out_{name} is {bits} after {self.stats.received_transactions} beats") from None
