"""A display with a clock of its own."""

from __future__ import annotations

import ctypes
import errno
import json
import math
import operator
import os
import weakref
from collections.abc import Callable, Iterable
from typing import Any, Literal

from ._caller import locate_caller
from ._library import INPUTS, NEVER, OUTPUTS, Error, Levels, decoded, encoded, library
from ._listeners import Listeners, violation_of
from ._pin import Pin
from ._values import Hint, Picture, Violation, Word


def _picoseconds(seconds: float) -> int:
    if not (math.isfinite(seconds) and seconds >= 0):
        raise Error(f"a time must be zero or more seconds, not {seconds!r}")
    return round(seconds * 10**12)


def _fitting(value: int, bits: int, holder: str) -> int:
    """Checks a number, since ctypes would drop its upper bits in silence."""
    number = operator.index(value)
    if not 0 <= number < 1 << bits:
        raise Error(f"{number:#x} does not fit the {bits} bits of {holder}")
    return number


def _as_bytes(data: Iterable[int]) -> bytes:
    return bytes(_fitting(value, 8, "a byte") for value in data)


def _period(rate: float) -> int:
    if not 1 <= rate <= 1e12:
        raise Error(f"a clock's rate must be from 1 Hz to 1 THz, not {rate!r}")
    return round(10**12 / rate)


def lowest_bit(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


class Display:
    """A board, by its name or file. Keywords are its settings, as in `vcc="3.3V"`.

    Time passes only in its calls: as long as the bus needs for a word, `pin_time` seconds for a
    move of the pins or a single cycle, and what `sleep` is given.
    """

    def __init__(
        self,
        board: str | os.PathLike[str],
        bus: str | None = None,
        *,
        pin_time: float = 1e-6,
        history: bool = False,
        **settings: object,
    ) -> None:
        if isinstance(address := settings.get("backpack"), int):
            settings["backpack"] = f"pcf8574:{address:X}"
        texts = [
            encoded(f"{key}={value}")
            for key, value in dict(settings, bus=bus, history="on" if history else None).items()
            if value is not None
        ]
        self._device: int = library.lcdvp_open(
            encoded(os.fspath(board)), (ctypes.c_char_p * (len(texts) + 1))(*texts)
        )
        weakref.finalize(self, library.lcdvp_close, self._device).atexit = False
        library.lcdvp_set_locator(self._device, locate_caller, None)
        info = self._info()
        self.board: str = decoded(info.board)
        self.bus: str = decoded(info.bus)
        self.paced = True
        self.pin_time = pin_time
        self._time = 0
        self._levels: Levels | None = None
        self._masks: dict[str, int] = {}
        self._inputs = Levels()
        self._input_masks = {name: mask for name, mask in INPUTS.items() if mask & info.inputs}
        self._listeners = Listeners(self._device)

    def __repr__(self) -> str:
        return f"<lcdvp.Display {self.board} {self.text}>"

    def __reduce__(self) -> str:
        raise TypeError("a Display cannot be copied or pickled; use save() and load()")

    def _repr_png_(self) -> bytes:
        return self.picture().png

    def _info(self) -> Any:
        return library.lcdvp_describe(self._device).contents

    # Time.

    @property
    def time_ps(self) -> int:
        return self._time

    @property
    def pin_time(self) -> float:
        return self._pin_step / 1e12

    @pin_time.setter
    def pin_time(self, seconds: float) -> None:
        if _picoseconds(seconds) == 0:
            raise Error("pin_time must be at least 1 ps, or a pulse would have no length")
        self._pin_step = _picoseconds(seconds)

    def _move_to(self, time_ps: int) -> None:
        if time_ps > 79 * 24 * 3600 * 10**12:
            raise Error("a display's time ends at 79 days")
        self._time = time_ps

    def _step(self) -> int:
        self._move_to(self.time_ps + self._pin_step)
        return self.time_ps

    def sleep(self, seconds: float) -> None:
        """Lets simulated time pass. With the next two, it can stand in for the module `time`."""
        self._move_to(self.time_ps + _picoseconds(seconds))

    def sleep_ms(self, milliseconds: float) -> None:
        self.sleep(milliseconds / 1e3)

    def sleep_us(self, microseconds: float) -> None:
        self.sleep(microseconds / 1e6)

    # Words.

    def cmd(self, *words: int | Iterable[int]) -> None:
        """Writes words with RS = 0. While `paced` is true, each waits for the chip."""
        self._transfer(library.lcdvp_write_words, False, self._words(words))

    def data(self, *values: int | str | Iterable[int]) -> None:
        """Writes words with RS = 1. Text is encoded for the chip's ROM, and bytes are not."""
        self._transfer(library.lcdvp_write_words, True, self._words(values))

    def reg(self, index: int, *values: int | str | Iterable[int]) -> None:
        """Writes a register's index, and then its data."""
        self.cmd(index)
        self.data(*values)

    def status(self) -> int:
        """Reads one word with RS = 0."""
        return self.read(rs=False)[0]

    def read(self, count: int = 1, *, rs: bool = True) -> list[int]:
        """Reads words as the chip gives them, dummy reads included."""
        return self._transfer(library.lcdvp_read_words, rs, [0] * _fitting(count, 24, "a count"))

    def _words(self, values: Iterable[int | str | Iterable[int]]) -> list[int]:
        bits = self._info().word_bits
        words: list[int] = []
        for value in values:
            if isinstance(value, str):
                count = ctypes.c_size_t()
                codes = library.lcdvp_encode(self._device, encoded(value), count)
                words += codes[:count.value]
            elif isinstance(value, Iterable):
                words += self._words(value)
            else:
                words.append(_fitting(value, bits, "a word"))
        return words

    def _transfer(self, function: Any, rs: bool, words: list[int]) -> list[int]:
        now = ctypes.c_int64(self.time_ps)
        self._move_to(now.value)  # A display that does not own its time refuses before it acts.
        array = (ctypes.c_uint16 * len(words))(*words)
        function(self._device, now, self.paced, rs, array, len(words))
        self._move_to(now.value)
        self._listeners.tell()
        return list(array)

    def select(self, chips: int | Literal["all"]) -> None:
        """Chooses chip 1, chip 2 or "all" for the words and cycles that follow."""
        if chips not in (1, 2, "all"):
            raise Error(f'the chip is {chips!r}, but must be 1, 2 or "all"')
        mask = (1 << self._info().chips) - 1 if chips == "all" else chips
        library.lcdvp_select_chips(self._device, mask)

    # Single cycles of a parallel bus, which never wait for the chip.

    def write_cycle(self, rs: bool, data: int) -> None:
        library.lcdvp_write(self._device, self._step(), rs, _fitting(data, 16, "the widest bus"))
        self._listeners.tell()

    def read_cycle(self, rs: bool) -> int:
        data: int = library.lcdvp_read(self._device, self._step(), rs)
        self._listeners.tell()
        return data

    # Bytes, to a backpack or to a chip's own serial bus.

    def i2c_write(self, address: int, data: Iterable[int], *, rate: float = 100e3) -> None:
        """Sends one I2C message. Raises OSError if nothing acknowledges the address."""
        self._i2c(library.lcdvp_i2c_write, address, _as_bytes(data), rate)

    def i2c_read(self, address: int, count: int = 1, *, rate: float = 100e3) -> bytes:
        room = bytes(_fitting(count, 24, "a count"))
        return self._i2c(library.lcdvp_i2c_read, address, room, rate)

    def _i2c(self, function: Any, address: int, data: bytes, rate: float) -> bytes:
        now = ctypes.c_int64(self.time_ps)
        self._move_to(now.value)  # A display that does not own its time refuses before it acts.
        buffer = ctypes.create_string_buffer(data, len(data))
        address = _fitting(address, 7, "an I2C address")
        acknowledged = function(self._device, now, _period(rate), address, buffer, len(data))
        self._move_to(now.value)
        self._listeners.tell()
        if not acknowledged:
            raise OSError(errno.ENXIO, f"nothing acknowledged the I2C address {address:#04x}")
        return buffer.raw

    def spi(self, data: Iterable[int], *, rate: float = 100e3) -> bytes:
        """Sends one frame, with bit 7 of each byte first, and returns what came back."""
        sent, period, received = _as_bytes(data), _period(rate), bytearray()
        self._move_to(self.time_ps)  # A display that does not own its time refuses before it acts.
        library.lcdvp_select(self._device, self.time_ps, True)
        for byte in sent:
            answer = 0
            for bit in f"{byte:08b}":
                self._move_to(self.time_ps + period)
                answer = answer << 1 | library.lcdvp_shift(self._device, self.time_ps, bit == "1")
            received.append(answer)
        library.lcdvp_select(self._device, self.time_ps, False)
        self._listeners.tell()
        return bytes(received)

    # Pins.

    def drive(self, **levels: int | None) -> None:
        """Sets pins at one instant, as in `drive(rs=1, db=0x41)`. None lets a pin go."""
        last = self._levels or Levels()
        bus, inputs = Levels.from_buffer_copy(last), Levels.from_buffer_copy(self._inputs)
        for name, level in levels.items():
            side = inputs if name.lower() in self._input_masks else bus
            mask = self._input_masks.get(name.lower()) or self._mask(name)
            side.high &= ~mask
            side.driven &= ~mask
            if level is not None:
                side.high |= _fitting(level, bin(mask).count("1"), name) << lowest_bit(mask)
                side.driven |= mask
        before, now = self.time_ps, self._step()
        if self._levels is None:
            # The first levels that a chip sees are no edges, so it first sees open pins.
            library.lcdvp_set_pins(self._device, before, last)
        self._levels, self._inputs = bus, inputs
        library.lcdvp_set_pins(self._device, now, bus)
        if any(name.lower() in self._input_masks for name in levels):
            library.lcdvp_set_inputs(self._device, now, inputs)
        self._listeners.tell()

    def sense(self, name: str) -> int:
        """Returns the level on a pin, or on "db". A line that nothing drives is high."""
        if output := OUTPUTS.get(name.lower()):
            high = ctypes.c_uint32()
            library.lcdvp_get_outputs(self._device, self._step(), output, high)
            return high.value >> lowest_bit(output)
        mask = self._mask(name)
        chip, host = Levels(), self._levels or Levels()
        library.lcdvp_get_pins(self._device, self._step(), chip)
        low: int = (chip.driven & ~chip.high) | (host.driven & ~host.high)
        return (~low & mask) >> lowest_bit(mask)

    def pin(self, name: str) -> Pin:
        """Returns an object that can stand in for MicroPython's `machine.Pin`."""
        mask = {**self._input_masks, **OUTPUTS}.get(name.lower()) or self._mask(name)
        if bin(mask).count("1") != 1:
            raise Error(f"{name!r} is a whole bus; name one of its lines, like 'db7'")
        return Pin(self, name)

    def volts(self, pin: str) -> float:
        """Returns the voltage of a pin like "COM1", "SEG41", "V1" or "VLOUT" now."""
        level = ctypes.c_double()
        library.lcdvp_volts(self._device, self.time_ps, encoded(pin), level)
        return level.value

    def _mask(self, name: str) -> int:
        if name not in self._masks:
            self._masks[name] = library.lcdvp_pin_named(self._device, encoded(name))
        return self._masks[name]

    # The chip's surroundings.

    def _note_change(self) -> None:
        """A display in a simulation must then look at its outputs again."""

    def reset(self) -> None:
        """Pulses RESET*, if the chip has it, and waits until the chip is ready."""
        start = self.time_ps
        self._move_to(start + self._info().reset_pulse)
        library.lcdvp_set_reset(self._device, start, True)
        library.lcdvp_set_reset(self._device, self.time_ps, False)
        if (ready_at := self._info().ready_at) != NEVER:
            self._move_to(max(self.time_ps, ready_at))
        self._listeners.tell()

    def press(self, kst: int, kin: int) -> None:
        """Closes the key between a strobe and an input."""
        library.lcdvp_set_key(self._device, self.time_ps, kst, kin, True)
        self._note_change()

    def release(self, kst: int, kin: int) -> None:
        library.lcdvp_set_key(self._device, self.time_ps, kst, kin, False)
        self._note_change()

    def adjust(self, **values: float) -> None:
        """Changes `vcc`, `vci`, `vlcd`, `v0`, `contrast`, `temperature` or `backlight`."""
        for name, value in values.items():
            library.lcdvp_adjust(self._device, self.time_ps, encoded(name), float(value))
        self._note_change()
        self._listeners.tell()

    def inject_fault(self, fault: str) -> None:
        """Adds a fault like "stuck DB4 0", "open RS", "drop strobe after 3" or "cut COM3"."""
        library.lcdvp_inject_fault(self._device, encoded(fault))

    def clear_faults(self) -> None:
        library.lcdvp_clear_faults(self._device)

    # The glass and the registers.

    @property
    def text(self) -> list[str]:
        """The rows of characters. User-defined character n is U+E000 + n."""
        return decoded(library.lcdvp_text(self._device, self.time_ps)).split("\n")[:-1]

    @property
    def state(self) -> dict[str, int]:
        """The registers, by the datasheet's names."""
        return dict(self.snapshot()["state"])

    def peek(self, address: int, count: int = 1) -> bytes:
        """Returns bytes of RAM. The first RAM is at 0x1000, and each further one 0x1000 later."""
        first = _fitting(address, 32, "an address")
        places = range(first, first + _fitting(count, 24, "a count"))
        return bytes(library.lcdvp_peek(self._device, place) for place in places)

    def grey(self, com: str, seg: str) -> float:
        """Returns the share of frames in which the dot of two pins, like "COM1", is lit."""
        share = ctypes.c_double()
        library.lcdvp_grey(self._device, self.time_ps, encoded(com), encoded(seg), share)
        return share.value

    def snapshot(self) -> dict[str, Any]:
        """Returns the text, dots, cursor and voltages, as the JSON report has them."""
        return dict(json.loads(library.lcdvp_snapshot(self._device, self.time_ps)))

    def picture(self, scale: int = 0) -> Picture:
        """Draws the glass with `scale` pixels to a dot, or at the usual size."""
        _fitting(scale, 16, "a scale")
        width, height, size = ctypes.c_int(), ctypes.c_int(), ctypes.c_size_t()
        address = library.lcdvp_picture(self._device, self.time_ps, scale, width, height)
        pixels = ctypes.string_at(address, 3 * width.value * height.value)
        address = library.lcdvp_png(self._device, self.time_ps, scale, size)
        return Picture(width.value, height.value, pixels, ctypes.string_at(address, size.value))

    # The verdict.

    @property
    def violations(self) -> list[Violation]:
        """The rules that have been broken so far."""
        library.lcdvp_passed(self._device, self.time_ps, False)
        self._listeners.tell()
        return self._violations_from(0)

    def _violations_from(self, first: int) -> list[Violation]:
        places = range(first, library.lcdvp_violation_count(self._device))
        return [violation_of(library.lcdvp_violation_at(self._device, at)[0]) for at in places]

    def count(self, rule: str) -> int:
        """Returns how often "RULE[:SYMBOL]" has been broken, waived or not."""
        times: int = library.lcdvp_count(self._device, self.time_ps, encoded(rule))
        self._listeners.tell()
        return times

    def on_violation(self, function: Callable[[Violation], object]) -> None:
        """Has the function called at each occurrence of a violation from now on."""
        self._listeners.on_violation(function)

    def on_word(self, function: Callable[[Word], object]) -> None:
        """Has the function called with each whole word that is written or read from now on."""
        self._listeners.on_word(function)

    @property
    def hints(self) -> list[Hint]:
        """The likely causes of a wrong screen, the likeliest first."""
        return [
            Hint(each["hint"], each["message"], each["advice"], each["where"])
            for each in json.loads(self.report("json"))["runs"][0]["hints"]
        ]

    def check(self, *, strict: bool = False) -> None:
        """Raises AssertionError if there has been an error, or with `strict` a warning.

        A strict check judges as if the run ended now, so a chip with no access fails it too.
        """
        __tracebackhide__ = True  # pytest then shows the caller's line.
        failing = decoded(library.lcdvp_check(self._device, self.time_ps, strict))
        self._listeners.tell()
        if failing:
            raise AssertionError(failing.rstrip())

    def waive(self, waiver: str) -> None:
        """Accepts later violations that match "RULE[:SYMBOL][@FROM..TO]"."""
        library.lcdvp_waive(self._device, encoded(waiver))

    def report(self, format: Literal["text", "json", "junit", "html"] = "text") -> str:
        """Returns the program's report, as if the run ended now. "html" needs `history`."""
        return decoded(library.lcdvp_report(self._device, self.time_ps, encoded(format)))

    # Saved state.

    def save(self) -> bytes:
        size = ctypes.c_size_t()
        address = library.lcdvp_save(self._device, self.time_ps, size)
        return ctypes.string_at(address, size.value)

    def load(self, state: bytes) -> None:
        """Takes the state, and the time, that a display of the same board has saved."""
        self._move_to(self.time_ps)  # A display that does not own its time refuses before it acts.
        self._move_to(library.lcdvp_load(self._device, state, len(state)))
