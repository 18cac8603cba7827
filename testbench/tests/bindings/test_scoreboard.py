"""What a testbench can ask of its display, and how a simulation ends, on each simulator."""

import json
import re
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import pytest
from simulators import SIMULATORS, build, only_run
from tools import HERE, run

Bench = Callable[..., list[str]]


@pytest.fixture(scope="module", params=SIMULATORS)
def bench(request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory) -> Bench:
    """Runs scoreboard.v or its twin in a mode, and returns the lines that it prints."""
    folder, is_vhdl = tmp_path_factory.mktemp("bench"), request.param == "ghdl"
    command = build(request.param, folder, HERE / f"scoreboard.{'vhd' if is_vhdl else 'v'}")

    def run_in(mode: str, status: int, *arguments: str) -> list[str]:
        choice = f"-gMODE={mode}" if is_vhdl else f"+mode={mode}"
        return run(folder, *command, choice, *arguments, status=status).splitlines()

    return run_in


def rules_in(report: Path) -> list[str]:
    return [each["rule"] for each in only_run(report)["violations"]]


def test_registers_ram_dots_and_pins_can_be_read(bench: Bench) -> None:
    lines = bench("look", 0)
    # The top row of an H has its first dot lit, and its second dark.
    assert {"board 1 72 1 0", "swapped 0 1", "VCC 4750"} <= set(lines)
    # Figure 22: with two lines, a raster line is 200 clocks. OSC1 has one each 5 us.
    assert "line 1000 200" in lines


def test_each_word_and_each_violation_is_an_event(bench: Bench) -> None:
    lines = bench("hasty", 1, "+lcdvp_trace")
    assert [line for line in lines if line.startswith(("word ", "N ", "heard ", "count "))] == [
        "word 0 56 0 function set", "N 1", "word 0 12 0 display on/off control",
        "word 1 72 0 RAM write", *["heard error write-while-busy", "word 1 105 1 RAM write"] * 2,
        "count 2 0"]
    traced = [line.split(maxsplit=3)[3] for line in lines if re.match(r"bench.lcd: +\d", line)]
    assert traced[0] == "write  RS=0  38  function set DL=1 N=1 F=0"
    assert len(traced) == 5 and traced[-1].endswith("(lost)")


@pytest.mark.parametrize("mode, status, reaches_end, rules", [
    ("plain", 0, True, []),
    ("waived", 0, True, ["bus-timing"]),
    ("hasty", 1, True, ["write-while-busy"]),
    ("hasty_check", 1, False, ["write-while-busy"]),
    ("last_edge", 1, True, ["write-while-busy"]),
    ("last_check", 1, False, ["write-while-busy"]),
    ("pale", 1, False, ["low-contrast"]),
    ("silent", 1, True, ["no-activity"]),
    ("silent_strict", 1, False, ["no-activity"]),
    ("dark", 0, True, ["nothing-shown"]),
    ("dark_strict", 1, False, ["nothing-shown"]),
    ("no_clock", 1, True, ["dc-bias"]),
])
def test_the_exit_status_is_the_verdict(
    mode: str, status: int, reaches_end: bool, rules: list[str], bench: Bench, tmp_path: Path
) -> None:
    lines = bench(mode, status, f"+lcdvp_json={tmp_path}/report.json")
    assert ("the end" in lines) == reaches_end
    assert rules_in(tmp_path / "report.json") == rules
    assert only_run(tmp_path / "report.json")["passed"] == (status == 0)
    assert all(any(f"[{rule}]" in line for line in lines) for rule in rules)
    assert ("count 0 1" in lines) == (mode == "waived")


def test_the_run_ends_when_the_testbench_says_so(bench: Bench, tmp_path: Path) -> None:
    bench("plain", 0, f"+lcdvp_json={tmp_path}/report.json")
    # 20 us, three words of 1.5 us, and three waits of 100 us.
    assert only_run(tmp_path / "report.json")["snapshots"][-1]["time_ns"] == 324_500


def test_the_page_and_junit_are_written_too(bench: Bench, tmp_path: Path) -> None:
    bench("hasty", 1, f"+lcdvp_html={tmp_path}/page.html", f"+lcdvp_junit={tmp_path}/junit.xml")

    (failure,) = ElementTree.parse(tmp_path / "junit.xml").iter("failure")
    assert "write-while-busy" in str(failure.text)
    found = re.search(r'<script id="data".*?>(.*?)</script>', (tmp_path / "page.html").read_text())
    assert found
    page = json.loads(found[1])
    (finding,), (only,) = page["findings"], page["runs"]
    assert page["input"] == "bench.lcd" and len(only["words"]) == 5
    assert [screen["text"][0].rstrip() for screen in only["screens"]][-2:] == ["", "H"]
    # The fourth word is the first that is lost, and its E falls at 225.5 us.
    assert finding["word"] == 3 and 225_500 in [edge[0] for edge in finding["waveform"]["edges"]]


def test_a_mistake_of_the_testbench_is_named(bench: Bench, tmp_path: Path) -> None:
    assert 'bench.lcd: the board has no wire "VLOUT"' in bench("wrong_pin", 2)[-1]
    both = [f"+lcdvp_{kind}={tmp_path}/report" for kind in ("json", "html")]
    assert "is named for two reports" in bench("plain", 2, *both)[-1]
