-- Checks the picture and the drive voltages of an HD66751S, for GHDL:
--   ghdl -a --std=08 $(lcdvp flags ghdl) painter.vhd bench.vhd
--   ghdl --elab-run --std=08 bench
library ieee;
use ieee.std_logic_1164.all;
use work.lcdvp.all;

entity bench is
  generic (BOOST : positive := 6);
end entity;

architecture test of bench is
  -- Six times 2.7 V. lcdvp's booster loses 0.3 V, and as much again for each 30 uA of load.
  constant VLOUT : real := 6.0 * 2.7 - 0.3 * (1.0 + 10.0 / 30.0);
  -- Tables 22 and 24: the ladder is 11 R at 1/11 bias, under 1.6 R for the contrast.
  constant STEP : real := VLOUT / (11.0 + 1.6);
  constant V1 : real := 11.0 * STEP;
  constant V2 : real := 10.0 * STEP;
  constant V3 : real := 9.0 * STEP;
  constant V4 : real := 2.0 * STEP;
  constant V5 : real := STEP;
  constant GND : real := 0.0;
  -- Table 18: a frame of 128 raster lines takes 1024 clocks of 72 kHz.
  constant LINE_US : real := 1024.0 / 0.072 / 128.0;

  signal clk : std_logic := '0';
  signal reset_n, rs, wr_n, done : std_logic;
  signal db : std_logic_vector(15 downto 0);
  signal lcd : lcdvp_probe;
  signal com1 : real := 0.0;
begin
  master : entity work.painter
    generic map (BOOST => BOOST)
    port map (clk => clk, reset_n => reset_n, rs => rs, wr_n => wr_n, db => db, done => done);
  display : entity work.lcdvp_display
    generic map (BOARD => "hd66751-128x128", BUS_KIND => "80-16",
                 SETTINGS => "booster_load=10uA", DRIVE => "line")
    port map (reset_n => reset_n, rs => rs, wr_n => wr_n, db => db, probe => lcd);

  clk <= not clk after 250 ns;

  com1 <= lcdvp_volts(lcd, "COM1") when lcd.line'event;

  process
    procedure expect_near(name : string; value, expected : real; margin : real := 0.005) is
    begin
      report name & " is " & to_string(value, 2);
      assert abs (value - expected) <= margin
        report name & " should be " & to_string(expected, 2) severity failure;
    end procedure;

    -- Follows COM1 to its next change, which is seen up to a clock cycle late.
    procedure expect_com1(volts : real; lines : positive) is
      constant since : time := now;
    begin
      expect_near("COM1", com1, volts);
      wait on com1;
      expect_near("its time in us", real((now - since) / 1 ns) / 1000.0, real(lines) * LINE_US,
                  margin => 0.5);
    end procedure;

    -- The top row is unlit at SEG1 and lit at SEG128.
    procedure expect_frame(selected, resting, unlit, lit : real) is
    begin
      expect_near("SEG1", lcdvp_volts(lcd, "SEG1"), unlit);
      expect_near("SEG128", lcdvp_volts(lcd, "SEG128"), lit);
      expect_com1(selected, 1);
      expect_com1(resting, 127);
    end procedure;

    variable four_dots, dot : natural;
  begin
    wait until done;
    expect_near("VLOUT", lcdvp_volts(lcd, "VLOUT"), VLOUT);

    -- The B-pattern inverts the drive in every other frame.
    wait until com1 > (V1 + V2) / 2.0;
    expect_frame(V1, V5, V4, GND);
    expect_frame(GND, V2, V3, V1);
    expect_com1(V1, 1);

    for y in 0 to 127 loop
      for x in 0 to 127 loop
        if x mod 4 = 0 then
          four_dots := lcdvp_peek(lcd, 16#1000# + 32 * y + x / 4);
        end if;
        dot := four_dots / 4 ** (x mod 4) mod 4;
        assert dot = (x + 2 * y) / 32 mod 4
          report "the RAM has " & to_string(dot) & " at " & to_string(x) & ", " & to_string(y)
          severity failure;
      end loop;
    end loop;
    report "the RAM holds the stripes";

    -- Table 25: the share of frames in which a dot is lit, at the edges of stripes.
    expect_near("grey 0", lcdvp_grey(lcd, "COM1", "SEG32"), 0.0);
    expect_near("grey 1", lcdvp_grey(lcd, "COM1", "SEG33"), 1.0 / 3.0);
    expect_near("grey 2", lcdvp_grey(lcd, "COM128", "SEG98"), 2.0 / 3.0);
    expect_near("grey 3", lcdvp_grey(lcd, "COM128", "SEG99"), 1.0);

    lcdvp_check_strict(lcd);
    std.env.finish;
  end process;

  process begin
    wait for 100 ms;
    report "timed out" severity failure;
  end process;
end architecture;
