"""The cocotb tests that test_attach.py runs. The figures are the HD44780U's at 5 V."""

from typing import Any

import cocotb
from cocotb.triggers import Timer
from cocotb_tools.runner import get_runner
from tools import HERE

import lcdvp.cocotb


async def start_status_read(dut: Any, e: Any, *, lets_go: bool = True) -> None:
    """Sets the address to 44, and then raises E for a read."""
    dut.rs.value, dut.rw.value, e.value, dut.drives.value, dut.out.value = 0, 0, 0, 1, 0xC4
    for level in (1, 0):
        await Timer(300, "ns")
        e.value = level
    await Timer(100, "ns")
    dut.rw.value, dut.drives.value = 1, not lets_go
    await Timer(100, "us")
    e.value = 1


async def check_read_delays(dut: Any, e: Any, data: Any) -> None:
    await start_status_read(dut, e)
    await Timer(159, "ns")
    assert data.value == "X" * 8
    await Timer(2, "ns")
    assert data.value == 0x44
    await Timer(139, "ns")
    e.value = 0
    await Timer(4, "ns")
    assert data.value == 0x44
    await Timer(2, "ns")
    assert data.value == "Z" * 8


@cocotb.test()
async def a_tristate_bus_has_the_read_delays(dut: Any) -> None:
    lcd = lcdvp.cocotb.attach(dut, "hd44780-16x2")
    await check_read_delays(dut, dut.e, dut.db)
    assert not lcd.violations and lcd.state["AC"] == 0x44


@cocotb.test()
async def split_ports_and_other_names_can_be_given(dut: Any) -> None:
    lcd = lcdvp.cocotb.attach(dut, "hd44780-16x2", pins={
        "e": dut.strobe, "db": dut.out, "db_oe": dut.drives, "db_in": dut.answer})
    await check_read_delays(dut, dut.strobe, dut.answer)
    assert not lcd.violations


@cocotb.test()
async def a_test_may_end_in_a_read(dut: Any) -> None:
    dut.reset.value = 0  # This is the design's own, and must not hold the chip in reset.
    lcd = lcdvp.cocotb.attach(dut, "hd66712-16x2")
    await start_status_read(dut, dut.e)
    await Timer(300, "ns")
    assert dut.db.value == 0x44 and not lcd.violations


@cocotb.test()
async def a_master_that_keeps_driving_is_found(dut: Any) -> None:
    dut.e.value = 0
    lcd = lcdvp.cocotb.attach(dut, "hd44780-16x2")
    await start_status_read(dut, dut.e, lets_go=False)
    await Timer(300, "ns")
    dut.e.value = 0
    await Timer(10, "ns")
    assert [broken.rule for broken in lcd.violations] == ["bus-contention"]
    assert dut.db.value == 0xC4


@cocotb.test()
async def mistakes_are_named(dut: Any) -> None:
    def error_of(action: Any) -> str:
        try:
            action()
        except lcdvp.Error as error:
            return str(error)
        return ""

    attach = lcdvp.cocotb.attach
    assert "db has 8 bits" in error_of(lambda: attach(dut, "hd44780-16x2", bus="68-4"))
    assert "no signal for scl" in error_of(lambda: attach(dut, "hd66712-16x2", bus="serial"))
    assert "no pin 'f'" in error_of(lambda: attach(dut, "hd44780-16x2", pins={"f": dut.e}))
    assert "no backpack" in error_of(lambda: attach(dut, "hd44780-16x2", backpack=27))
    assert "the design drives" in error_of(lambda: attach(dut, "hd44780-16x2").cmd(0x38))


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=[HERE / "open_pins.v"], hdl_toplevel="open_pins")
    runner.test(hdl_toplevel="open_pins", test_module="attached_cases")
