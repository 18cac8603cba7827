-- The twin of open_pins.v.
library ieee;
use ieee.std_logic_1164.all;

entity open_pins is
  generic (LCD_RESET : std_logic := '0');
  port (rs, rw, e, drives, reset, strobe, clock, line, wakes : in std_logic;
        strobes : in std_logic_vector(3 downto 0);
        sent, answer : in std_logic_vector(7 downto 0);
        db : inout std_logic_vector(7 downto 0);
        keys : out std_logic_vector(7 downto 0));
end entity;

architecture test of open_pins is
  constant LCD_DATA : std_logic_vector(1 downto 0) := "10";
begin
  db <= sent when drives = '1' else (others => 'Z');
  keys <= "111" & (strobes(1) or not drives) & "1111";
end architecture;
