"""A driver for an HD44780 on a 4-bit bus, as one writes it for MicroPython."""

from typing import Any


class Lcd:
    def __init__(self, rs: Any, e: Any, data: list[Any], time: Any) -> None:
        self.rs, self.e, self.data, self.time = rs, e, data, time
        e.off()
        rs.off()
        for nibble in (3, 3, 3, 2):
            self.strobe(nibble)
            time.sleep_ms(5)
        for instruction in (0x28, 0x0C, 0x06):
            self.send(0, instruction)

    def strobe(self, nibble: int) -> None:
        for bit, pin in enumerate(self.data):
            pin.value(nibble >> bit & 1)
        self.e.on()
        self.e.off()

    def send(self, rs: int, byte: int) -> None:
        self.rs.value(rs)
        self.strobe(byte >> 4)
        self.strobe(byte & 15)
        self.time.sleep_us(60)

    def show(self, text: str) -> None:
        self.send(0, 0x01)
        self.time.sleep_us(2200)
        for letter in text:
            self.send(1, ord(letter))
