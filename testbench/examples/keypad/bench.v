// A matrix of 4 by 8 keys on an HD66726, for Icarus Verilog or Verilator:
//   iverilog $(lcdvp flags iverilog) bench.v key_reader.v && vvp $(lcdvp flags vvp) a.out
//   or: verilator --binary $(lcdvp flags verilator) bench.v key_reader.v && obj_dir/Vbench
`timescale 1ns / 1ns

module bench;
  parameter integer QUARTER_BIT_CYCLES = 7;
  localparam time SCAN_CYCLE = 1_280_000;  // Table 24: KF = 01 at 50 kHz

  reg clk = 0;
  tri1 scl, sda;  // The pull-ups
  wire reset_n, irq_n, key_valid, listening;
  wire [4:0] key;
  wire [3:0] kst;

  // A closed key joins its strobe to its input, which the chip pulls up.
  reg [31:0] closed = 0;
  wire [7:0] kin = ~(closed[7:0] & {8{!kst[0]}} | closed[15:8] & {8{!kst[1]}} |
                     closed[23:16] & {8{!kst[2]}} | closed[31:24] & {8{!kst[3]}});

  key_reader #(.QUARTER_BIT_CYCLES(QUARTER_BIT_CYCLES)) master (
      .clk(clk), .reset_n(reset_n), .scl(scl), .sda(sda), .irq_n(irq_n),
      .key(key), .key_valid(key_valid), .listening(listening));
  lcdvp_display #(.BOARD("hd66726-16x5"), .BUS("i2c")) lcd (
      .reset_n(reset_n), .scl(scl), .sda(sda), .irq_n(irq_n), .kst(kst), .kin(kin));

  always #50 clk <= !clk;

  task try_key(input [1:0] strobe, input [2:0] key_input);
    time pressed_at;
    begin
      wait (listening);
      #SCAN_CYCLE;
      if (lcd.state("SLP") != 1) $fatal(1, "the chip is awake");
      if (irq_n !== 1) $fatal(1, "IRQ* is low with no key pressed");

      closed = 1 << {strobe, key_input};
      pressed_at = $time;
      wait (!irq_n);
      $display("IRQ* fell %0d us after the press", ($time - pressed_at) / 1000);
      if ($time - pressed_at > SCAN_CYCLE) $fatal(1, "that is more than a scan cycle");

      wait (key_valid);
      $display("the master read KST%0d, KIN%0d", key[4:3], key[2:0]);
      if (key !== {strobe, key_input}) $fatal(1, "that is the wrong key");
      closed = 0;
    end
  endtask

  initial begin
    try_key(1, 4);
    try_key(3, 1);
    lcd.check_strict;
    $finish;
  end

  initial #50_000_000 $fatal(1, "timed out");
endmodule
