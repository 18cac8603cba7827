"""The Python package. The figures are the HD44780U's at 5 V and 270 kHz, unless a test says not."""

import copy
import inspect
import json
import resource
import struct
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import pytest
from bus_host import EVERY_BOARD_AND_BUS, Host

import lcdvp


@pytest.fixture
def lcd() -> lcdvp.Display:
    display = lcdvp.Display("hd44780-16x2", bus="68-8")
    display.cmd(0x38, 0x0C)
    return display


def this_line() -> str:
    return f"test_python.py:{inspect.stack()[1].lineno}"


def test_words_are_paced_and_read_back(lcd: lcdvp.Display) -> None:
    lcd.data("Hi", 0x21, b"ab", [0xDF], "ｱ")
    assert lcd.text == ["Hi!abﾟｱ".ljust(16), " " * 16]
    assert lcd.status() == 7 and lcd.state["AC"] == 7
    lcd.cmd(0x85)
    assert lcd.read(2) == [0xDF, 0xB1]
    assert not lcd.violations and not lcd.hints
    lcd.check(strict=True)


def test_faults_last_until_they_are_cleared(lcd: lcdvp.Display) -> None:
    lcd.inject_fault("busy")
    lcd.inject_fault("stuck DB1 1")
    lcd.data("A")
    lcd.sleep(1)
    assert lcd.status() == 0x83
    lcd.clear_faults()
    assert lcd.status() == 0x01 and lcd.text[0].rstrip() == "C"
    with pytest.raises(lcdvp.Error, match="has no line 'sda'"):
        lcd.inject_fault("open SDA")


def test_a_write_into_a_clear_names_its_line_and_is_lost(lcd: lcdvp.Display) -> None:
    lcd.cmd(0x01)
    lcd.paced = False
    lcd.sleep_ms(1.4)  # A clear takes 1.52 ms.
    assert lcd.status() & 0x80
    _, place = [lcd.write_cycle(True, 0x41) for _ in range(2)], this_line()
    lcd.sleep_ms(0.2)
    lcd.data("B")
    (broken,) = lcd.violations
    assert (broken.rule, broken.severity, broken.count) == ("write-while-busy", "error", 2)
    assert broken.where == place and str(broken).startswith(f"{place}: error: ")
    assert lcd.text[0].rstrip() == "B"
    with pytest.raises(AssertionError, match="write-while-busy"):
        lcd.check()


def test_a_waived_violation_is_listed_and_passes(lcd: lcdvp.Display) -> None:
    lcd.waive("write-while-busy")
    lcd.write_cycle(True, 0x41)
    assert [(broken.rule, broken.waived) for broken in lcd.violations] == [
        ("write-while-busy", True)]
    lcd.check()
    assert json.loads(lcd.report("json"))["runs"][0]["passed"]


@pytest.mark.parametrize("board, bus", EVERY_BOARD_AND_BUS)
def test_every_bus_works_by_pins(board: str, bus: str) -> None:
    host, lcd = Host(board, bus), lcdvp.Display(board, bus, pin_time=2e-6)
    for step in host.steps:
        lcd.drive(**step.levels)
        if step.sensed:
            assert lcd.sense(step.sensed) == step.expected
        lcd.sleep_us(step.pause_us)
    lcd.check()
    assert not host.text or lcd.text[0].rstrip() == host.text


@pytest.mark.parametrize("nanoseconds, symbols", [(230, []), (229, ["PWEH"])])
def test_the_pin_time_is_the_width_of_a_pulse(nanoseconds: int, symbols: list[str]) -> None:
    lcd = lcdvp.Display("hd44780-16x2", pin_time=nanoseconds * 1e-9)
    lcd.drive(rs=0, e=0, db=0x38)
    lcd.pin("e").on()
    lcd.pin("LCD_EN").off()
    assert [broken.symbol for broken in lcd.violations] == symbols


def test_the_pin_time_can_be_set_later(lcd: lcdvp.Display) -> None:
    lcd.pin_time, before = 5e-6, lcd.time_ps
    lcd.drive(rs=0)
    assert (lcd.pin_time, lcd.time_ps - before) == (5e-6, 5_000_000)


def test_a_chips_own_i2c_takes_messages_and_edges() -> None:
    lcd = lcdvp.Display("hd66726-16x5", bus="i2c")
    lcd.i2c_write(0x39, b"Hi")
    assert (lcd.bus, lcd.state["AC"]) == ("i2c", 2)

    def move(scl: int, sda: int | None) -> None:
        lcd.drive(scl=scl, sda=sda)
        lcd.sleep_us(5)

    for scl, sda in ((1, 1), (1, 0), (0, 0)):
        move(scl, sda)
    for bit in f"{0x39 << 1:08b}":
        for scl in (0, 1, 0):
            move(scl, int(bit))
    move(0, None)
    assert lcd.sense("sda") == 0
    with pytest.raises(lcdvp.Error, match="no bus i2c; for a backpack"):
        lcdvp.Display("hd44780-16x2", bus="i2c")


@pytest.mark.parametrize("backpack", ["3F", 0x3F])
def test_a_backpack_takes_i2c_messages_at_its_address(backpack: object) -> None:
    lcd = lcdvp.Display("hd44780-16x2", backpack=backpack)
    for rs, nibble in [(0, 3), (0, 3), (0, 3), (0, 2), (0, 0), (0, 1), (1, 4), (1, 1)]:
        lcd.i2c_write(0x3F, [nibble << 4 | strobe | rs for strobe in (0, 4, 0)])
        lcd.sleep_ms(5)
    assert lcd.peek(0x1000, 2) == b"A "
    before = lcd.time_ps
    assert lcd.i2c_read(0x3F) == b"\x11"
    assert lcd.time_ps - before == (1 + 9 + 9 + 1) * 10_000_000
    with pytest.raises(OSError, match="0x27"):
        lcd.i2c_write(0x27, [0])
    with pytest.raises(lcdvp.Error, match="backpack"):
        lcd.cmd(1)


def test_a_pin_that_is_an_input_reads_the_busy_flag(lcd: lcdvp.Display) -> None:
    busy, e = lcd.pin("db7"), lcd.pin("e")
    busy.off()
    busy.init(lcdvp.Pin.IN)
    lcd.drive(rs=0, rw=1)
    e(1)
    assert busy() == 1
    e(0)
    lcd.sleep_us(37)
    e(1)
    assert busy() == 0
    e(0)
    assert not lcd.violations
    busy.init(lcdvp.Pin.OUT)
    e(1)
    e(0)
    assert [broken.rule for broken in lcd.violations] == ["bus-contention"]


def test_the_picture_shows_in_a_notebook_and_follows_the_glass(
    lcd: lcdvp.Display, tmp_path: Path
) -> None:
    blank = lcd.picture(4)
    lcd.data(0xFF)
    picture = lcd.picture(4)
    assert len(picture.pixels) == 3 * picture.width * picture.height
    assert sum(picture.pixels) < sum(blank.pixels)
    assert lcd.snapshot()["dots"]["COM1"].startswith("#####.")
    picture.save(tmp_path / "glass.png")
    assert (tmp_path / "glass.png").read_bytes()[16:24] == struct.pack(
        ">II", picture.width, picture.height)
    assert lcd._repr_png_().startswith(b"\x89PNG") and lcd._repr_png_() == lcd.picture(8).png


def test_a_picture_replaces_a_file_whole_or_not_at_all(lcd: lcdvp.Display, tmp_path: Path) -> None:
    file, link = tmp_path / "glass.png", tmp_path / "link.png"
    file.write_text("earlier")
    file.chmod(0o640)
    link.symlink_to(file)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            lcd.picture().save(link)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert file.read_text() == "earlier"
    lcd.picture().save(link)
    assert file.read_bytes() == lcd.picture().png and file.stat().st_mode & 0o777 == 0o640
    assert sorted(tmp_path.iterdir()) == [file, link]


def test_reports_leave_the_display_as_it_was(lcd: lcdvp.Display) -> None:
    lcd.data("Hi")
    lcd.write_cycle(True, 0x21)
    before = lcd.save()
    assert "|Hi  " in lcd.report() and "FAILED" in lcd.report()
    assert ElementTree.fromstring(lcd.report("junit")).find(".//failure") is not None
    assert lcd.save() == before


def test_text_behind_a_display_that_is_off_gets_a_hint() -> None:
    lcd = lcdvp.Display("hd44780-16x2")
    lcd.cmd(0x38)
    lcd.data("Hello")
    assert [hint.hint for hint in lcd.hints] == ["display-off"]


def test_a_saved_state_goes_on_in_another_display(lcd: lcdvp.Display) -> None:
    lcd.data("He")
    lcd.sleep(2)
    other = lcdvp.Display("hd44780-16x2")
    other.load(lcd.save())
    assert other.time_ps == lcd.time_ps
    other.data("y")
    assert (lcd.text[0].rstrip(), other.text[0].rstrip()) == ("He", "Hey")
    with pytest.raises(TypeError, match="save"):
        copy.copy(lcd)


def test_a_board_file_and_settings_are_read(tmp_path: Path) -> None:
    (tmp_path / "my board.toml").write_text('size = "12x2"\n')
    lcd = lcdvp.Display(tmp_path / "my board.toml", fosc="135kHz")
    lcd.cmd(0x38, 0x0C)
    assert lcd.text == [" " * 12] * 2
    assert 74e6 <= lcd.time_ps < 90e6  # An instruction takes 37 us at twice this clock.


def test_the_surroundings_can_be_changed(lcd: lcdvp.Display) -> None:
    lcd.adjust(vcc=6, backlight=False)  # VCC may be 5.5 V at most.
    lcd.sleep(1)
    assert ("supply-range", "VCC") in [(broken.rule, broken.symbol) for broken in lcd.violations]
    assert lcd.snapshot()["backlight"] is False


def test_keys_reach_the_scan_registers() -> None:
    lcd = lcdvp.Display("hd66726-16x5")
    lcd.press(1, 4)
    lcd.sleep_ms(10)
    assert lcd.read(4, rs=False) == [0, 0x10, 0, 0]
    lcd.release(1, 4)
    lcd.sleep_ms(10)
    assert lcd.read(4, rs=False) == [0, 0, 0, 0]


MISTAKES: list[tuple[Callable[[lcdvp.Display], object], str]] = [
    (lambda lcd: lcdvp.Display("hd44780-16x3"), "unknown board 'hd44780-16x3'"),
    (lambda lcd: lcdvp.Display("hd44780-16x2", bus="serial"), "serial"),
    (lambda lcd: lcdvp.Display("hd44780-16x2", vc=3), "unknown setting 'vc'"),
    (lambda lcd: lcdvp.Display("hd44780-16x2", corner="all"), "unknown corner"),
    (lambda lcd: lcdvp.Display("hd44780-16x2", pin_time=0), "pin_time"),
    (lambda lcd: lcdvp.Display("hd44780-16x2", backpack="50"), "backpack: .*50"),
    (lambda lcd: lcdvp.Display("hd44780-16x2", backpack_pins="rs=P0"), "backpack_pins"),
    (lambda lcd: lcd.i2c_write(0x27, [0]), "I2C"),
    (lambda lcd: lcd.i2c_write(0x80, [0]), "does not fit"),
    (lambda lcd: lcd.i2c_read(0x27, rate=0), "rate"),
    (lambda lcd: lcd.spi([0]), "bus is 68-8"),
    (lambda lcd: lcd.peek(0), "RAM"),
    (lambda lcd: lcd.inject_fault("cut COM99"), "no wire"),
    (lambda lcd: lcd.cmd(0x10001), "0x10001 does not fit the 8 bits"),
    (lambda lcd: lcd.data(-1), "does not fit"),
    (lambda lcd: lcd.data("a€"), "€"),
    (lambda lcd: lcd.data("a\0b"), "NUL"),
    (lambda lcd: lcd.write_cycle(True, 0x100), "0x100 does not fit the 8 bits of the bus"),
    (lambda lcd: lcd.drive(e=2), "does not fit"),
    (lambda lcd: lcd.drive(scl=1), "no pin 'scl' on the bus 68-8; its pins are"),
    (lambda lcd: lcd.pin("db"), "whole bus"),
    (lambda lcd: lcd.pin("db8"), "no pin 'db8'"),
    (lambda lcd: lcd.sleep(-1), "zero or more"),
    (lambda lcd: lcd.sleep(1e8), "79 days"),
    (lambda lcd: lcd.select(2), "must be 1"),
    (lambda lcd: lcd.press(0, 0), "scans no keys"),
    (lambda lcd: lcd.adjust(volume=3), "unknown quantity 'volume'"),
    (lambda lcd: lcd.picture(1000), "scale"),
    (lambda lcd: lcd.waive("no-rule"), "unknown rule"),
    (lambda lcd: lcd.load(b"junk"), "state"),
]


@pytest.mark.parametrize("mistake, message", MISTAKES)
def test_a_bad_call_names_its_cause_and_changes_nothing(
    lcd: lcdvp.Display, mistake: Callable[[lcdvp.Display], object], message: str
) -> None:
    with pytest.raises(lcdvp.Error, match=message):
        mistake(lcd)
    lcd.data("Hi")
    assert lcd.text[0].rstrip() == "Hi" and not lcd.violations
