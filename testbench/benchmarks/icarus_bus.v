// Streams whole frames to an HD66751S, a word in every two clocks. -DDISPLAY adds the display.
`timescale 1ns / 1ps

module bench;
  parameter integer WORDS = 2048;

  reg clk = 0, rs = 0, wr_n = 1, reset_n = 0;
  reg [15:0] data = 0;
  wire [15:0] db = data;
  integer words = 0;

`ifdef DISPLAY
  lcdvp_display #(.BOARD("hd66751-128x128"), .BUS("80-16")) lcd (
      .rs(rs), .wr_n(wr_n), .db(db), .reset_n(reset_n));
`endif

  task write(input is_data, input [15:0] value);
    begin
      {rs, data} = {is_data, value};
      #500 wr_n = 0;
      #500 wr_n = 1;
      #500;
    end
  endtask

  initial begin
    #2_000_000 reset_n = 1;
    #1_000_000 write(0, 16'h03);
    write(1, 16'h0204);
    write(0, 16'h04);
    write(1, 16'h0020);
    write(0, 16'h12);
    repeat (2048) write(1, 0);
    #10_000_000 write(0, 16'h07);
    write(1, 16'h0001);
    write(0, 16'h12);
    rs = 1;
    forever #250 clk = !clk;
  end

  always @(posedge clk) begin
    wr_n <= !wr_n;
    if (wr_n) begin
      data <= words[15:0];
      words <= words + 1;
      if (words == WORDS) begin
`ifdef DISPLAY
        // The RAM's last word has the low byte first.
        if (lcd.peek('h1FFF) * 256 + lcd.peek('h1FFE) != data) $fatal(1, "the last word is missing");
        lcd.check_strict;
`endif
        $finish;
      end
    end
  end
endmodule
