-- Puts an HD66726 to sleep, and reads its keys over I2C whenever IRQ* falls.
-- I2C is lcdvp's addition: a real module needs CS*, and sends no acknowledge.
library ieee;
use ieee.std_logic_1164.all;

entity key_reader is
  -- The clock is 10 MHz, so SCL is 357 kHz. With 1, it is too fast for the chip.
  generic (QUARTER_BIT_CYCLES : positive := 7);
  port (
    clk : in std_logic;
    reset_n : out std_logic := '0';
    scl, sda : inout std_logic := 'Z';
    irq_n : in std_logic;
    key : out natural range 0 to 31 := 0;  -- 8 * KST + KIN
    key_valid : out std_logic := '0';  -- High from the read until the key is released
    listening : out std_logic);
end entity;

architecture rtl of key_reader is
  -- Reset Function: RESET* is low for 1 ms. Then come 1000 clocks, or 26.3 ms at 38 kHz.
  constant RESET_CYCLES : natural := 11_000;
  constant CLEAR_CYCLES : natural := 270_000;

  -- The start byte (Table 31) and what follows it. Each ninth bit is the acknowledge.
  subtype frame_bits is std_logic_vector(44 downto 0);
  constant SET_UP_BITS : natural := 36;
  constant SET_UP : frame_bits := x"70" & '1' &
                                  x"3D" & '1' &  -- Five lines
                                  x"6D" & '1' &  -- IRE, and a scan every 64 clocks
                                  x"0A" & '1' &  -- SLP
                                  9x"0";
  constant READ_KEYS : frame_bits :=
    x"71" & '1' & x"FF" & '0' & x"FF" & '0' & x"FF" & '0' & x"FF" & '1';

  type states is (RESET, START, SHIFT, STOP, DECODE, HELD, LISTEN);
  signal state : states := RESET;
  signal frame : frame_bits := SET_UP;  -- Bits leave at the top; what SDA showed comes in below.
  signal scan : std_logic_vector(31 downto 0);  -- SCAN3 to SCAN0
  signal irq_n_sync : std_logic_vector(1 downto 0) := "11";
  signal scl_low, sda_low, reading : boolean := false;
  signal quarter : natural range 0 to 3 := 0;
  signal delay : natural range 0 to CLEAR_CYCLES := RESET_CYCLES;
  signal bits_left : natural range 0 to frame'length := SET_UP_BITS;
begin
  scl <= '0' when scl_low else 'Z';
  sda <= '0' when sda_low else 'Z';
  listening <= '1' when state = LISTEN else '0';
  scan <= frame(8 downto 1) & frame(17 downto 10) & frame(26 downto 19) & frame(35 downto 28);

  process (clk) begin
    if rising_edge(clk) then
      irq_n_sync <= irq_n_sync(0) & irq_n;
      delay <= QUARTER_BIT_CYCLES - 1 when delay = 0 else delay - 1;
      if delay = 0 then
        case state is
          when RESET =>
            reset_n <= '1';
            delay <= CLEAR_CYCLES;
            state <= START;
          when START | SHIFT | STOP =>
            quarter <= (quarter + 1) mod 4;
            if quarter = 0 then
              sda_low <= state /= SHIFT or frame(44) = '0';
            elsif quarter = 1 then
              scl_low <= false;
            elsif quarter = 2 and state = SHIFT then
              frame <= frame(43 downto 0) & to_x01(sda);
              bits_left <= bits_left - 1;
            elsif quarter = 3 and state = STOP then
              sda_low <= false;
              state <= DECODE when reading else LISTEN;
            elsif quarter = 3 then
              scl_low <= true;
              state <= STOP when bits_left = 0 else SHIFT;
            end if;
          when DECODE =>
            for k in 0 to 31 loop
              if scan(k) then
                key <= k;
              end if;
            end loop;
            key_valid <= or scan;
            state <= HELD;
          when HELD =>
            if irq_n_sync(1) then
              key_valid <= '0';
              state <= LISTEN;
            end if;
          when LISTEN =>
            if not irq_n_sync(1) then
              reading <= true;
              frame <= READ_KEYS;
              bits_left <= READ_KEYS'length;
              state <= START;
            end if;
        end case;
      end if;
    end if;
  end process;
end architecture;
