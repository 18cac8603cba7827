// Puts the greeter on a display, for Icarus Verilog or Verilator.
`timescale 1ns / 1ps

module bench;
  parameter integer E_CYCLES = 3;

  reg clk = 0;
  wire rs, rw, e, done;
  wire [7:0] db;

  greeter #(.E_CYCLES(E_CYCLES)) master (
      .clk(clk), .lcd_rs(rs), .lcd_rw(rw), .lcd_e(e), .lcd_db(db), .done(done));
  lcdvp_display #(.BOARD("hd44780-16x2"), .BUS("68-8")) lcd (.rs(rs), .rw(rw), .e(e), .db(db));

  always #50 clk <= !clk;

  initial begin
    #1_000_000;
    lcd.check;
    if (!done || lcd.text(1) != "Hello from RTL") $fatal(1, "the glass shows '%0s'", lcd.text(1));
    $finish;
  end
endmodule
