"""A slow host for every bus, written from the datasheets, and a short exchange with each chip."""

from dataclasses import dataclass, field

from tools import HERE, PROGRAM, run

BUSES = {
    "hd44780": ["68-4", "68-8"],
    "hd66712": ["68-4", "68-8", "serial"],
    "hd66704": ["68-4", "serial"],
    "hd66726": ["68-4", "68-8", "80-4", "80-8", "serial"],
    "hd66730": ["68-8", "serial"],
    "hd66731": ["68-8", "serial"],
    "hd66751": ["68-8", "68-16", "80-8", "80-16"],
}
BOARDS = [line.split()[0] for line in run(HERE, PROGRAM, "boards").splitlines()[1:]]
EVERY_BOARD_AND_BUS = [(board, bus) for board in BOARDS for bus in BUSES[board[:7]]]

# Each start-up lights some dots. Random words alone would leave most chips dark.
START_UP = {
    "hd44780": "0:28 0:28 0:F 1:48",
    "hd66712": "0:28 0:28 0:F 1:48",
    "hd66704": "0:14 0:18 0:12 0:1A 0:C 0:23 0:34 1:48",
    "hd66726": "0:16 0:19 0:12 0:18 0:C 0:34 1:48",
    "hd66730": "0:1 1:7D 0:3 1:3 0:9 1:C8",
    "hd66731": "0:1 1:7D 0:3 1:3 0:9 1:C8",
    "hd66751": "0:3 1:204 0:1 1:F 0:7 1:1 0:12 1:FFFF",
}


@dataclass
class Step:
    """The pins move, a pin may be looked at 2 us later, and then more time may pass."""

    levels: dict[str, int | None]
    sensed: str = ""
    expected: int = 0
    pause_us: int = 0


@dataclass
class Host:
    board: str
    bus: str
    steps: list[Step] = field(default_factory=list)
    text: str = ""  # The first row must show this in the end, unless it is empty.

    def __post_init__(self) -> None:
        self.chip = self.board[:7]
        self.lines = 0 if self.bus == "serial" else int(self.bus[3:])
        self.word_bits = 16 if self.chip == "hd66751" else 8
        self.is_addressed = self.chip in ("hd66704", "hd66726")
        idle = {"se": {"cs": 1, "scl": 1}, "68": {"e": 0, "rw": 0}, "80": {"wr": 1, "rd": 1}}
        self.move(**idle[self.bus[:2]])
        self.talk()

    def move(self, **levels: int | None) -> None:
        self.steps.append(Step(levels))

    def expect(self, pin: str, level: int | None) -> None:
        if level is not None:
            self.steps[-1].sensed, self.steps[-1].expected = pin, level

    def rest(self) -> None:
        self.steps[-1].pause_us = 10_000

    def cycle(self, rs: int, data: int | None, reading: bool) -> None:
        is_68 = self.bus.startswith("68")
        self.move(rs=rs, db=None if reading else data, **({"rw": int(reading)} if is_68 else {}))
        strobe = "e" if is_68 else "rd" if reading else "wr"
        self.move(**{strobe: int(is_68)})
        self.expect("db", data if reading else None)
        self.move(**{strobe: int(not is_68)})

    def send_bits(self, bits: str) -> None:
        for bit in bits:
            self.move(scl=0, sda=int(bit))
            self.move(scl=1)

    def receive_byte(self, byte: int | None) -> None:
        for place in reversed(range(8)) if self.is_addressed else range(8):
            self.move(scl=0, sda=None if self.is_addressed else 0)
            self.expect("sda" if self.is_addressed else "sod",
                        None if byte is None else byte >> place & 1)
            self.move(scl=1)

    def frame(self, rs: int, words: tuple[int | None, ...], reading: bool) -> None:
        self.move(cs=0)
        self.send_bits(f"011100{rs}{reading:d}" if self.is_addressed else f"11111{reading:d}{rs}0")
        for word in words:
            if reading:
                self.receive_byte(word)
            else:
                bits = f"{word:08b}"
                self.send_bits(bits if self.is_addressed else f"{bits[:3:-1]}0000{bits[3::-1]}0000")
            self.rest()
        self.move(cs=1)

    def transfer(self, rs: int, *words: int | None, reading: bool = False) -> None:
        """A read checks each word, but for a dummy, which is None."""
        if self.bus == "serial":
            return self.frame(rs, words, reading)
        for word in words:
            for low in reversed(range(0, self.word_bits, self.lines)):
                self.cycle(rs, None if word is None else word >> low & 2**self.lines - 1, reading)
            self.rest()

    def reg(self, index: int, *words: int) -> None:
        self.transfer(0, index)
        self.transfer(1, *words)

    def talk(self) -> None:
        """Writes to the RAM, and reads it back if the chip can."""
        if self.chip in ("hd44780", "hd66712"):
            if self.lines == 4:
                self.cycle(0, 2, False)
                self.rest()
            self.transfer(0, 0x28 if self.lines == 4 else 0x38, 0x0C)
            self.transfer(1, *b"Hi")
            self.transfer(0, 0x80)
            self.transfer(1, *b"Hi", reading=True)
            self.text = "Hi"
        elif self.chip == "hd66704":
            self.transfer(0, 0x14, 0x18, 0x12, 0x1A, 0x0C, 0x23, 0x34)
            self.transfer(1, *b"Hi")
            self.text = "" if self.board.endswith("seg") else "Hi"
        elif self.chip == "hd66726":
            self.transfer(1, *b"Hi")
            self.transfer(0, 0x80, 0xC0)
            self.transfer(1, *[None] * (2 if self.bus == "serial" else 1), *b"Hi", reading=True)
        elif self.chip == "hd66751":
            self.reg(0x11, 0)
            self.reg(0x12, 0x12C4)
            self.reg(0x11, 0)
            self.transfer(0, 0x12)
            self.transfer(1, None, 0x12C4, reading=True)
        else:
            self.reg(0, 0x04)
            self.reg(8, 0)
            self.reg(9, 0xC8, 0xE9)
            self.reg(8, 0)
            self.transfer(0, 9)
            self.transfer(1, 0xC8, 0xE9, reading=True)
