// Records the master with no chip to answer it, for `lcdvp replay lcd.vcd`.
`timescale 1ns / 1ps

module record;
  reg clk = 0;
  reg reset = 1;
  wire lcd_rs, lcd_rw, lcd_e, db_oe, done;
  wire [7:0] db_out;
  wire [7:0] lcd_db = db_oe ? db_out : 8'hzz;

  lcd_master #(.PAUSE_CYCLES(1500)) master (.db_in(8'h00), .*);

  always #10 clk = !clk;

  initial begin
    $dumpfile("lcd.vcd");
    $dumpvars;
    #100 reset = 0;
    wait (done) #1000 $finish;
  end
endmodule
