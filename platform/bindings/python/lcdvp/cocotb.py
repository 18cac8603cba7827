"""Attaches a display to the pins of a design that cocotb simulates."""

from __future__ import annotations

import logging
import os
from collections.abc import Mapping
from typing import Any

import cocotb
from cocotb.simtime import get_sim_time
from cocotb.triggers import First, ReadWrite, Timer

from ._display import Display
from ._library import NEVER, Error, Levels, Locator, library
from ._signals import RESET_PIN, Wire, find_wires

__all__ = ["attach"]

_LOG = logging.getLogger("cocotb.lcdvp")
_LOG_LEVELS = {"note": logging.INFO, "warning": logging.WARNING, "error": logging.ERROR}


class _AttachedDisplay(Display):
    """Its time is the simulator's, and only the design moves its pins."""

    @property
    def time_ps(self) -> int:
        return round(get_sim_time("ps"))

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

    def _exchange(self, wires: list[Wire], chip: Levels) -> int:
        """Shows the wires to the chip and answers. Returns the time of its next change."""
        levels, own, weak = Levels(), Levels.from_buffer_copy(chip), 0
        has_z = "verilator" not in cocotb.SIM_NAME.lower()
        for wire in wires:
            wire.add_levels(levels)
            if wire.answer is not None:
                own.driven &= ~wire.mask
            if wire.enable is None and wire.mask != RESET_PIN:
                # cocotb shows no strengths, so a high line may only be pulled up.
                weak |= wire.mask & (levels.high if has_z and wire.answer is None else ~0)
        wake: int = library.lcdvp_follow_wires(self._device, self.time_ps, levels, weak, own)
        for wire in wires:
            if any((getattr(own, part) ^ getattr(chip, part)) & wire.mask
                   for part in ("high", "driven", "unknown")):
                wire.show(own)
        chip.high, chip.driven, chip.unknown = own.high, own.driven, own.unknown
        return wake

    async def _follow(self, wires: list[Wire]) -> None:
        watched = [wire.signal for wire in wires]
        watched += [wire.enable for wire in wires if wire.enable is not None]
        chip, logged = Levels(), 0
        try:
            while True:
                await ReadWrite()
                before = bytes(chip)
                wake = self._exchange(wires, chip)
                for broken in self._violations_from(logged):
                    _LOG.log(_LOG_LEVELS["note" if broken.waived else broken.severity], broken)
                    logged += 1
                if bytes(chip) != before:
                    continue  # The wires are looked at again, once they show the new drive.
                triggers = [signal.value_change for signal in watched]
                if wake != NEVER:
                    triggers.append(Timer(wake - self.time_ps, "ps", round_mode="ceil"))
                await First(*triggers)
        finally:
            # A test that ends in a read must not leave the next one a forced bus.
            for wire in wires:
                if chip.driven & wire.mask:
                    wire.show(Levels())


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
    """
    if settings.get("backpack") is not None:
        raise Error("attach takes no backpack; put an lcdvp_display into the design for one")
    display = _AttachedDisplay(board, bus, **settings)
    library.lcdvp_set_locator(display._device, Locator(0), None)
    wires = find_wires(design, pins or {}, display._mask)
    display._require_pins(wires, design)
    cocotb.start_soon(display._follow(wires))
    return display
