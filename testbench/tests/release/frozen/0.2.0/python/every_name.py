"""Uses every name in reference.md: python3 -m pytest every_name.py"""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import lcdvp
from lcdvp import Display, Hint, Picture, Pin, Violation


def started(board="hd44780-16x2", **settings):
    lcd = Display(board, **settings)
    lcd.cmd(0x38, 0x0C)
    return lcd


def rows(lcd):
    return [row.rstrip() for row in lcd.text]


def test_a_display_takes_a_board_and_settings(tmp_path):
    lcd = lcdvp.Display("hd44780-16x2", "68-4", vcc="3.3V", v0="-1.2V", corner="fast", head_start=0)
    assert (lcd.board, lcd.bus) == ("hd44780-16x2", "68-4")
    (tmp_path / "mine.toml").write_text('size = "12x2"\n')
    assert Display(tmp_path / "mine.toml", bus=None).text == [" " * 12] * 2
    with pytest.raises(lcdvp.Error):
        Display("hd44780-16x2", bus="serial")
    assert issubclass(lcdvp.Error, ValueError)


def test_time_passes_only_in_calls():
    lcd = Display("hd44780-16x2", pin_time=2e-6)
    assert lcd.time_ps == 0
    lcd.sleep(1)
    lcd.sleep_ms(2)
    lcd.sleep_us(3)
    lcd.drive(e=0)
    assert lcd.time_ps == 1_002_005_000_000


def test_words_are_written_and_read():
    lcd = started()
    lcd.data("¥", 0x41, b"BC", [0x44, 0x00])
    assert rows(lcd) == ["¥ABCD\uE000", ""]
    assert lcd.status() == 6 and lcd.state["AC"] == 6
    lcd.reg(0xC0, "two", 0x21)
    lcd.cmd(0xC0)
    assert lcd.read() == [ord("t")] and lcd.read(count=2, rs=True) == list(b"wo")
    assert lcd.read(rs=False) == [0x43]
    assert lcd.paced
    lcd.paced = False
    lcd.cmd(0x01)
    assert lcd.status() & 0x80


def test_cycles_are_nibbles_on_a_narrow_bus():
    lcd = Display("hd44780-16x2", bus="68-4")
    lcd.write_cycle(False, 0x2)
    lcd.sleep_us(100)
    lcd.write_cycle(rs=False, data=0x9)
    lcd.write_cycle(False, 0x2)
    lcd.sleep_us(100)
    assert [lcd.read_cycle(False), lcd.read_cycle(rs=False)] == [1, 2]


def test_two_chips_are_chosen():
    lcd = Display("hd44780-40x4")
    lcd.select("all")
    lcd.cmd(0x38, 0x0C)
    for chip in (1, 2):
        lcd.select(chip)
        lcd.data(f"chip {chip}")
    assert rows(lcd) == ["chip 1", "", "chip 2", ""]


def test_pins_are_driven_and_sensed():
    lcd = started()
    lcd.sleep_us(100)
    lcd.drive(rs=1, e=0, db=0x41)
    e, rw, line = lcd.pin("e"), lcd.pin("rw"), lcd.pin("db0")
    assert isinstance(e, Pin)
    e.on()
    e.off()
    lcd.sleep_us(100)
    lcd.drive(rs=0, db=None)
    rw.value(1)
    line.init(Pin.IN)
    e.value(1)
    assert lcd.sense("db") == 1 and lcd.sense("db7") == 0 and line.value() == 1
    e.value(0)
    rw.off()
    line.init(Pin.OUT)
    line.value(0)
    assert lcd.sense("db0") == 0
    assert rows(lcd) == ["A", ""]
    lcd.check(strict=True)


def test_keys_are_read_after_a_reset():
    lcd = Display("hd66726-16x5")
    for name in ("cs", "scl", "reset"):
        lcd.pin(name)
    lcd.reset()
    assert lcd.time_ps > 20 * 10**9  # The chip initialises for 1000 clocks of 50 kHz.
    lcd.press(kst=1, kin=4)
    lcd.sleep_ms(10)
    assert lcd.read(4, rs=False) == [0, 0x10, 0, 0]
    lcd.release(kst=1, kin=4)
    lcd.sleep_ms(10)
    assert lcd.read(4, rs=False) == [0, 0, 0, 0]


def test_the_glass_follows_its_surroundings(tmp_path):
    lcd = started()
    lcd.cmd(0x0E)
    lcd.adjust(vcc=4.5, v0=0.25, temperature=30)
    lcd.sleep(1)
    seen = lcd.snapshot()
    assert seen["cursor"] == {"row": 1, "column": 1} and "#####" in seen["dots"]["COM8"]
    assert seen["volts"]["vlcd"] == pytest.approx(4.25)

    picture = lcd.picture(scale=2)
    assert isinstance(picture, Picture) and lcd.picture().width > picture.width
    assert len(picture.pixels) == 3 * picture.width * picture.height
    picture.save(tmp_path / "glass.png")
    assert (tmp_path / "glass.png").read_bytes() == picture.png
    assert picture.png.startswith(b"\x89PNG") and lcd._repr_png_().startswith(b"\x89PNG")
    lcd.adjust(backlight=False)
    assert lcd.picture(2).pixels[1] < picture.pixels[1]
    started("hd66712-16x2").adjust(contrast=11000)


def test_a_fault_lasts_until_it_is_cleared():
    lcd = started()
    lcd.inject_fault("busy")
    assert lcd.status() == 0x80
    lcd.clear_faults()
    assert lcd.status() == 0


def test_a_state_brings_its_time():
    lcd, twin = started(), Display("hd44780-16x2")
    lcd.data("Hi")
    saved = lcd.save()
    twin.load(saved)
    assert isinstance(saved, bytes) and twin.time_ps == lcd.time_ps and rows(twin) == ["Hi", ""]


def test_the_verdict_names_the_rule_and_the_line():
    lcd = Display("hd44780-16x2")
    lcd.cmd(0x38)
    lcd.data("Hello")
    lcd.check()
    lcd.paced = False
    lcd.data("!?")  # too soon
    lines = Path(__file__).read_text().splitlines()
    line = next(number for number, text in enumerate(lines, 1) if text.endswith("too soon"))

    broken = lcd.violations[0]
    assert isinstance(broken, Violation)
    assert (broken.rule, broken.severity, broken.symbol) == ("write-while-busy", "error", "")
    assert broken.where.endswith(f"every_name.py:{line}") and "Table 6" in broken.source
    assert broken.count == 2 and not broken.waived and 0 < broken.time_ps < lcd.time_ps
    for part in (broken.message, broken.requirement, broken.advice):
        assert part and part in broken.text
    with pytest.raises(AssertionError, match="write-while-busy"):
        lcd.check(strict=False)

    lcd.sleep(1)
    cause = lcd.hints[0]
    assert isinstance(cause, Hint) and cause.hint == "display-off"
    assert cause.message and cause.advice and isinstance(cause.where, str)
    assert "[write-while-busy]" in lcd.report() and lcd.report(format="text") == lcd.report()
    assert json.loads(lcd.report("json"))["runs"][0]["passed"] is False
    assert ElementTree.fromstring(lcd.report("junit")).find(".//failure") is not None


def test_a_waiver_accepts_later_violations():
    lcd = started()
    lcd.waive("write-while-busy@..1ms")
    lcd.paced = False
    lcd.data("A")
    assert lcd.violations[0].waived
    lcd.check()
