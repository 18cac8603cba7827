"""The same seeded traffic gives the same results through SystemC, a device, C and Python."""

import contextlib
import json
import random
from pathlib import Path
from typing import Any

import pytest
from bus_host import EVERY_BOARD_AND_BUS, START_UP
from tools import BUILD, CC, HERE, PROGRAM, run

import lcdvp

LINES_PER_RUN = 400
BOARDS = ("hd44780-20x4", "hd44780-40x4", "hd66712-16x2", "hd66704-16x2", "hd66726-16x5",
          "hd66730-6x2", "hd66731-10x4", "hd66751-128x128")
CASES = [case for case in EVERY_BOARD_AND_BUS if case[0] in BOARDS]

CPP_PLAYER = BUILD / "testbench/cpp_player"
# Each has the pins of RS, E, the backlight and the data, its address, and the register to write.
BACKPACKS = {
    "pcf8574": (0, 2, 3, (4, 5, 6, 7), 0x27, []),
    "mcp23008": (1, 2, 7, (3, 4, 5, 6), 0x20, [9]),
    "74hc595": (1, 2, 7, (6, 5, 4, 3), 0, []),
}


def written(rs: int, words: list[int]) -> tuple[str, str]:
    name = "data" if rs else "cmd"
    return f"{name} {' '.join(f'{word:X}' for word in words)}", f"lcd.{name}({words})"


def random_line(chance: random.Random, board: str) -> tuple[str, str]:
    """Returns one step, as a line of a bus script and as a line of Python."""
    kind, rs, count = chance.randrange(20), chance.randrange(2), chance.randint(1, 3)
    if kind < 2:
        micros = chance.choice([1, 30, 2000, 50_000]) * count
        return f"wait {micros}us", f"lcd.sleep_us({micros})"
    if kind < 4:
        paced = chance.random() < 0.7
        return f"pace {'auto' if paced else 'off'}", f"lcd.paced = {paced}"
    if kind < 8 and not board.startswith("hd66704"):
        return f"{'read' if rs else 'status'} {count}", f"lcd.read({count}, rs={rs})"
    if kind == 8 and board == "hd44780-40x4":
        return f"select {rs + 1}", f"lcd.select({rs + 1})"
    if kind == 8 and board.startswith("hd66726"):
        return f"press {count} {rs}", f"lcd.press({count}, {rs})"
    # Small words are the numbers of registers.
    limit = 0x14 if not rs and chance.randrange(2) else 0x10000 if "751" in board else 0x100
    return written(rs, [chance.randrange(limit) for _ in range(count)])


def traffic(board: str, bus: str, seed: int) -> list[tuple[str, str]]:
    chance = random.Random(f"{board} {bus} {seed}")
    start_up = [word.split(":") for word in START_UP[board[:7]].split()]
    # Function set, 28, takes DL = 1 on the wider buses.
    lit = [written(int(rs), [int(word, 16) | (0x10 if word == "28" and bus != "68-4" else 0)])
           for rs, word in start_up]
    start = lit if board.startswith("hd44780") else [("reset", "lcd.reset()"), *lit]
    lines = [random_line(chance, board) for _ in range(LINES_PER_RUN)]
    again = [("pace auto", "lcd.paced = True"), *start] if seed else []
    if not board.startswith("hd66704"):
        again.append(("read 4", "lcd.read(4)"))
    return [*start, *lines, *again, ("wait 50000us", "lcd.sleep_ms(50)")]


@pytest.fixture(scope="module")
def player(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("player")
    run(folder, CC, "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", HERE / "player.c",
        f"-I{HERE.parents[2]}/platform/include", f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib",
        "-llcdvp_c", "-o", "player")
    return folder / "player"


def run_in(report: str) -> dict[str, Any]:
    # A script names its file, where no line is to blame.
    (only,) = json.loads(report.replace('"where": "test.lcd"', '"where": ""'))["runs"]
    # A script, like a plain device, need not show anything.
    only["violations"] = [each for each in only["violations"] if each["rule"] != "nothing-shown"]
    return dict(only)


def compared(report: str, folder: Path) -> dict[str, Any]:
    """Returns what every door tells. The door has written its picture into the folder."""
    only = run_in(report)
    last = only["snapshots"][-1]
    picture = (folder / "glass.png").read_bytes()
    (folder / "glass.png").unlink()
    told = ("rule", "count", "message", "advice", "where", "time_ns")
    return {
        "reads": only["reads"],
        "violations": [{name: each[name] for name in told} for each in only["violations"]],
        "hints": sorted((each["hint"], each["message"]) for each in only["hints"]),
        "lit": {com: row for com, row in last["dots"].items() if "#" in row},
        "picture": picture,
        **{name: last[name] for name in ("time_ns", "text", "state")},
    }


def whole_run(report: str) -> dict[str, Any]:
    only = run_in(report)
    for each in only["violations"]:
        del each["change_at"]  # Only a script knows the lines of its waits.
    return {name: value for name, value in only.items() if name != "snapshots"}


def wire_faults(chance: random.Random) -> str:
    a, b, c, d = chance.sample(range(1, 13), 4)
    return f"cut:COM{chance.randint(1, 4)},swap:SEG{a}:SEG{b},short:SEG{c}:SEG{d}"


def in_cpp(folder: Path, door: str, arguments: list[str]) -> str:
    return run(folder, CPP_PLAYER, door, *arguments, SYSTEMC_DISABLE_COPYRIGHT_MESSAGE="1")


def in_python(python: tuple[str, ...], folder: Path, board: str, settings: dict[str, str]) -> str:
    lcd = lcdvp.Display(board, **settings)
    answers: list[int] = []

    def message(period_ns: int, address_byte: int, data: list[int]) -> None:
        answer = [0xEE]
        with contextlib.suppress(OSError):
            if address_byte % 2:
                answer = list(lcd.i2c_read(address_byte // 2, len(data), rate=1e9 / period_ns))
            else:
                lcd.i2c_write(address_byte // 2, data, rate=1e9 / period_ns)
                answer = data
        answers.extend(answer)

    # Under the script's name, Python's violations must name the same lines.
    message.__code__ = message.__code__.replace(co_filename=lcdvp.__file__)
    exec(compile("\n".join(python), "test.lcd", "exec"),
         {"lcd": lcd, "message": message, "answers": answers})
    (folder / "glass.png").write_bytes(lcd.picture(8).png)
    (folder / "answers").write_text("".join(f"{each} " for each in answers))
    return lcd.report("json")


@pytest.mark.parametrize("board, bus", CASES)
def test_every_door_agrees_on_words(board: str, bus: str, player: Path, tmp_path: Path) -> None:
    results = []
    for seed, corner in enumerate(["slow", "typ", "fast"]):
        script, python = zip(*traffic(board, bus, seed))
        (tmp_path / "test.lcd").write_text("\n".join(script) + "\n")
        settings = {"bus": bus, "head_start": "100ms"}
        if seed:
            settings["faults"] = wire_faults(random.Random(f"{board} {bus} {seed}"))
        if board.startswith("hd66726"):
            settings["key_bounce"] = "3ms"
        texts = [f"{key}={value}" for key, value in settings.items()]

        played = run(tmp_path, "sh", "-c", '"$@"; test $? -le 1', "sh", PROGRAM, "play",
                     "test.lcd", "--json", "-", "--png", "glass.png", "--board", board,
                     "--corner", corner, *(f"--set={text}" for text in texts))
        sockets = compared(played, tmp_path)
        arguments = ["test.lcd", board, f"corner={corner}", *texts]
        assert compared(in_cpp(tmp_path, "device", arguments), tmp_path) == sockets
        for door in (lambda: run(tmp_path, player, *arguments),
                     lambda: in_python(python, tmp_path, board, dict(settings, corner=corner))):
            report = door()
            assert compared(report, tmp_path) == sockets
            assert whole_run(report) == whole_run(played)
        results.append(sockets)

    # The traffic must have given something to compare.
    assert any(each["violations"] for each in results)
    assert any(each["lit"] for each in results)
    assert board.startswith("hd66704") or any(len(set(each["reads"])) > 2 for each in results)


def backpack_traffic(backpack: str, chance: random.Random) -> list[tuple[str, str]]:
    """A driver that starts well, and then now and again hurries, races, slips or reads."""
    rs_pin, e_pin, light, data_pins, address, register = BACKPACKS[backpack]

    def message(data: list[int], to: int = address * 2, period: int = 10_000) -> tuple[str, str]:
        digits = " ".join(f"{each:X}" for each in data)
        if backpack == "74hc595":
            return (f"spi {period} {digits}",
                    f"answers += lcd.spi({data}, rate=1e9 / {period})")
        return f"i2c {period} {to:X} {digits}", f"message({period}, {to}, {data})"

    def nibble(rs: int, value: int, strobes: tuple[int, ...] = (0, 1, 0)) -> list[tuple[str, str]]:
        port = rs << rs_pin | 1 << light
        port |= sum((value >> line & 1) << pin for line, pin in enumerate(data_pins))
        return [message([*register, port | high << e_pin]) for high in strobes]

    def word(rs: int, value: int) -> list[tuple[str, str]]:
        return nibble(rs, value >> 4) + nibble(rs, value)

    pause = ("wait 5000us", "lcd.sleep_ms(5)")
    lines = [message([0, 0])] if register else []
    for value in (3, 3, 3, 2):
        lines += [*nibble(0, value), pause]
    lines += word(0, 0x28) + word(0, 0x0C) + word(1, ord("H")) + word(1, ord("B"))
    for _ in range(60):
        kind = chance.randrange(24)
        if kind == 0:
            lines += word(0, 0x02) + word(1, 0x21)
        elif kind == 1:
            lines += word(0, 0x06) + nibble(1, 4, (1, 0)) + nibble(1, 1, (1,)) + nibble(1, 2, (0,))
        elif kind == 2:
            lines += nibble(chance.randrange(2), 4)
        elif kind == 3:
            lines.append(message([0, 0], to=address * 2 + 1, period=chance.choice([500, 2500])))
        elif kind == 4:
            lines.append(message([0], to=0x50 * 2))
        elif kind == 5:
            fault = f"cut SEG{chance.randint(1, 40)}"
            lines.append((f"fault {fault}", f"lcd.inject_fault('{fault}')"))
        else:
            lines += word(1, chance.randrange(0x20, 0x7F)) if kind < 22 else [pause]
    return [*lines, message([*register, chance.randrange(2) << light]), pause]


@pytest.mark.parametrize("board", ["hd44780-20x4", "hd66712-16x2"])
@pytest.mark.parametrize("backpack", BACKPACKS)
def test_every_door_agrees_behind_a_backpack(
    board: str, backpack: str, player: Path, tmp_path: Path
) -> None:
    results = []
    for seed, corner in enumerate(["slow", "typ", "fast"] * 2):
        chance = random.Random(f"{board} {backpack} {seed}")
        script, python = zip(*backpack_traffic(backpack, chance))
        (tmp_path / "test.lcd").write_text("\n".join(script) + "\n")
        settings = {"bus": "68-4", "backpack": backpack, "corner": corner}
        if seed % 2:
            settings["faults"] = wire_faults(chance)
        arguments = ["test.lcd", board, *(f"{key}={value}" for key, value in settings.items())]

        doors = [
            dict(compared(door(), tmp_path), answers=(tmp_path / "answers").read_text())
            for door in (lambda: in_cpp(tmp_path, "sockets", arguments),
                         lambda: in_cpp(tmp_path, "device", arguments),
                         lambda: run(tmp_path, player, *arguments),
                         lambda: in_python(python, tmp_path, board, settings))
        ]
        for other in doors[1:]:
            assert other == doors[0]
        results.append(doors[0])

    fired = {each["rule"] for result in results for each in result["violations"]}
    assert {"backpack-race", "write-while-busy"} <= fired
    assert any(each["hints"] for each in results)
    assert any(each["lit"] for each in results)
