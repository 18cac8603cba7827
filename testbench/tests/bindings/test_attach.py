"""Runs the tests of lcdvp.cocotb, which need a simulator round them."""

from os import environ
from pathlib import Path

import pytest
from tools import HERE, run


@pytest.mark.parametrize("simulator", ["icarus", "ghdl"])
def test_the_attached_cases_pass(simulator: str, tmp_path: Path) -> None:
    printed = run(tmp_path, environ["LCDVP_COCOTB_PYTHON"], HERE / "attached_cases.py", simulator)
    assert "TESTS=9 PASS=9" in printed, printed


def test_a_vhdl_master_gets_its_port_back_from_ghdl(tmp_path: Path) -> None:
    (tmp_path / "polled.py").write_text("""if True:
        import cocotb, lcdvp.cocotb
        from cocotb_tools.runner import get_runner

        @cocotb.test(timeout_time=1, timeout_unit="ms")
        async def shows_hi(dut):
            lcd = lcdvp.cocotb.attach(dut, "hd44780-16x2")
            await dut.done.rising_edge
            assert lcd.text[0].rstrip() == "Hi" and not lcd.violations

        if __name__ == "__main__":
            runner = get_runner("ghdl")
            runner.build(sources=[r"%s"], hdl_toplevel="poller")
            runner.test(hdl_toplevel="poller", test_module="polled")
        """ % (HERE / "polling.vhd"))
    assert "TESTS=1 PASS=1" in run(tmp_path, environ["LCDVP_COCOTB_PYTHON"], "polled.py")
