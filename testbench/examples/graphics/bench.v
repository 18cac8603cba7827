// Checks the picture and the drive voltages of an HD66751S, for Icarus Verilog or Verilator:
//   iverilog $(lcdvp flags iverilog) bench.v painter.v && vvp $(lcdvp flags vvp) a.out
//   or: verilator --binary $(lcdvp flags verilator) bench.v painter.v && obj_dir/Vbench
`timescale 1ns / 1ns

module bench;
  parameter integer BOOST = 6;

  // Six times 2.7 V. lcdvp's booster loses 0.3 V, and as much again for each 30 uA of load.
  localparam real VLOUT = 6 * 2.7 - 0.3 * (1 + 10.0 / 30);
  // Tables 22 and 24: the ladder is 11 R at 1/11 bias, under 1.6 R for the contrast.
  localparam real STEP = VLOUT / (11 + 1.6);
  localparam real V1 = 11 * STEP, V2 = 10 * STEP, V3 = 9 * STEP, V4 = 2 * STEP, V5 = STEP, GND = 0;
  // Table 18: a frame of 128 raster lines takes 1024 clocks of 72 kHz.
  localparam real LINE_US = 1024 / 0.072 / 128;

  reg clk = 0;
  wire reset_n, rs, wr_n, done;
  wire [15:0] db;

  painter #(.BOOST(BOOST)) master (
      .clk(clk), .reset_n(reset_n), .rs(rs), .wr_n(wr_n), .db(db), .done(done));
  lcdvp_display #(
      .BOARD("hd66751-128x128"), .BUS("80-16"), .SETTINGS("booster_load=10uA"), .DRIVE("line")
  ) lcd (.reset_n(reset_n), .rs(rs), .wr_n(wr_n), .db(db));

  always #250 clk <= !clk;

  task expect_near(input [8*16-1:0] name, input real value, expected);
    begin
      $display("%0s is %.2f", name, value);
      if (value < expected - 0.005 || value > expected + 0.005)
        $fatal(1, "%0s should be %.2f", name, expected);
    end
  endtask

  // Follows COM1 to its next change.
  task expect_com1(input real volts, input integer lines);
    real since;
    begin
      since = $realtime;
      expect_near("COM1", lcd.line.COM1, volts);
      @(lcd.line.COM1) expect_near("its time in us", ($realtime - since) / 1000, lines * LINE_US);
    end
  endtask

  // The top row is unlit at SEG1 and lit at SEG128.
  task expect_frame(input real selected, resting, unlit, lit);
    begin
      expect_near("SEG1", lcd.line.SEG1, unlit);
      expect_near("SEG128", lcd.line.SEG128, lit);
      expect_com1(selected, 1);
      expect_com1(resting, 127);
    end
  endtask

  integer x, y, four_dots, dot;
  initial begin
    wait (done);
    expect_near("VLOUT", lcd.line.VLOUT, VLOUT);

    // The B-pattern inverts the drive in every other frame.
    wait (lcd.line.COM1 > (V1 + V2) / 2);
    expect_frame(V1, V5, V4, GND);
    expect_frame(GND, V2, V3, V1);
    expect_com1(V1, 1);

    for (y = 0; y < 128; y = y + 1)
      for (x = 0; x < 128; x = x + 1) begin
        if (x % 4 == 0) four_dots = lcd.peek('h1000 + 32 * y + x / 4);
        dot = (four_dots >> 2 * (x % 4)) % 4;
        if (dot != (x + 2 * y) / 32 % 4) $fatal(1, "the RAM has %0d at %0d, %0d", dot, x, y);
      end
    $display("the RAM holds the stripes");

    // Table 25: the share of frames in which a dot is lit, at the edges of stripes.
    expect_near("grey 0", lcd.grey("COM1", "SEG32"), 0);
    expect_near("grey 1", lcd.grey("COM1", "SEG33"), 1.0 / 3);
    expect_near("grey 2", lcd.grey("COM128", "SEG98"), 2.0 / 3);
    expect_near("grey 3", lcd.grey("COM128", "SEG99"), 1);

    lcd.check_strict;
    $finish;
  end

  initial #100_000_000 $fatal(1, "timed out");
endmodule
