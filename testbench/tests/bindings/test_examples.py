"""Builds each example outside the checkout, against an install that has been moved."""

import json
import shutil
import sys
from os import environ
from pathlib import Path

import pytest
from tools import BUILD, CC, QUICK_VERILATOR, flags, run

SHORT_PULSE = "PWEH is 200 ns, but must be at least 230 ns"


def example(prefix: Path, name: str) -> Path:
    folder = Path(shutil.copytree(prefix / "share/lcdvp/examples" / name, prefix.parent / name))
    assert all(len(file.read_text().splitlines()) < 40 for file in folder.glob("*.*"))
    return folder


def test_c_example(prefix: Path) -> None:
    folder = example(prefix, "c")
    options = run(folder, "pkg-config", "--cflags", "--libs", "lcdvp-c",
                  PKG_CONFIG_LIBDIR=prefix / "lib/pkgconfig").split()
    run(folder, CC, "hello.c", *options, f"-Wl,-rpath,{prefix}/lib", "-o", "hello")
    (folder / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(hello C)\n"
        "find_package(lcdvp REQUIRED COMPONENTS c)\nadd_executable(hello hello.c)\n"
        "target_link_libraries(hello PRIVATE lcdvp::c)\n")
    run(folder, "cmake", "-B", "out", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run(folder, "cmake", "--build", "out")

    for program in ("./hello", "out/hello"):
        assert run(folder, program) == "Hi\nwrite-while-busy\n"
        loaded = run(folder, "ldd", program)
        assert f"{prefix}/lib/liblcdvp_c.so.0" in loaded and "systemc" not in loaded
    exported = run(folder, "nm", "-DP", "--defined-only", prefix / "lib/liblcdvp_c.so").splitlines()
    manual = (prefix / "share/doc/lcdvp/docs/reference/c.md").read_text()
    assert exported and [line for line in exported if f"`{line.split()[0]}(" not in manual] == []


def test_python_example(prefix: Path) -> None:
    printed = run(example(prefix, "python"), sys.executable, "-m", "pytest",
                  PYTHONPATH=prefix / "lib/python3/dist-packages")
    assert "3 passed" in printed


def test_wheel(tmp_path: Path) -> None:
    run(tmp_path, BUILD / "platform/bindings/python/build_wheel", tmp_path)
    (wheel,) = tmp_path.glob("lcdvp-*-py3-none-linux_*.whl")
    run(tmp_path, sys.executable, "-m", "pip", "install", "--no-index", "--target", "site", wheel)
    assert (tmp_path / "site/lcdvp/py.typed").exists()
    printed = run(tmp_path, sys.executable, "-c", """if True:
        import lcdvp
        lcd = lcdvp.Display("hd44780-16x2")
        lcd.cmd(0x38, 0x0C)
        lcd.data("Hello")
        print(lcd.text[0], open("/proc/self/maps").read())""", PYTHONPATH="site")
    assert printed.startswith("Hello ") and f"{tmp_path}/site/lcdvp/liblcdvp_c.so" in printed


@pytest.mark.parametrize("simulator", ["icarus", "verilator"])
def test_verilog_bench(simulator: str, prefix: Path) -> None:
    folder, program = example(prefix, "verilog"), prefix / "bin/lcdvp"
    for cycles in (3, 2):
        if simulator == "icarus":
            run(folder, "iverilog", *flags("iverilog", program), f"-Pbench.E_CYCLES={cycles}",
                "bench.v", "greeter.v")
            command = ["vvp", *flags("vvp", program), "a.out"]
        else:
            run(folder, "verilator", "--binary", "-Wall", *flags("verilator", program),
                *QUICK_VERILATOR, f"-GE_CYCLES={cycles}", "bench.v", "greeter.v")
            command = ["obj_dir/Vbench"]
        passes = cycles == 3
        printed = run(folder, *command, "+lcdvp_json=report.json", status=0 if passes else None)

        (report,) = json.loads((folder / "report.json").read_text())["runs"]
        assert [each["symbol"] for each in report["violations"]] == ([] if passes else ["PWEH"])
        assert ("PASSED" if passes else SHORT_PULSE) in printed
        assert report["snapshots"][0]["text"][0].rstrip() == "Hello from RTL"
        # Each of the 16 words keeps the chip busy for 37 us, and a poll takes 0.7 us.
        assert report["instructions"]["status"] > 15 * 50


def test_cocotb_bench(prefix: Path) -> None:
    folder = example(prefix, "verilog")
    command = [environ["LCDVP_COCOTB_PYTHON"], "cocotb_bench.py"]
    packages = prefix / "lib/python3/dist-packages"
    assert "PASS=1 FAIL=0" in run(folder, *command, PYTHONPATH=packages)
    printed = run(folder, *command, 2, status=1, PYTHONPATH=packages)
    assert SHORT_PULSE in printed and "PASS=0 FAIL=1" in printed


def test_ghdl_needs_a_cache_only_for_an_install_that_has_been_moved(tmp_path: Path) -> None:
    run(tmp_path, "flock", BUILD / "package/lock", "cmake", "--install", BUILD, "--prefix", "pró")
    files = run(tmp_path, "pró/bin/lcdvp", "flags", "ghdl", HOME="", XDG_CACHE_HOME="").split()
    assert {Path(file).parent for file in files} == {tmp_path / "pró/share/lcdvp/vhdl"}
    run(tmp_path, "ghdl", "-a", *files)
    assert "[no-activity]" in run(tmp_path, "ghdl", "--elab-run", "lcdvp_display", status=1)

    program = (tmp_path / "pró").rename(tmp_path / "moved") / "bin/lcdvp"
    assert "set HOME or XDG_CACHE_HOME" in run(
        tmp_path, program, "flags", "ghdl", HOME="", XDG_CACHE_HOME="", status=2)
    files = run(tmp_path, program, "flags", "ghdl", HOME=tmp_path, XDG_CACHE_HOME="").split()
    assert files[0].startswith(f"{tmp_path}/.cache/lcdvp/")
