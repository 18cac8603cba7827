"""The cocotb tests that test_attach.py runs. The figures are the HD44780U's at 5 V."""

import sys
from typing import Any

import cocotb
from cocotb.triggers import Timer
from cocotb_tools.runner import get_runner
from tools import HERE

import lcdvp.cocotb


async def start_status_read(dut: Any, e: Any, *, lets_go: bool = True) -> None:
    """Sets the address to 44, and then raises E for a read."""
    dut.rs.value, dut.rw.value, e.value, dut.drives.value, dut.sent.value = 0, 0, 0, 1, 0xC4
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
        "e": dut.strobe, "db": dut.sent, "db_oe": dut.drives, "db_in": dut.answer})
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
    lcd.waive("bus-contention")
    await start_status_read(dut, dut.e, lets_go=False)
    await Timer(300, "ns")
    dut.e.value = 0
    await Timer(10, "ns")
    assert [broken.rule for broken in lcd.violations] == ["bus-contention"]
    assert dut.db.value == 0xC4


@cocotb.test(expect_fail=True)
async def an_error_fails_a_test_that_never_checks(dut: Any) -> None:
    lcdvp.cocotb.attach(dut, "hd44780-16x2")
    await start_status_read(dut, dut.e)
    await Timer(100, "ns")
    dut.e.value = 0
    await dut.e.falling_edge  # It ends in the instant of the error.


@cocotb.test(expect_fail=True)
async def a_design_that_does_nothing_fails_its_test(dut: Any) -> None:
    lcdvp.cocotb.attach(dut, "hd44780-16x2")
    await Timer(1, "ms")


async def attach_keypad(dut: Any, **pins: Any) -> lcdvp.Display:
    """Sets IRE of an HD66726 over its serial bus."""
    dut.clock.value, dut.drives.value = 1, 0
    lcd = lcdvp.cocotb.attach(dut, "hd66726-16x5", "serial", pins={
        "scl": dut.clock, "sda": dut.line, "irq_n": dut.wakes, "reset": None, **pins})
    await Timer(1, "us")
    for bit in f"{0x706C:016b}":
        dut.clock.value, dut.line.value = 0, int(bit)
        await Timer(1, "us")
        dut.clock.value = 1
        await Timer(1, "us")
    await Timer(1, "ms")
    assert dut.wakes.value == 1
    return lcd


# Table 24: at 50 kHz, the keys are scanned in 0.64 ms.
@cocotb.test()
async def a_matrix_in_the_design_brings_the_interrupt(dut: Any) -> None:
    await attach_keypad(dut, kst=dut.strobes, kin=dut.keys)
    dut.drives.value = 1
    await Timer(641, "us")
    assert dut.wakes.value == 0


@cocotb.test()
async def a_key_of_the_board_brings_the_interrupt(dut: Any) -> None:
    (await attach_keypad(dut)).press(2, 3)
    await Timer(641, "us")
    assert dut.wakes.value == 0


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
    constant = {"rw": dut.LCD_RESET}
    assert "is no signal" in error_of(lambda: attach(dut, "hd44780-16x2", pins=constant))
    assert "has no KST" in error_of(lambda: attach(dut, "hd44780-16x2", pins={"irq_n": dut.wakes}))
    assert "the design drives" in error_of(lambda: attach(dut, "hd44780-16x2").cmd(0x38))


if __name__ == "__main__":
    runner = get_runner(sys.argv[1])
    source = "open_pins.vhd" if sys.argv[1] == "ghdl" else "open_pins.v"
    runner.build(sources=[HERE / source], hdl_toplevel="open_pins")
    runner.test(hdl_toplevel="open_pins", test_module="attached_cases")
