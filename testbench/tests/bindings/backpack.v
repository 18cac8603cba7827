// Writes two letters through a PCF8574 at 100 kHz, on a board with a cut wire.
`timescale 1us / 1ns

module bench;
  reg scl = 1, released = 1;
  tri1 sda = released ? 1'bz : 1'b0;
  integer refused = 0;

  lcdvp_display #(.BOARD("hd44780-16x2"), .SETTINGS("backpack=27 faults=cut:COM3")) lcd (
      .scl(scl), .sda(sda));

  task clock(input level);
    begin
      #5 scl = 0;
      #2 released = level;
      #3 scl = 1;
    end
  endtask

  task send(input [7:0] value);
    integer place;
    begin
      for (place = 7; place >= 0; place = place - 1) clock(value[place]);
      clock(1);
      if (sda !== 0) refused = refused + 1;
    end
  endtask

  task nibble(input rs, input [3:0] value);
    begin
      #5000 released = 0;
      send(8'h27 << 1);
      send({value, 3'b100, rs});
      send({value, 3'b110, rs});
      send({value, 3'b100, rs});
      clock(0);
      #5 released = 1;
    end
  endtask

  task word(input rs, input [7:0] value);
    begin
      nibble(rs, value[7:4]);
      nibble(rs, value[3:0]);
    end
  endtask

  initial begin
    word(0, 8'h33);
    word(0, 8'h32);
    word(0, 8'h28);
    word(0, 8'h0C);
    word(0, 8'h01);
    repeat (2) word(1, "H");
    #1000 $display("'%0s', with %0d bytes refused and %0d errors", lcd.text(1), refused, lcd.errors);
    lcd.save_png("glass.png");
  end
endmodule
