"""What is particular to lcdvp_display under GHDL. The figures are the HD44780U's at 5 V."""

import re
from pathlib import Path

import pytest
from simulators import build, only_run
from tools import HERE, run


def write_bench(folder: Path, generics: str, body: str, ports: str = "") -> str:
    (folder / "bench.vhd").write_text(f"""
        library ieee; use ieee.std_logic_1164.all; use work.lcdvp.all;
        entity bench is end;
        architecture test of bench is
          signal rs, rw, e, done : std_logic;
          signal db : std_logic_vector(7 downto 0);
          signal kst : std_logic_vector(3 downto 0);
          signal probe : lcdvp_probe;
        begin
          lcd : entity work.lcdvp_display generic map ({generics})
            port map ({ports or "rs => rs, rw => rw, e => e, db => db"}, probe => probe);
          {body}
        end;""")
    return "bench.vhd"


POLLER = "master : entity work.poller port map (rs, rw, e, done, db);"


@pytest.mark.parametrize("standard", ["93", "08"])
@pytest.mark.parametrize("pull", ["Z", "H", "L"])
def test_a_master_polls_the_busy_flag(standard: str, pull: str, tmp_path: Path) -> None:
    body = f"{POLLER} db <= (others => '{pull}');"
    bench = write_bench(tmp_path, 'BOARD => "hd44780-16x2"', body)
    command = build("ghdl", tmp_path, HERE / "polling.vhd", bench, standard=standard)
    run(tmp_path, *command, "+lcdvp_json=report.json")

    report = only_run(tmp_path / "report.json")
    assert report["snapshots"][0]["text"][0].rstrip() == "Hi" and not report["violations"]
    # Three of the words are waited for. Each takes 37 us, and a poll 1.5 us.
    assert 3 * 24 <= report["instructions"]["status"] <= 3 * 26 + 1


def test_reads_keep_their_delays_and_a_stubborn_master_is_found(tmp_path: Path) -> None:
    bench = write_bench(tmp_path, 'BOARD => "hd44780-16x2"', """
        process
          procedure look(after_ns : natural) is
          begin wait for after_ns * 1 ns; report "db " & to_string(db); end;
        begin
          rs <= '0'; rw <= '0'; e <= '0', '1' after 1 us, '0' after 2 us; db <= x"C4";
          wait for 100 us; rw <= '1'; db <= (others => 'Z');
          wait for 1 us; e <= '1', '0' after 300 ns;
          look(159); look(2); look(143); look(2);
          report "errors " & to_string(probe.errors);
          wait for 1 us; db <= x"44"; e <= '1' after 1 us, '0' after 2 us;
          wait for 3 us; report "errors " & to_string(probe.errors); wait;
        end process;""")
    printed = run(tmp_path, *build("ghdl", tmp_path, bench), status=1)
    # tDDR is 160 ns and tDHR 5 ns.
    assert re.findall(r"note\): \w+ (.*)", printed) == [
        "XXXXXXXX", "01000100", "01000100", "ZZZZZZZZ", "0", "1"]
    assert "bench.lcd: error" in printed and "[bus-contention]" in printed


def test_the_drive_is_in_the_waveform_until_the_stop_time(tmp_path: Path) -> None:
    bench = write_bench(tmp_path, 'BOARD => "hd44780-16x2", DRIVE => "line"', POLLER)
    command = build("ghdl", tmp_path, HERE / "polling.vhd", bench)
    assert "for 30 ms)" in run(tmp_path, *command, "--stop-time=30ms", "--vcd=waves.vcd")

    waves = (tmp_path / "waves.vcd").read_text()
    (code,) = re.findall(r"\$var real 64 (\S+) com1 ", waves)
    levels = {float(each) for each in re.findall(rf"^r(\S+) {re.escape(code)}$", waves, re.M)}
    # Table 10: a COM pin is at VCC, V1, V4 or V5. The ladder has five equal steps from 5 to 0.5 V.
    assert sorted(levels - {0}) == pytest.approx([0.5, 1.4, 4.1, 5])


def test_unused_key_strobes_let_the_simulation_end(tmp_path: Path) -> None:
    bench = write_bench(tmp_path, 'BOARD => "hd66726-16x5", BUS_KIND => "serial"', """
        process begin
          wait until falling_edge(kst(1)); report "fell"; wait until rising_edge(kst(1));
          report "rose"; wait;
        end process;""", ports="kst => kst")
    printed = run(tmp_path, *build("ghdl", tmp_path, bench), status=1)
    assert "[no-activity]" in printed
    fell, rose = (int(each) for each in re.findall(r"@(\d+)us:\(report note\)", printed))
    assert rose - fell == 160  # Table 24, at 50 kHz


def test_a_probe_that_is_not_connected_is_named(tmp_path: Path) -> None:
    bench = write_bench(tmp_path, 'BOARD => "hd44780-16x2"', """
        idle : block signal loose : lcdvp_probe; begin
          process begin lcdvp_watch_words(loose); wait; end process;
        end block;""")
    assert "the probe is on no display" in run(tmp_path, *build("ghdl", tmp_path, bench), status=2)


@pytest.mark.parametrize("generics, message", [
    ('BOARD => "hd44780-16x3"', "bench.lcd: unknown board 'hd44780-16x3'"),
    ('BOARD => "hd66751-128x128"', 'db has 8; give BUS_KIND => "80-16"'),
    ('DRIVE => "pin"', 'DRIVE is "pin", but must be "frame" or "line"'),
    ('BOARD => "hd66726-16x5", EXTENSION => true', "no pins for extension drivers"),
])
def test_a_bad_generic_is_named(generics: str, message: str, tmp_path: Path) -> None:
    command = build("ghdl", tmp_path, write_bench(tmp_path, generics, ""))
    assert message in run(tmp_path, *command, status=2)
