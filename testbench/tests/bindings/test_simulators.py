"""The same steps give the same results on Icarus, Verilator and GHDL as through a device."""

import random
import re
from pathlib import Path

import pytest
from bus_host import EVERY_BOARD_AND_BUS, START_UP, Host, Step
from simulators import SIMULATORS, build, only_run
from tools import BUILD, HERE, run

SENSE, LOOK, PRESS, RELEASE, ASK_IRQ = range(1, 6)
END_NS = 600_000_000
SEEDED_CASES = [("hd44780-20x4", "68-4"), ("hd66712-16x2", "68-8"), ("hd66712-16x2", "serial"),
                ("hd66704-16x2", "serial"), ("hd66726-16x5", "serial"), ("hd66726-16x5", "80-8"),
                ("hd66731-10x4", "68-8"), ("hd66751-128x128", "80-16")]

# A step as the players take it: the pins' levels, the nanoseconds until the next, and an action.
Played = tuple[dict[str, int | None], int, int]


def write_steps(file: Path, host: Host, steps: list[Played]) -> None:
    pins: dict[str, int | None] = {"rs": 0, "rw": 0, "e": 0, "cs": int(host.bus == "serial"),
                                   "wr": 1, "rd": 1, "scl": 1, "reset": 0, "db": None, "sda": None}
    lines = []
    for levels, pause, action in [({}, 2_000_000, 0), ({"reset": 1}, 25_000_000, 0), *steps]:
        pins.update(levels)
        controls = sum((level or 0) << bit for bit, level in enumerate(list(pins.values())[:8]))
        data, sda = (-1 if pins[name] is None else pins[name] for name in ("db", "sda"))
        lines.append(f"{controls} {data} {sda} {pause} {action}\n")
    assert sum(pause + 1 for _, pause, _ in steps) + 30_000_000 < END_NS
    file.write_text("".join(lines))


def slowly(steps: list[Step]) -> list[Played]:
    return [each for step in steps for each in (
        (step.levels, 2000, SENSE if step.sensed else 0), ({}, 1 + 1000 * step.pause_us, 0))]


def play(
    simulator: str, folder: Path, hosts: dict[str, Host], drive: str, status: int
) -> dict[str, list[str]]:
    """Returns the lines that each player has printed. Its report is in NAME.json."""
    if simulator == "ghdl":
        players = "".join(
            f'{name} : entity work.step_player generic map ("{host.board}", "{host.bus}", '
            f'"{name}", "{drive}");\n' for name, host in hosts.items())
        bench = (f"entity bench is end;\narchitecture test of bench is begin\n{players}"
                 f"process begin wait for {END_NS} ns; std.env.finish; end process; end;\n")
    else:
        players = "".join(
            f'step_player #("{host.board}", "{host.bus}", "{name}", "{drive}", {host.lines or 8}) '
            f"{name} ();\n" for name, host in hosts.items())
        bench = (f"`timescale 1ns / 1ps\nmodule bench;\n{players}"
                 f"initial #(64'd{END_NS}) $finish;\nendmodule\n")
    ending, label = (".vhd", "glass") if simulator == "ghdl" else (".v", "lcd")
    (folder / f"bench{ending}").write_text(bench)
    command = build(simulator, folder, HERE / f"step_player{ending}", f"bench{ending}")
    printed = run(folder, *command, "+lcdvp_json=report.json", status=status).lower()
    assert only_run(folder / "report.json")["passed"] == (status == 0)
    for name in hosts:
        (folder / f"report.bench.{name}.{label}.json").rename(folder / f"{name}.json")
    return {name: re.findall(rf"^{name} (.*)", printed, re.MULTILINE) for name in hosts}


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_every_board_and_bus_works_in_one_simulation(simulator: str, tmp_path: Path) -> None:
    # Verilator compiles each instance by itself, so it gets one board of each chip.
    cases = EVERY_BOARD_AND_BUS if simulator != "verilator" else list(
        {(board[:7], bus): (board, bus) for board, bus in EVERY_BOARD_AND_BUS}.values())
    hosts = {f"u{place}": Host(*case) for place, case in enumerate(cases)}
    for name, host in hosts.items():
        write_steps(tmp_path / name, host, slowly(host.steps))

    printed = play(simulator, tmp_path, hosts, "frame", status=0)

    for name, host in hosts.items():
        steps = [step for step in host.steps if step.sensed]
        assert len(printed[name]) == len(steps)
        for line, step in zip(printed[name], steps):
            sensed = dict(pair.split("=") for pair in line.split())[step.sensed]
            assert int(sensed, 2) == step.expected, (host.board, host.bus)
        report = only_run(tmp_path / f"{name}.json")
        assert report["passed"] and report["margins"] and report["instructions"], host.board
        assert not host.text or report["snapshots"][0]["text"][0].rstrip() == host.text


def random_steps(host: Host, chance: random.Random) -> list[Played]:
    """Lights the glass, and then mixes words, hasty edges, keys and supplies."""
    def steps_of(rs: int, *words: int, reading: bool = False) -> list[Step]:
        host.steps = []
        host.transfer(rs, *words, reading=reading)
        return host.steps

    has_keys = (host.chip, host.bus) == ("hd66726", "serial")
    start_up = [word.split(":") for word in (START_UP[host.chip] + " 0:6C" * has_keys).split()]
    played = slowly(host.steps)
    for rs, word in start_up:
        wide_bus = 0x10 if word == "28" and host.lines != 4 else 0
        played += slowly(steps_of(int(rs), int(word, 16) | wide_bus))
    usual_vcc = {"hd44780": 5000, "hd66712": 5000, "hd66731": 5000}.get(host.chip, 3000)

    for _ in range(120):
        kind, rs = chance.randrange(20), int(chance.random() < 0.85)
        if kind == 0:
            played.append(({}, 1000, usual_vcc - 100 * chance.randrange(8)))
        elif kind < 3 and has_keys:
            played.append(({}, 1000, chance.choice([PRESS, RELEASE])))
            played += [({}, chance.randrange(1, 400_000), ASK_IRQ) for _ in range(3)]
        elif kind < 7 and host.chip != "hd66704":
            # The step after a look is slow too, since Verilator cannot see all contention.
            played += [(step.levels, 2000, SENSE if step.sensed else 0)
                       for step in steps_of(chance.randrange(2), 0, 0, reading=True)]
        else:
            # Most instructions would put the glass out, so the start-up's own come again.
            word = chance.randrange(2**host.word_bits) if rs else chance.choice(
                [int(word, 16) for rs, word in start_up if rs == "0"][-2:])
            for step in steps_of(rs, word):
                pause = chance.randrange(5, 300) if chance.random() < 0.04 else 1500
                played.append((step.levels, pause, 0))
        played.append(({}, chance.choice([2000, 300_000, 1_000_000]) + chance.randrange(999), LOOK))
    return played


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_seeded_steps_give_what_they_give_on_a_device(simulator: str, tmp_path: Path) -> None:
    hosts = {f"u{place}": Host(*case) for place, case in enumerate(SEEDED_CASES)}
    for name, host in hosts.items():
        write_steps(tmp_path / name, host, random_steps(host, random.Random(host.board + host.bus)))

    printed = play(simulator, tmp_path, hosts, "line", status=1)

    for name, host in hosts.items():
        lines = run(tmp_path, BUILD / "testbench/step_player", name, host.board, host.bus,
                    END_NS).splitlines()
        sensed = [line.split(" ", 1)[1] for line in lines if line.startswith(f"{name} ")]
        if simulator == "verilator":
            sensed = [line.replace("z", "0") for line in sensed]
        assert printed[name] == sensed, host.board
        told = ("rule", "symbol", "time_ns", "count", "message")
        found = ["|".join(str(each[key]) for key in told)
                 for each in only_run(tmp_path / f"{name}.json")["violations"]]
        assert sorted(found) == sorted(lines[len(sensed):]), host.board

        # The steps must have given something to compare.
        assert any(each.startswith("bus-timing") for each in found)
        assert len({line for line in sensed if line.startswith("volts")}) > 8
        assert host.chip == "hd66704" or len({line for line in sensed if "db=" in line}) > 1
    assert {"irq_n=0", "irq_n=1"} <= set(printed["u4"])
