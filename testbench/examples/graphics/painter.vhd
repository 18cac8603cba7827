-- Brings up an HD66751S on its 80-system bus, and paints slanting stripes in four greys.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity painter is
  -- 5 is too pale, and 7 takes VLCD above the chip's 16.5 V.
  generic (BOOST : positive range 5 to 7 := 6);
  port (
    clk : in std_logic;  -- 2 MHz
    reset_n, rs : out std_logic := '0';
    wr_n : out std_logic := '1';
    db : out std_logic_vector(15 downto 0) := x"0000";
    done : out std_logic);
end entity;

architecture rtl of painter is
  constant MILLISECOND : natural := 2000;
  constant BT : std_logic_vector := std_logic_vector(to_unsigned(BOOST - 4, 2));  -- Table 9
  constant INDEX : std_logic := '0';
  constant DATA : std_logic := '1';
  constant FILL : natural := 5;
  constant LAST_ADDRESS : natural := 2047;

  signal step : natural range 0 to 8 := 0;
  signal delay : natural range 0 to 10 * MILLISECOND := MILLISECOND;  -- tRES
  signal phase : natural range 0 to 3 := 0;
  signal address : natural range 0 to LAST_ADDRESS := 0;

  -- A word is eight dots, with the leftmost in bits 1 and 0, and a row is 16 words.
  function stripes(row, column : natural) return std_logic_vector is
    variable word : unsigned(15 downto 0);
  begin
    for dot in 0 to 7 loop
      word(2 * dot + 1 downto 2 * dot) := to_unsigned((8 * column + dot + 2 * row) / 32 mod 4, 2);
    end loop;
    return std_logic_vector(word);
  end function;
begin
  done <= '1' when step = 8 else '0';

  process (clk)
    procedure put(kind : std_logic; word : std_logic_vector) is
    begin
      rs <= kind;
      db <= word;
    end procedure;
  begin
    if rising_edge(clk) then
      if delay /= 0 then
        delay <= delay - 1;
      elsif not reset_n then
        reset_n <= '1';
        delay <= 10 * MILLISECOND;  -- For the oscillator
      elsif not done then
        phase <= (phase + 1) mod 4;
        wr_n <= '0' when phase = 1 else '1';
        -- Table 16. Reset has chosen 1/128 duty, the B-pattern and the address 0.
        if phase = 0 then
          case step is
            when 0 => put(INDEX, x"0003");
            when 1 => put(DATA, "000000" & BT & x"04");  -- 1/11 bias, the amplifiers on
            when 2 => put(INDEX, x"0004");
            when 3 => put(DATA, x"0020");  -- Contrast
            when 4 => put(INDEX, x"0012");
            when FILL => put(DATA, stripes(address / 16, address mod 16));
            when 6 => put(INDEX, x"0007");
            when others => put(DATA, x"0001");  -- Display on
          end case;
        elsif phase = 3 and step = FILL and address /= LAST_ADDRESS then
          address <= address + 1;
        elsif phase = 3 then
          step <= step + 1;
          if step = FILL then
            delay <= 10 * MILLISECOND;  -- For the booster and the amplifiers
          end if;
        end if;
      end if;
    end if;
  end process;
end architecture;
