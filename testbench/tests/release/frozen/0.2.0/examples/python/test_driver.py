"""Tests the driver on a display's pins: python3 -m pytest"""

import pytest
from driver import Lcd

import lcdvp


@pytest.mark.parametrize("corner", ["slow", "typ", "fast"])
def test_the_driver_shows_text(corner: str) -> None:
    lcd = lcdvp.Display("hd44780-16x2", bus="68-4", corner=corner)
    data = [lcd.pin(f"db{line}") for line in (4, 5, 6, 7)]

    Lcd(lcd.pin("rs"), lcd.pin("e"), data, time=lcd).show("Hello")

    lcd.check(strict=True)
    assert lcd.text[0].rstrip() == "Hello"
