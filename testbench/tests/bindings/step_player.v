// Plays the steps that bus_host.py has written to FILE, and prints what it senses.
`timescale 1ns / 1ps

module step_player #(
    parameter BOARD = "", BUS = "", FILE = "", DRIVE = "frame",
    parameter integer LINES = 8
);
  integer steps, data = -1, level = -1, controls, action, next_data, next_level;
  reg [63:0] pause;
  reg rs = 0, rw = 0, e = 0, cs_n = BUS == "serial", wr_n = 1, rd_n = 1, scl = 1, reset_n = 0;
  wire [LINES-1:0] db = data >= 0 ? data[LINES-1:0] : {LINES{1'bz}};
  wire sda = level >= 0 ? level[0] : 1'bz;
  wire sod, irq_n;

  lcdvp_display #(.BOARD(BOARD), .BUS(BUS), .DRIVE(DRIVE)) lcd (
      .rs(rs), .rw(rw), .e(e), .cs_n(cs_n), .wr_n(wr_n), .rd_n(rd_n), .db(db), .scl(scl), .sda(sda),
      .sod(sod), .reset_n(reset_n), .irq_n(irq_n));

  event looks;
  generate if (DRIVE == "line") begin : analogue
    always @(looks) $display("%0s volts %0d %0d %0d %0d", FILE, $rtoi(1e6 * lcd.line.COM2),
                             $rtoi(1e6 * lcd.line.SEG1), $rtoi(1e6 * lcd.volts("SEG7")),
                             $rtoi(1e6 * lcd.volts("V1")));
  end endgenerate

  initial begin
    steps = $fopen(FILE, "r");
    while ($fscanf(steps, "%d %d %d %d %d", controls, next_data, next_level, pause, action) == 5) begin
      {reset_n, scl, rd_n, wr_n, cs_n, e, rw, rs} = controls[7:0];
      data = next_data;
      level = next_level;
      #(pause);
      if (action == 1) $display("%0s db=%b sda=%b sod=%b", FILE, db, sda, sod);
      if (action == 2) ->looks;
      if (action == 3 || action == 4) lcd.set_key(1, 4, action == 3);
      if (action == 5) $display("%0s irq_n=%b", FILE, irq_n);
      if (action > 1000) lcd.adjust("vcc", action / 1000.0);
      if (action != 0) #1;
    end
  end
endmodule
