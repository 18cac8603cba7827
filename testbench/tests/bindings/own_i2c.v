// Writes a letter to an HD66704 over I2C at 100 kHz, and tries an address that is not the chip's.
`timescale 1us / 1ns

module bench;
  reg scl = 1, released = 1, answer;
  tri1 sda = released ? 1'bz : 1'b0;
  integer acknowledged = 0;

  lcdvp_display #(.BOARD("hd66704-16x2"), .BUS(`BUS)) lcd (.scl(scl), .sda(sda));

  task clock(input level);
    begin
      #3 scl = 0;
      #2 released = level;
      #3 scl = 1;
      #2 answer = sda;
    end
  endtask

  // The bytes are the lowest `count` of `bytes`.
  task message(input [71:0] bytes, input integer count);
    integer place;
    begin
      #1000 released = 0;
      for (place = 8 * count - 1; place >= 0; place = place - 1) begin
        clock(bytes[place]);
        if (place % 8 == 0) begin
          clock(1);
          if (!answer) acknowledged = acknowledged + 1;
        end
      end
      clock(0);
      #3 released = 1;
    end
  endtask

  initial begin
    message(72'h70_14_18_12_1A_0C_23_28_34, 9);
    message({56'h0, 8'h72, "H"}, 2);
    message({56'h0, 8'h76, "?"}, 2);
    #100000 $display("'%0s', with %0d bytes acknowledged", lcd.text(1), acknowledged);
    $finish;
  end
endmodule
