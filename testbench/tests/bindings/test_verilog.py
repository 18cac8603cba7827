"""lcdvp_display under Icarus Verilog and Verilator. The figures are the HD44780U's at 5 V."""

import re
import signal
import subprocess
from pathlib import Path

import pytest
from simulators import VERILOG_SIMULATORS, build, only_run
from tools import HERE, PROGRAM, run

import lcdvp


@pytest.mark.parametrize("simulator, unit, precision, per_ns", [
    ("icarus", "1ns", "1ns", 1), ("icarus", "10ps", "1fs", 100), ("icarus", "1s", "100ps", 1e-9),
    ("verilator", "1ns", "1ns", 1), ("verilator", "1us", "1ps", 1e-3),
])
def test_reads_keep_their_delays_in_any_timescale(
    simulator: str, unit: str, precision: str, per_ns: float, tmp_path: Path
) -> None:
    command = build(simulator, tmp_path, f"-DUNIT={unit}", f"-DPRECISION={precision}",
                    f"-DPER_NS={per_ns}", HERE / "read_timing.v")
    printed = run(tmp_path, *command, "+lcdvp_json=report.json", status=1)

    # tDDR is 160 ns and tDHR 5 ns. With only 0 and 1, invalid data are inverted and Z is 0.
    invalid, floating = ("xx", "zz") if simulator == "icarus" else ("ba", "00")
    for line in (f"before tDDR {invalid}", "after tDDR 45 45", "within tDHR 45",
                 f"after tDHR {floating} ff", "errors 0 0 1 0"):
        assert line in printed.splitlines()
    # A finding is printed as it happens, and so before what the testbench prints later.
    found = re.search(r"\[100\d{3}\.000 ns\] read_timing.stubborn: error: .*\[bus-cont", printed)
    assert found and printed.index("after tDDR") < found.start() < printed.index("within tDHR")
    assert "PWEH is 300 ns, but must be at least 450 ns" in printed
    assert (tmp_path / "glass.png").read_bytes().startswith(b"\x89PNG")

    def check_reports() -> None:
        assert only_run(tmp_path / "report.read_timing.lcd.json")["violations"] == []
        assert only_run(tmp_path / "report.read_timing.waived.json")["corner"] == "slow"
        failed = only_run(tmp_path / "report.json")
        assert [each["where"] for each in failed["violations"]] == ["read_timing.stubborn"]
        assert failed["snapshots"][0]["time_ns"] == 100_306 and not failed["passed"]
        for file in tmp_path.glob("*.json"):
            file.unlink()

    check_reports()
    run(tmp_path, *command, "+lcdvp_json=report.json", "+fatal", status=1)
    check_reports()
    assert "read_timing.lcd: the glass has no row 3" in run(tmp_path, *command, "+row", status=2)
    assert "cannot write 'no/such.json'" in run(
        tmp_path, *command, "+lcdvp_json=no/such.json", status=2)


@pytest.mark.parametrize("parameters, message", [
    ('.BOARD("hd44780-16x3")', "bench.lcd: unknown board 'hd44780-16x3'"),
    ('.BOARD("hd44780-16x2"), .BUS("80-8")', "80-8"),
    ('.BOARD("hd66751-128x128")', 'the bus has 16 lines, but db has 8; give .BUS("80-16")'),
    ('.SETTINGS("vcc=high")', "vcc: bad voltage 'high'"),
    ('.WAIVE("nothing")', "unknown rule 'nothing'"),
])
def test_icarus_names_a_bad_parameter(parameters: str, message: str, tmp_path: Path) -> None:
    (tmp_path / "bench.v").write_text(
        f"module bench;\n  lcdvp_display #({parameters}) lcd ();\nendmodule\n")
    assert message in run(tmp_path, *build("icarus", tmp_path, "bench.v"), status=2)


def test_icarus_writes_its_reports_whole_and_over_no_other_file(tmp_path: Path) -> None:
    files = {
        "bench.v": 'module bench;\n  lcdvp_display #(.BOARD("my.toml")) a (), b ();\nendmodule\n',
        "my.toml": 'base = "hd44780-16x2"\n',
        "report.json": "earlier"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    command = build("icarus", tmp_path, "bench.v")
    (tmp_path / "report.bench.b.json").mkdir()

    for name, cause in (("bench.v", "is a source file"), ("my.toml", "is no .json file"),
                        ("report.json", "cannot write 'report.bench.b.json'")):
        assert cause in run(tmp_path, *command, f"+lcdvp_json={name}", status=2)
        assert (tmp_path / name).read_text() == files[name]
    assert len(list(tmp_path.iterdir())) == 5

    (tmp_path / "report.bench.b.json").rmdir()
    for name in ("report.json", "report", "report"):
        run(tmp_path, *command, f"+lcdvp_json={name}", status=1)  # Nothing accesses them.
        assert only_run(tmp_path / name)["corner"] == "typ"


def test_icarus_reaches_the_keys_the_reset_and_a_second_chip(tmp_path: Path) -> None:
    command = build("icarus", tmp_path, HERE / "other_pins.v")
    lines = run(tmp_path, *command).splitlines()
    for line in ("keys 10", "rows '' 'A'", "before the reset 'A'", "after the reset ''"):
        assert line in lines


def test_icarus_reaches_a_backpack_and_draws_wire_faults(tmp_path: Path) -> None:
    lines = run(tmp_path, *build("icarus", tmp_path, HERE / "backpack.v")).splitlines()
    assert "'HH', with 0 bytes refused and 0 errors" in lines

    twin = lcdvp.Display("hd44780-16x2", faults="cut:COM3")
    twin.cmd(0x38, 0x0C)
    twin.data("HH")
    assert (tmp_path / "glass.png").read_bytes() == twin.picture().png


@pytest.mark.parametrize("simulator", VERILOG_SIMULATORS)
def test_a_chip_acknowledges_on_its_own_i2c(simulator: str, tmp_path: Path) -> None:
    printed = run(tmp_path, *build(simulator, tmp_path, '-DBUS="i2c"', HERE / "own_i2c.v"))
    assert "'H', with 11 bytes acknowledged" in printed and "error" not in printed


def test_icarus_tells_an_i2c_master_on_the_serial_bus_so(tmp_path: Path) -> None:
    printed = run(tmp_path, *build("icarus", tmp_path, '-DBUS="serial"', HERE / "own_i2c.v"),
                  status=1)
    assert "with 0 bytes acknowledged" in printed and 'Use the bus "i2c"' in printed


def test_on_icarus_control_pins_need_levels_and_reset_a_pulse(tmp_path: Path) -> None:
    command = build("icarus", tmp_path, HERE / "unknown_levels.v")
    for fault, expected in (("none", []), ("unpulsed", [("missing-reset", "")]),
                            ("wr", [("undefined-input", "WR*")]),
                            ("cs", [("undefined-input", "CS*")]),
                            ("reset", [("undefined-input", "RESET*")])):
        run(tmp_path, *command, f"+{fault}", "+lcdvp_json=report.json",
            status=int(fault not in ("none", "unpulsed")))
        found = only_run(tmp_path / "report.json")["violations"]
        assert [(each["rule"], each["symbol"]) for each in found] == expected, fault


def test_a_dump_of_a_whole_icarus_bench_replays_to_the_same_verdict(tmp_path: Path) -> None:
    (tmp_path / "dump.v").write_text("module dump; initial $dumpvars(0, bench); endmodule\n")
    examples = HERE.parents[1] / "examples/verilog"
    sources = [examples / "bench.v", examples / "greeter.v", "dump.v"]
    run(tmp_path, *build("icarus", tmp_path, *sources))
    run(tmp_path, PROGRAM, "replay", "dump.vcd", "--board", "hd44780-16x2", "--strict",
        "--expect-text", "1=Hello from RTL")


def test_verilator_without_timing_answers_at_once(tmp_path: Path) -> None:
    examples = HERE.parents[1] / "examples/verilog"
    sources = [HERE / "clocked_bench.v", examples / "greeter.v"]
    (tmp_path / "main.cpp").write_text("""
        #include "Vclocked_bench.h"
        int main() {
          Vclocked_bench bench;
          for (; !Verilated::gotFinish() && Verilated::time() < 1e9; Verilated::timeInc(50000)) {
            bench.clk = !bench.clk;
            bench.eval();
          }
          if (std::getenv("FORGET") == nullptr) bench.final();
        }""")
    command = build("verilator", tmp_path, *sources, "main.cpp", main="--cc --exe --build")
    assert "shown 'Hello from RTL' with 0 errors" in run(tmp_path, *command)
    assert "has no verdict or report" in run(tmp_path, *command, FORGET=1)


@pytest.mark.parametrize("simulator", VERILOG_SIMULATORS)
def test_a_simulator_that_a_signal_stops_is_interrupted(simulator: str, tmp_path: Path) -> None:
    (tmp_path / "endless.v").write_text("""`timescale 1ns / 1ns
        module endless;
          reg e = 0, clock = 0;
          wire [7:0] db = 8'h0C;
          lcdvp_display #(.BOARD("hd44780-16x2")) lcd (.rs(1'b0), .e(e), .db(db));
          initial begin #1000 e = 1; #1000 e = 0; #1000 $display("running"); $fflush; end
          always #10 clock = !clock;
        endmodule""")
    command = [str(word) for word in build(simulator, tmp_path, "endless.v")]
    if simulator == "icarus":
        command.insert(1, "-n")
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        with subprocess.Popen([*command, f"+lcdvp_json={number}.json"], cwd=tmp_path, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as running:
            assert running.stdout is not None and running.stdout.readline() == "running\n"
            running.send_signal(number)
            assert "INTERRUPTED at typ" in running.communicate(timeout=60)[0]
            assert running.returncode != 0
        report = only_run(tmp_path / f"{number}.json")
        assert report["interrupted"] and not report["passed"]


def test_flags_need_a_tool_of_icarus_or_its_like(tmp_path: Path) -> None:
    assert "iverilog, vvp, verilator, ghdl" in run(tmp_path, PROGRAM, "flags", "xsim", status=2)
    assert "needs iverilog, vvp, verilator or ghdl" in run(tmp_path, PROGRAM, "flags", status=2)
