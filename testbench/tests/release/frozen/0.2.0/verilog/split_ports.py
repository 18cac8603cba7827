"""Attaches a display to a design with no tristate port: python split_ports.py lcd_master.v"""

import sys

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import RisingEdge, Timer
from cocotb_tools.runner import get_results, get_runner

import lcdvp.cocotb


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def pins_name_the_signals(dut):
    dut.reset.value = 1
    Clock(dut.clk, 100, "ns").start(start_high=False)
    await Timer(200, "ns")
    pins = {"db": dut.db_out, "db_in": dut.db_in, "db_oe": dut.db_oe, "reset": None}
    lcd = lcdvp.cocotb.attach(dut, "hd66712-16x2", "68-8", pins=pins, corner="fast")
    dut.reset.value = 0
    await RisingEdge(dut.done)
    lcd.check(strict=True)
    assert lcd.text[0].rstrip() == "Hello from RTL"


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=[sys.argv[1]], hdl_toplevel="lcd_master", always=True)
    tests, failures = get_results(runner.test(hdl_toplevel="lcd_master", test_module="split_ports"))
    sys.exit(1 if failures or not tests else 0)
