"""The Python examples ask for no report, so each of their checks writes one, named by corner."""

import json
from pathlib import Path

import lcdvp

plain_check = lcdvp.Display.check


def reporting_check(lcd: lcdvp.Display, *, strict: bool = False) -> None:
    report = lcd.report("json")
    Path(json.loads(report)["runs"][0]["corner"] + ".json").write_text(report, encoding="utf-8")
    plain_check(lcd, strict=strict)


lcdvp.Display.check = reporting_check
