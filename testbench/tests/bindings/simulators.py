"""Builds testbenches on each simulator, as the manual does."""

import json
from pathlib import Path
from typing import Any

from tools import QUICK_VERILATOR, flags, run

VERILOG_SIMULATORS = ["icarus", "verilator"]
SIMULATORS = [*VERILOG_SIMULATORS, "ghdl"]


def build(
    simulator: str, folder: Path, *sources: object, main: str = "--binary", standard: str = "08"
) -> list[object]:
    """Returns the command that runs the simulation. In VHDL, the top entity is `bench`."""
    if simulator == "icarus":
        assert run(folder, "iverilog", *flags("iverilog"), *sources, "-o", "sim") == ""
        return ["vvp", *flags("vvp"), "sim"]
    if simulator == "ghdl":
        assert run(folder, "ghdl", "-a", f"--std={standard}", *flags("ghdl"), *sources) == ""
        return ["ghdl", "--elab-run", f"--std={standard}", "bench"]
    run(folder, "verilator", *main.split(), *flags("verilator"), *QUICK_VERILATOR, *sources,
        "-Wno-WIDTH", "-o", "sim")
    return ["obj_dir/sim"]


def only_run(file: Path) -> dict[str, Any]:
    (only,) = json.loads(file.read_text())["runs"]
    return dict(only)
