"""Attaches a display to the pins of a design that cocotb simulates."""

from __future__ import annotations

import ctypes
import logging
import os
from asyncio import CancelledError
from collections.abc import Mapping
from typing import Any

import cocotb
from cocotb.simtime import get_sim_time
from cocotb.triggers import Event, First, ReadWrite, Timer

from ._display import Display
from ._library import NEVER, OUTPUTS, Error, Levels, Locator, decoded, library
from ._signals import RESET_PIN, Wire, find_wires, wire_for

__all__ = ["attach"]

_LOG = logging.getLogger("cocotb.lcdvp")
_LOG_LEVELS = {"note": logging.INFO, "warning": logging.WARNING, "error": logging.ERROR}


def _now() -> int:
    return round(get_sim_time("ps"))


class _AttachedDisplay(Display):
    """Its time is the simulator's, and only the design moves its pins."""

    def __init__(self, board: str | os.PathLike[str], bus: str | None, **settings: Any) -> None:
        super().__init__(board, bus, **settings)
        self._logged = 0
        self._changed = Event()
        self._wires: list[Wire] = []
        self._chip = Levels()
        self._drive_moved_at = _now()

    def _note_change(self) -> None:
        self._changed.set()

    @property
    def time_ps(self) -> int:
        """Every call asks for it. A test that an edge has woken may run before `_follow` does."""
        # The wires may not yet show a drive that has only just changed.
        if self._wires and _now() != self._drive_moved_at:
            self._sample()
        return _now()

    def _move_to(self, time_ps: int) -> None:
        raise Error("the design drives an attached display; await a Timer to let time pass")

    def _require_pins(self, wires: list[Wire], design: Any) -> None:
        parallel = {"68": ["rs", "e", "db"], "80": ["rs", "wr", "db"]}
        found = sum(wire.mask for wire in wires)
        for name in parallel.get(self.bus.split("-")[0], ["scl", "sda"]):
            if self._mask(name) & ~found:
                raise Error(
                    f"{design._path} has no signal for {name}; name one, as in "
                    f'pins={{"{name}": dut.signal}}'
                )

    def _sample(self) -> tuple[Levels, int]:
        """Shows the wires to the chip. Returns its answer, and the time of its next change."""
        levels, own, weak = Levels(), Levels.from_buffer_copy(self._chip), 0
        has_z = "verilator" not in cocotb.SIM_NAME.lower()
        for wire in self._wires:
            wire.add_levels(levels)
            if wire.answer is not None:
                own.driven &= ~wire.mask
            if wire.enable is None and wire.mask != RESET_PIN:
                # cocotb shows no strengths, so a high line may only be pulled up.
                weak |= wire.mask & (levels.high if has_z and wire.answer is None else ~0)
                weak |= wire.pulled_bits()
        return own, library.lcdvp_follow_wires(self._device, _now(), levels, weak, own)

    def _exchange(self) -> int:
        own, wake = self._sample()
        for wire in self._wires:
            if any((getattr(own, part) ^ getattr(self._chip, part)) & wire.mask
                   for part in ("high", "driven", "unknown")):
                wire.show(own)
                self._drive_moved_at = _now()
        self._chip = own
        return wake

    def _exchange_others(self, inputs: list[Wire], outputs: list[Wire]) -> int:
        """The same for the pins that are no part of the bus."""
        if inputs:
            levels = Levels()
            for wire in inputs:
                wire.add_levels(levels)
            library.lcdvp_set_inputs(self._device, _now(), levels)
        if not outputs:
            return NEVER
        wanted, high = sum(wire.mask for wire in outputs), ctypes.c_uint32()
        wake: int = library.lcdvp_get_outputs(self._device, _now(), wanted, high)
        for wire in outputs:
            wire.show(Levels(high.value, wanted))
        return wake

    def _judge_end(self) -> None:
        library.lcdvp_finish(self._device, self.time_ps, False)
        self._log_news()
        if failing := library.lcdvp_check(self._device, self.time_ps, False):
            raise AssertionError(decoded(failing).rstrip()) from None

    def _log_news(self) -> None:
        for broken in self._violations_from(self._logged):
            _LOG.log(_LOG_LEVELS["note" if broken.waived else broken.severity], broken)
            self._logged += 1
        self._listeners.tell()

    async def _follow(self, wires: list[Wire], inputs: list[Wire], outputs: list[Wire]) -> None:
        watched = [wire.signal for wire in wires + inputs]
        watched += [wire.enable for wire in wires if wire.enable is not None]
        self._wires = wires
        try:
            while True:
                await ReadWrite()
                before = bytes(self._chip)
                self._changed.clear()
                wake = min(self._exchange(), self._exchange_others(inputs, outputs))
                self._log_news()
                if bytes(self._chip) != before:
                    continue  # The wires are looked at again, once they show the new drive.
                triggers = [self._changed.wait(), *(signal.value_change for signal in watched)]
                if wake != NEVER:
                    triggers.append(Timer(wake - _now(), "ps", round_mode="ceil"))
                await First(*triggers)
        except CancelledError:
            self._judge_end()
            raise
        finally:
            # A test that ends in a read must not leave the next one a forced bus.
            for wire in wires:
                if self._chip.driven & wire.mask:
                    wire.show(Levels())
            self._wires = []


def attach(
    design: Any,
    board: str | os.PathLike[str],
    bus: str | None = None,
    *,
    pins: Mapping[str, Any] | None = None,
    **settings: Any,
) -> Display:
    """Puts a display on the design's signals that have the usual names, until the test ends.

    `pins` names any others, as in `{"e": dut.strobe}`. Keywords are the board's settings.
    An error that is not waived fails the test at its end.
    """
    if settings.get("backpack") is not None:
        raise Error("attach takes no backpack; put an lcdvp_display into the design for one")
    display = _AttachedDisplay(board, bus, **settings)
    library.lcdvp_set_locator(display._device, Locator(0), None)
    bus_pins, inputs, outputs = {}, [], []
    for name, signal in (pins or {}).items():
        if name not in OUTPUTS and name not in display._input_masks:
            bus_pins[name] = signal
        elif signal is not None and name in OUTPUTS:
            library.lcdvp_get_outputs(display._device, 0, OUTPUTS[name], ctypes.c_uint32())
            outputs.append(wire_for(name, OUTPUTS[name], signal))
            outputs[-1].answer = signal
        elif signal is not None:
            inputs.append(wire_for(name, display._input_masks[name], signal))
    wires = find_wires(design, bus_pins, display._mask)
    display._require_pins(wires, design)
    cocotb.start_soon(display._follow(wires, inputs, outputs))
    return display
