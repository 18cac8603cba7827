-- A matrix of 4 by 8 keys on an HD66726, for GHDL:
--   ghdl -a --std=08 $(lcdvp flags ghdl) key_reader.vhd bench.vhd
--   ghdl --elab-run --std=08 bench
library ieee;
use ieee.std_logic_1164.all;
use work.lcdvp.all;

entity bench is
  generic (QUARTER_BIT_CYCLES : positive := 7);
end entity;

architecture test of bench is
  constant SCAN_CYCLE : time := 1.28 ms;  -- Table 24: KF = 01 at 50 kHz

  signal clk : std_logic := '0';
  signal reset_n, scl, sda, irq_n, key_valid, listening : std_logic;
  signal key : natural range 0 to 31;
  signal kst : std_logic_vector(3 downto 0);
  signal kin : std_logic_vector(7 downto 0);
  signal closed : std_logic_vector(31 downto 0) := (others => '0');
  signal lcd : lcdvp_probe;
begin
  master : entity work.key_reader
    generic map (QUARTER_BIT_CYCLES => QUARTER_BIT_CYCLES)
    port map (clk => clk, reset_n => reset_n, scl => scl, sda => sda, irq_n => irq_n,
              key => key, key_valid => key_valid, listening => listening);
  display : entity work.lcdvp_display
    generic map (BOARD => "hd66726-16x5", BUS_KIND => "i2c")
    port map (reset_n => reset_n, scl => scl, sda => sda, irq_n => irq_n, kst => kst, kin => kin,
              probe => lcd);

  clk <= not clk after 50 ns;
  scl <= 'H';
  sda <= 'H';

  -- A closed key joins its strobe to its input, which the chip pulls up.
  matrix : for k in closed'range generate
    kin(k mod 8) <= '0' when closed(k) and not kst(k / 8) else 'Z';
  end generate;

  process
    procedure try_key(strobe, key_input : natural) is
      variable pressed_at : time;
    begin
      wait until listening;
      wait for SCAN_CYCLE;
      assert lcdvp_state(lcd, "SLP") = 1 report "the chip is awake" severity failure;
      assert irq_n report "IRQ* is low with no key pressed" severity failure;

      closed(8 * strobe + key_input) <= '1';
      pressed_at := now;
      wait until not irq_n;
      report "IRQ* fell " & to_string((now - pressed_at) / 1 us) & " us after the press";
      assert now - pressed_at <= SCAN_CYCLE
        report "that is more than a scan cycle" severity failure;

      wait until key_valid;
      report "the master read KST" & to_string(key / 8) & ", KIN" & to_string(key mod 8);
      assert key = 8 * strobe + key_input report "that is the wrong key" severity failure;
      closed <= (others => '0');
    end procedure;
  begin
    try_key(1, 4);
    try_key(3, 1);
    lcdvp_check_strict(lcd);
    std.env.finish;
  end process;

  process begin
    wait for 50 ms;
    report "timed out" severity failure;
  end process;
end architecture;
