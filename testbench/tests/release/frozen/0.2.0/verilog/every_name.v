// Uses the parameters, ports and calls of lcdvp_display that the example does not.
`timescale 1ns / 1ps

module every_name;
  reg rs = 0, e = 0, e2 = 0, wr_n = 1, reset_n = 0, cs_n = 1, scl = 1, sends = 1, bit_out = 0;
  reg [15:0] word = 0;
  reg [23:0] answer = 0;
  wire [3:0] nibble = word[3:0];
  wire [15:0] wide = word;
  wire sda = sends ? bit_out : 1'bz;
  wire sod;
  integer index;

  lcdvp_display #(
      .BOARD("hd44780-40x4"), .BUS("68-4"), .SETTINGS("vcc=5V corner=slow"),
      .WAIVE("bus-timing:tAS write-while-busy")
  ) pair (.rs(rs), .e(e), .e2(e2), .db(nibble));
  lcdvp_display #(.BOARD("hd66751-128x128"), .BUS("80-16")) greys (
      .rs(rs), .wr_n(wr_n), .rd_n(1'b1), .cs_n(1'b0), .reset_n(reset_n), .db(wide));
  lcdvp_display #(.BOARD("hd66726-16x5")) keys (.cs_n(cs_n), .scl(scl), .sda(sda));
  lcdvp_display #(.BUS("serial")) usual (.cs_n(1'b1), .scl(1'b1), .sod(sod));

  // RS changes as E2 rises, which breaks tAS.
  task strobe(input level, input [3:0] data, input integer width);
    begin
      #100_000 {rs, word, e2} = {level, 12'b0, data, 1'b1};
      #width e2 = 0;
    end
  endtask

  initial begin
    keys.set_key(1, 4, 1);
    #2_000_000 reset_n = 1;
    #20_000_000 wr_n = 0;
    #1000 wr_n = 1;
    greys.check;

    #1000 cs_n = 0;
    for (index = 23; index >= 0; index = index - 1) begin
      #2000 {scl, sends, bit_out} = {1'b0, index >= 16, |(24'h710000 >> index & 24'b1)};
      #2000 {scl, answer} = {1'b1, answer[22:0], sda};
    end
    #2000 cs_n = 1;
    if (answer[15:0] !== 16'h0010) $fatal(1, "the scan registers are %h", answer[15:0]);
    keys.check;

    strobe(0, 4'h2, 500);
    strobe(0, 4'h2, 500); strobe(0, 4'h8, 500);
    strobe(0, 4'h0, 500); strobe(0, 4'hC, 500);
    strobe(1, 4'h4, 500); strobe(1, 4'h1, 500);
    #100_000 pair.check;
    if (pair.text(3) != "A" || pair.text(1) != "") $fatal(1, "row 3 is '%0s'", pair.text(3));
    pair.save_png("pair.png");
    strobe(1, 4'h4, 200);
    #1000 if (pair.errors != 1) $fatal(1, "there are %0d errors", pair.errors);
    $finish;
  end
endmodule
