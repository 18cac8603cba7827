-- The twin of step_player.v.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, ieee.math_real.trunc;
use std.textio.all;
use work.lcdvp.all;

entity step_player is
  generic (BOARD, BUS_KIND, NAME, DRIVE : string);
end entity;

architecture test of step_player is
  signal controls : std_logic_vector(7 downto 0);
  signal db : std_logic_vector(lcdvp_data_lines(BUS_KIND) - 1 downto 0);
  signal sda, sod, irq_n : std_logic;
  signal lcd : lcdvp_probe;
begin
  glass : entity work.lcdvp_display
    generic map (BOARD => BOARD, BUS_KIND => BUS_KIND, DRIVE => DRIVE)
    port map (rs => controls(0), rw => controls(1), e => controls(2), cs_n => controls(3),
              wr_n => controls(4), rd_n => controls(5), scl => controls(6), reset_n => controls(7),
              db => db, sda => sda, sod => sod, irq_n => irq_n, probe => lcd);

  process
    file steps : text open read_mode is NAME;
    variable step : line;
    variable fields : integer_vector(1 to 5);
    alias data is fields(2);
    alias level is fields(3);
    alias action is fields(5);

    procedure print(words : string) is
    begin
      write(output, NAME & " " & words & LF);
    end procedure;
    impure function microvolts(pin : string) return string is
    begin
      return " " & to_string(integer(trunc(1.0e6 * lcdvp_volts(lcd, pin))));
    end function;
  begin
    while not endfile(steps) loop
      readline(steps, step);
      for place in fields'range loop
        read(step, fields(place));
      end loop;
      controls <= std_logic_vector(to_unsigned(fields(1), 8));
      db <= (others => 'Z') when data < 0 else std_logic_vector(to_unsigned(data, db'length));
      sda <= 'Z' when level < 0 else '1' when level = 1 else '0';
      wait for fields(4) * 1 ns;
      case action is
        when 0 => next;
        when 1 =>
          print("db=" & to_string(db) & " sda=" & to_string(sda) & " sod=" & to_string(sod));
        when 2 =>
          print("volts" & microvolts("COM2") & microvolts("SEG1") & microvolts("SEG7") &
                microvolts("V1"));
        when 3 | 4 => lcdvp_set_key(lcd, 1, 4, action = 3);
        when 5 => print("irq_n=" & to_string(irq_n));
        when others => lcdvp_adjust(lcd, "vcc", real(action) / 1000.0);
      end case;
      wait for 1 ns;
    end loop;
    wait;
  end process;
end architecture;
