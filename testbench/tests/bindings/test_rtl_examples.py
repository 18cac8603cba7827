"""Runs the keypad and graphics examples on each simulator, against an install that has moved."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

import pytest
from tools import QUICK_VERILATOR, flags, run

pytestmark = pytest.mark.parametrize("simulator", ["icarus", "verilator", "ghdl"])


class Example:
    """A copy of an installed example, on one simulator."""

    def __init__(self, prefix: Path, name: str, master: str, simulator: str) -> None:
        self.folder = prefix.parent / name
        shutil.copytree(prefix / "share/lcdvp/examples" / name, self.folder)
        self.program, self.master, self.simulator = prefix / "bin/lcdvp", master, simulator

    def build(self, settings: tuple[str, ...]) -> list[str]:
        """Returns the command that runs the bench."""
        folder, program = self.folder, self.program
        verilog, vhdl = ["bench.v", f"{self.master}.v"], [f"{self.master}.vhd", "bench.vhd"]
        if self.simulator == "icarus":
            run(folder, "iverilog", *flags("iverilog", program), *verilog,
                *(f"-Pbench.{each}" for each in settings))
            return ["vvp", *flags("vvp", program), "a.out"]
        if self.simulator == "verilator":
            # A second build in the same folder keeps Verilator's library, which takes longest.
            run(folder, "verilator", "--binary", "-Wall", *flags("verilator", program),
                *QUICK_VERILATOR, *verilog, *(f"-G{each}" for each in settings))
            return ["obj_dir/Vbench"]
        if not (folder / "work-obj08.cf").exists():
            files = run(folder, program, "flags", "ghdl", XDG_CACHE_HOME=folder.parent / "cache")
            run(folder, "ghdl", "-a", "--std=08", *files.split(), *vhdl)
        return ["ghdl", "--elab-run", "--std=08", "bench", *(f"-g{each}" for each in settings)]

    def simulate(self, *settings: str, status: int = 0) -> tuple[str, dict[str, Any]]:
        """Returns what the bench prints, and its report."""
        printed = run(self.folder, *self.build(settings), "+lcdvp_json=report.json", status=status)
        (report,) = json.loads((self.folder / "report.json").read_text())["runs"]
        assert report["passed"] == (status == 0)
        return printed, report


def test_keypad(simulator: str, prefix: Path) -> None:
    keypad = Example(prefix, "keypad", "key_reader", simulator)

    printed, report = keypad.simulate()
    assert re.findall(r"the master read (.*)", printed) == ["KST1, KIN4", "KST3, KIN1"]
    # Table 24: a scan takes 1.28 ms.
    delays = [int(each) for each in re.findall(r"IRQ\* fell (\d+) us", printed)]
    assert len(delays) == 2 and all(0 < delay <= 1280 for delay in delays)
    assert report["violations"] == []
    assert report["instructions"]["key scan data read"] == 2 * 4
    (snapshot,) = report["snapshots"]
    assert [snapshot["state"][name] for name in ("SLP", "IRE", "KF")] == [1, 1, 1]

    # At 3 V, a clock of 2.5 MHz is slow enough for a write but not for a read.
    printed, report = keypad.simulate("QUARTER_BIT_CYCLES=1", status=1)
    assert "tSCYC is 400 ns, but must be at least 500 ns" in printed
    assert {each["symbol"] for each in report["violations"]} == {"tSCYC", "tSCH", "tSCL"}


def test_graphics(simulator: str, prefix: Path) -> None:
    graphics = Example(prefix, "graphics", "painter", simulator)

    printed, report = graphics.simulate()
    # V1, V5, GND, V2 and V1 are 11, 1, 0, 10 and 11 parts in 12.6 of VLOUT.
    assert re.findall(r"COM1 is (.*)", printed) == ["13.79", "1.25", "0.00", "12.54", "13.79"]
    assert re.findall(r"grey \d is (.*)", printed) == ["0.00", "0.33", "0.67", "1.00"]
    assert "VLOUT is 15.80" in printed and "the RAM holds the stripes" in printed
    assert report["violations"] == []
    assert report["instructions"]["RAM data"] == 128 * 16
    (snapshot,) = report["snapshots"]
    assert snapshot["frame_hz"] == pytest.approx(72_000 / 1024)
    assert snapshot["volts"]["vlcd"] == pytest.approx(15.8)
    top_row = snapshot["dots"]["COM1"]
    assert (top_row[:32], top_row[96:]) == ("." * 32, "#" * 32)

    # Seven times 2.7 V, less the same 0.4 V.
    printed, report = graphics.simulate("BOOST=7", status=1)
    assert "VLOUT is 18.50" in printed and "VLOUT should be 15.80" in printed
    assert "supply-range" in {each["rule"] for each in report["violations"]}
