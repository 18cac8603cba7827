"""Finds a design's signals for a display's pins, and turns their values into levels."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from cocotb.handle import Force, LogicArrayObject, LogicObject, Release

from . import _ghdl
from ._display import lowest_bit
from ._library import INPUTS, OUTPUTS, Error, Levels

RESET_PIN = 1 << 31


@dataclass
class Wire:
    """A signal for one pin, or for the whole data bus."""

    mask: int
    signal: Any
    answer: Any = None  # A design with split ports takes the chip's data here.
    enable: Any = None  # It drives `signal` only while this is high.

    def pulled_bits(self) -> int:
        """VHDL shows a pull resistor as H or L."""
        text = "".join("1" if level in "HL" else "0" for level in str(self.signal.value).upper())
        return int(text, 2) << lowest_bit(self.mask)

    def add_levels(self, levels: Levels) -> None:
        if self.enable is not None and str(self.enable.value) == "0":
            return
        for place, level in enumerate(reversed(str(self.signal.value).upper())):
            bit = 1 << lowest_bit(self.mask) + place
            levels.high |= bit if level in "1H" else 0
            levels.driven |= bit if level != "Z" else 0
            levels.unknown |= bit if level not in "01LHZ" else 0

    def show(self, chip: Levels) -> None:
        bits = [1 << lowest_bit(self.mask) + place for place in reversed(range(len(self.signal)))]
        value = "".join(
            "Z" if not chip.driven & bit else "X" if chip.unknown & bit else
            "1" if chip.high & bit else "0"
            for bit in bits
        )
        if self.answer is not None:
            self.answer.value = value
            return
        releaser = _ghdl.Releaser.of(self.signal) if _ghdl.lacks_release() else None
        # A plain write would leave the wire at Z, and hide the design's own driver.
        if chip.driven & self.mask:
            self.signal.value = Force(value)
            if releaser is not None:
                releaser.keep_forced()
        elif releaser is not None:
            releaser.release()
        else:
            self.signal.value = Release()


def wire_for(name: str, mask: int, signal: Any) -> Wire:
    if not isinstance(signal, (LogicObject, LogicArrayObject)) or signal.is_const:
        raise Error(f"{getattr(signal, '_path', repr(signal))} is no signal of the design, so it "
                    f'cannot be {name}; give one as in pins={{"{name}": dut.signal}}')
    if len(signal) != (width := bin(mask).count("1")):
        is_data = width > 1 and name not in INPUTS and name not in OUTPUTS
        advice = '; choose a bus that suits it, as in bus="68-4"' if is_data else ""
        raise Error(
            f"{signal._path} has {len(signal)} bits, but the display's {name} has {width}{advice}")
    return Wire(mask, signal)


def _usual_signals(design: Any, mask_of: Callable[[str], int]) -> dict[str, Any]:
    found = {}
    for signal in design:
        if isinstance(signal, (LogicObject, LogicArrayObject)) and not signal.is_const:
            try:
                mask_of(signal._name)
            except Error:
                continue
            found[signal._name] = signal
    prefixed = {name: each for name, each in found.items() if name.lower().startswith("lcd")}
    # A bare reset is the design's own.
    return prefixed or {name: each for name, each in found.items() if mask_of(name) != RESET_PIN}


def find_wires(design: Any, pins: Mapping[str, Any], mask_of: Callable[[str], int]) -> list[Wire]:
    """`pins` overrides the signals that have the usual names. None there leaves a pin open."""
    extras = {name: each for name, each in pins.items() if name.endswith(("_in", "_oe"))}
    named = {name: each for name, each in pins.items() if name not in extras}
    taken = 0
    for name in named:
        taken |= mask_of(name)
    usual = _usual_signals(design, mask_of)
    named.update({name: each for name, each in usual.items() if not mask_of(name) & taken})

    wires: list[Wire] = []
    for name, signal in named.items():
        if signal is None:
            continue
        wire = wire_for(name, mask_of(name), signal)
        for other in wires:
            if other.mask & wire.mask:
                raise Error(
                    f"{other.signal._path} and {signal._path} are named for the same pin; "
                    "choose one in `pins`"
                )
        wires.append(wire)

    for name, signal in extras.items():
        owners = [wire for wire in wires if wire.mask == mask_of(name[:-3])]
        if not owners:
            raise Error(f"{name} is given, but no signal for {name[:-3]}")
        setattr(owners[0], "answer" if name.endswith("_in") else "enable", signal)
    return wires
