-- The twin of scoreboard.v.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;
use work.lcdvp.all;

entity bench is
  generic (MODE : string := "plain");
end entity;

architecture test of bench is
  signal rs, e, osc1 : std_logic := '0';
  signal db : std_logic_vector(7 downto 0) := x"00";
  signal cl1, cl2 : std_logic;
  signal shifts : natural := 0;
  signal probe : lcdvp_probe;

  procedure print(words : string; numbers : integer_vector := (1 to 0 => 0); rest : string := "") is
    variable row : line;
  begin
    write(row, words);
    for place in numbers'range loop
      write(row, " " & to_string(numbers(place)));
    end loop;
    write(row, rest);
    writeline(output, row);
  end procedure;
begin
  lcd : entity work.lcdvp_display
    generic map (BOARD => "hd44780-16x2", DRIVE => "line", EXTENSION => true,
                 WAIVE => "bus-timing:tAS")
    port map (rs => rs, e => e, db => db, cl1 => cl1, cl2 => cl2, osc1 => osc1, probe => probe);

  osc1 <= not osc1 after 2500 ns when MODE /= "no_clock" or now < 997 us;
  shifts <= shifts + 1 when falling_edge(cl2);

  process begin
    wait on probe.violation;
    print("heard " & lcdvp_violation_text(probe, "severity") & " " &
          lcdvp_violation_text(probe, "rule"));
  end process;

  process begin
    wait on probe.word;
    print("word", (lcdvp_word_value(probe, "rs"), lcdvp_word_value(probe, "value"),
                   lcdvp_word_value(probe, "lost")), " " & lcdvp_word_text(probe, "instruction"));
    if lcdvp_word_text(probe, "instruction") = "function set" then
      print("N", (0 => lcdvp_word_value(probe, "N")));
    end if;
  end process;

  process
    procedure strobe(is_data : std_logic; value : std_logic_vector; set_up : time := 500 ns) is
    begin
      rs <= is_data;
      db <= value;
      e <= '1' after set_up, '0' after set_up + 500 ns;
      wait for set_up + 1 us;
    end procedure;
    procedure send(is_data : std_logic; value : std_logic_vector) is
    begin
      strobe(is_data, value);
      wait for 100 us;
    end procedure;
    impure function greys return integer_vector is
    begin
      return (integer(lcdvp_grey(probe, "COM1", "SEG1")), integer(lcdvp_grey(probe, "COM1", "SEG2")));
    end function;

    procedure look is
      variable began : time;
      variable shifts_before : natural;
    begin
      print("board", (lcdvp_state(probe, "AC"), lcdvp_peek(probe, 16#1000#)) & greys);
      lcdvp_inject_fault(probe, "swap SEG1 SEG2");
      print("swapped", greys);
      lcdvp_clear_faults(probe);
      lcdvp_adjust(probe, "vcc", 4.75);
      wait for 1 ns;
      print("VCC", (0 => integer(1.0e3 * lcdvp_volts(probe, "VCC"))));
      wait until rising_edge(cl1);
      wait for 1 ns;
      began := now;
      shifts_before := shifts;
      wait until rising_edge(cl1);
      wait for 1 ns;
      print("line", ((now - began + 500 ns) / 1 us, shifts - shifts_before));
    end procedure;
  begin
    if MODE = "hasty" then
      lcdvp_watch_words(probe);
    end if;
    wait for 20 us;
    if MODE /= "silent" and MODE /= "silent_strict" then
      send('0', x"38");
      if MODE /= "dark" and MODE /= "dark_strict" then
        send('0', x"0C");
      end if;
      strobe('1', x"48", 500 ns - 490 ns * boolean'pos(MODE = "waived"));
    end if;
    if MODE = "last_edge" or MODE = "last_check" then
      e <= '1', '0' after 500 ns;
      wait until falling_edge(e);
      if MODE = "last_check" then
        lcdvp_check(probe);
      end if;
      print("the end");
      std.env.finish;
    elsif MODE = "pale" then
      wait for 10 ms;
      lcdvp_adjust(probe, "v0", 1.9);
    elsif MODE = "hasty" or MODE = "hasty_check" then
      strobe('1', x"69");
      strobe('1', x"69");
    end if;
    wait for 100 us;
    print("count", (lcdvp_count(probe, "write-while-busy"), lcdvp_count(probe, "bus-timing:tAS")));
    if MODE = "look" then
      look;
    elsif MODE = "no_clock" then
      wait for 3 ms;
    elsif MODE = "wrong_pin" then
      print(to_string(lcdvp_volts(probe, "VLOUT")));
    end if;
    if MODE = "silent_strict" or MODE = "dark_strict" or MODE = "look" or MODE = "pale" then
      lcdvp_check_strict(probe);
    elsif MODE = "hasty_check" or MODE = "silent" or MODE = "dark" then
      lcdvp_check(probe);
    end if;
    print("the end");
    std.env.finish;
  end process;
end architecture;
