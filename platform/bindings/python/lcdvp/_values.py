"""The plain values that a display gives."""

from __future__ import annotations

import os
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True, repr=False)
class Violation:
    """One broken rule of the datasheet. Its repeats from the same line are counted."""

    rule: str
    severity: str
    symbol: str
    message: str
    requirement: str
    source: str
    advice: str
    where: str
    text: str
    time_ps: int
    count: int
    waived: bool

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<{self.text.splitlines()[0]}>"


@dataclass(frozen=True)
class Word:
    """A whole word on the bus, as the chip decoded it. `fields` has the datasheet's names."""

    time_ps: int
    write: bool
    rs: bool
    value: int
    lost: bool
    chip: int
    instruction: str
    meaning: str
    fields: dict[str, int]
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Hint:
    """A likely cause of a wrong screen, or a piece of advice."""

    hint: str
    message: str
    advice: str
    where: str


@dataclass(frozen=True)
class Picture:
    """The glass as it looks. `pixels` has red, green and blue for each pixel, row by row."""

    width: int
    height: int
    pixels: bytes = field(repr=False)
    png: bytes = field(repr=False, compare=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as a PNG file. An earlier file is replaced whole, or not at all."""
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(self.png)
            return
        target = Path(path).resolve()
        with tempfile.TemporaryDirectory(prefix=".lcdvp-", dir=target.parent) as folder:
            whole = Path(folder, target.name)
            whole.write_bytes(self.png)
            if target.exists():
                open(target, "ab").close()  # A rename would get round a read-only file.
                shutil.copymode(target, whole)
            whole.replace(target)

    def _repr_png_(self) -> bytes:
        return self.png
