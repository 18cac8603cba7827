"""The scoreboard and the other pins in Python, and so in the C interface under it."""

import json
import math

import pytest

import lcdvp


def rules_of(lcd: lcdvp.Display) -> list[str]:
    return [each["rule"] for each in json.loads(lcd.report("json"))["runs"][0]["violations"]]


def lit_hd66751s() -> lcdvp.Display:
    lcd = lcdvp.Display("hd66751-128x128")
    lcd.reset()
    lcd.reg(0x03, 0x0204)
    lcd.reg(0x04, 0x20)
    lcd.reg(0x12, 0b11100100, [0] * 2047)
    lcd.sleep_ms(10)
    lcd.reg(0x07, 1)
    return lcd


def test_a_silent_master_fails_a_strict_check_and_the_report_but_may_go_on() -> None:
    lcd = lcdvp.Display("hd44780-16x2")
    lcd.drive(rs=0, db=0)
    lcd.drive(rs=1)
    lcd.check()
    with pytest.raises(AssertionError, match=r"moved are RS, and E was only ever Z or X \[no-act"):
        lcd.check(strict=True)
    assert rules_of(lcd) == ["no-activity"] and lcd.count("no-activity") == 1

    lcd.cmd(0x38)
    lcd.check(strict=True)
    lcd.data("Hi")
    with pytest.raises(AssertionError, match=r"\[nothing-shown\]"):
        lcd.check(strict=True)
    assert rules_of(lcd) == ["nothing-shown"]

    lcd.cmd(0x0C)
    lcd.check(strict=True)
    assert rules_of(lcd) == [] and not lcd.violations


def test_any_way_to_the_chip_is_activity_and_a_wrong_address_is_none() -> None:
    half_word = lcdvp.Display("hd66751-128x128", "80-8")
    half_word.write_cycle(False, 0)
    serial = lcdvp.Display("hd66726-16x5", "serial")
    serial.spi([0x70, 0x00])
    loaded = lcdvp.Display("hd66751-128x128")
    loaded.load(lit_hd66751s().save())
    assert [each.count("no-activity") for each in (half_word, serial, loaded)] == [0, 0, 0]

    astray = lcdvp.Display("hd44780-16x2", backpack=0x27)
    with pytest.raises(OSError):
        astray.i2c_write(0x3F, [0])
    with pytest.raises(AssertionError, match="nothing answered I2C address 3F"):
        astray.check(strict=True)


def test_a_grey_is_the_share_of_frames_that_light_its_dot() -> None:
    lcd = lit_hd66751s()

    def greys() -> list[float]:
        return [lcd.grey("COM1", f"SEG{seg}") for seg in range(1, 5)]

    assert greys() == [0, 1 / 3, 2 / 3, 1]
    lcd.reg(0x07, 0b101)  # GS
    assert greys() == [0, 1 / 2, 2 / 3, 1]
    lcd.inject_fault("cut SEG4")
    assert greys() == [0, 1 / 2, 2 / 3, 0] and math.isnan(lcd.volts("SEG4"))
    lcd.reg(0x07, 0)
    assert greys() == [0] * 4
    with pytest.raises(lcdvp.Error, match="between a COM and a SEG"):
        lcd.grey("SEG1", "COM1")


def test_the_supplies_can_be_read_and_changed() -> None:
    lcd = lit_hd66751s()
    lcd.sleep_ms(50)
    before = lcd.volts("VLOUT")
    lcd.adjust(vci=2.5)
    lcd.sleep_ms(50)
    # Six times boost, less the same drop at the same load.
    assert before - lcd.volts("VLOUT") == pytest.approx(6 * 0.2, abs=0.03)
    lcd.adjust(vlcd=12)
    assert (lcd.volts("VCC"), lcd.volts("VLCD")) == (2.7, 12)
    rails = [lcd.volts(f"V{number}") for number in range(1, 6)] + [0]
    assert rails == sorted(rails, reverse=True) and lcd.volts("COM9") in rails
    with pytest.raises(lcdvp.Error, match="no Vci pin"):
        lcdvp.Display("hd44780-16x2").adjust(vci=3)


def test_listeners_hear_every_word_and_occurrence_and_may_use_the_display() -> None:
    lcd = lcdvp.Display("hd44780-16x2")
    words: list[tuple[lcdvp.Word, int]] = []
    heard: list[lcdvp.Violation] = []
    lcd.on_word(lambda word: words.append((word, lcd.state["AC"])))
    lcd.on_violation(heard.append)
    lcd.cmd(0x38, 0xC5)
    lcd.paced = False
    lcd.data("ab")

    assert [(word.instruction, word.value, word.lost) for word, _ in words] == [
        ("function set", 0x38, False), ("set DDRAM address", 0xC5, False),
        ("RAM write", 0x61, True), ("RAM write", 0x62, True)]
    assert words[0][0].fields == {"DL": 1, "N": 1, "F": 0} and words[1][1] == 0x45
    assert [(each.rule, each.count) for each in heard] == [("write-while-busy", n) for n in (1, 2)]
    assert lcd.count("write-while-busy") == 2 and lcd.count("bus-timing:tAS") == 0
    with pytest.raises(lcdvp.Error, match="unknown rule 'busy'"):
        lcd.count("busy")

    lcd.on_word(lambda word: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        lcd.status()


def test_key_inputs_answer_the_strobes_and_rs_widens_the_standby_scan() -> None:
    lcd = lcdvp.Display("hd66726-16x5", "serial", pin_time=10e-6)
    lcd.cmd(0x6C, 0x75)  # IRE, and PORT2 and PORT0
    assert (lcd.sense("irq_n"), lcd.sense("ports")) == (1, 0b101)
    for _ in range(64):  # Table 24: two scans of 0.64 ms
        lcd.drive(kin=0xFF if lcd.sense("kst") != 0b1011 else 0xFE)
    assert lcd.sense("irq_n") == 0 and lcd.read(4, rs=False) == [0, 0, 1, 0]

    lcd.cmd(0x09)  # STB
    for level, strobes in ((1, 0b0000), (0, 0b1110)):
        lcd.drive(rs=level)
        assert lcd.sense("kst") == strobes
    with pytest.raises(lcdvp.Error, match="no pins for extension drivers"):
        lcd.sense("cl1")


def test_a_clock_on_osc1_sets_the_frame_rate_until_it_stops() -> None:
    lcd = lcdvp.Display("hd44780-16x2", pin_time=2.5e-6)
    lcd.cmd(0x38, 0x0C)
    for edge in range(8):
        lcd.drive(osc1=edge % 2)
    # Figure 22: 16 lines of 200 clocks, at 200 kHz.
    assert lcd.snapshot()["frame_hz"] == 62.5 and rules_of(lcd) == []
    lcd.sleep_ms(1.1)
    assert lcd.snapshot()["frame_hz"] < 0.001 and rules_of(lcd) == ["dc-bias"]


def test_the_page_needs_a_history_and_changes_no_result() -> None:
    plain, kept = lcdvp.Display("hd44780-16x2"), lcdvp.Display("hd44780-16x2", history=True)
    for lcd in (plain, kept):
        lcd.cmd(0x38, 0x0C)
        for text in ("one", "two"):
            lcd.cmd(0x80)
            lcd.data(text)
            lcd.sleep_ms(30)
    with pytest.raises(lcdvp.Error, match="history"):
        plain.report("html")
    assert all(f'"{text:16}"' in kept.report("html") for text in ("one", "two"))
    assert kept.report("json") == plain.report("json")
