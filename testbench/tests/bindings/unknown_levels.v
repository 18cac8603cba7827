// Sets an HD66751S's index and then its contrast, with one control pin at X in between if a
// plusarg names it.
`timescale 1ns / 1ps

module bench;
  reg rs = 0, wr_n = 1'bx, cs_n = 1'bx, reset_n = 1'bx;
  wire [15:0] db = 16'h0004;

  lcdvp_display #(.BOARD("hd66751-128x128"), .BUS("80-16")) lcd (
      .rs(rs), .wr_n(wr_n), .cs_n(cs_n), .reset_n(reset_n), .db(db));

  task write;
    begin
      #500 wr_n = 0;
      #500 wr_n = 1;
    end
  endtask

  initial begin
    #1000 {wr_n, cs_n, reset_n} = {2'b10, $test$plusargs("unpulsed") != 0};
    #2000000 reset_n = 1;
    #10000000 write;
    #500 if ($test$plusargs("wr")) wr_n = 1'bx;
    if ($test$plusargs("cs")) cs_n = 1'bx;
    if ($test$plusargs("reset")) reset_n = 1'bx;
    #500 {rs, wr_n, cs_n, reset_n} = 4'b1101;
    write;
    #1000 $finish;
  end
endmodule
