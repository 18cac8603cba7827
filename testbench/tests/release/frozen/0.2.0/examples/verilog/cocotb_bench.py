"""Puts the greeter on a display with cocotb: python cocotb_bench.py [E_CYCLES]"""

import sys
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import RisingEdge
from cocotb_tools.runner import get_results, get_runner

import lcdvp.cocotb


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def the_greeting_is_shown(dut: Any) -> None:
    lcd = lcdvp.cocotb.attach(dut, "hd44780-16x2")
    Clock(dut.clk, 100, "ns").start(start_high=False)
    await RisingEdge(dut.done)
    lcd.check()
    assert lcd.text[0].rstrip() == "Hello from RTL"


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(
        sources=[Path(__file__).with_name("greeter.v")],
        hdl_toplevel="greeter",
        parameters={"E_CYCLES": sys.argv[1]} if sys.argv[1:] else {},
        always=True,
    )
    tests, failures = get_results(runner.test(hdl_toplevel="greeter", test_module="cocotb_bench"))
    sys.exit(1 if failures or not tests else 0)
