// Writes a greeting to an HD44780 over its 8-bit bus, and polls the busy flag before each word.
`timescale 1ns / 1ps

module greeter #(
    parameter integer E_CYCLES = 3  // The clock is 10 MHz, and PWEH is at least 230 ns.
) (
    input wire clk,
    output reg lcd_rs = 0, output reg lcd_rw = 1, output reg lcd_e = 0,
    inout wire [7:0] lcd_db,
    output wire done
);
  // Function set and display on come first.
  localparam integer COMMANDS = 2, WORDS = 16;
  localparam [8*WORDS-1:0] PROGRAM = {8'h38, 8'h0C, "Hello from RTL"};

  integer word = 0, tick = 0;
  reg busy = 1;

  assign done = word == WORDS;
  assign lcd_db = lcd_rw ? 8'hzz : PROGRAM[8*(WORDS-1-word)+:8];

  always @(posedge clk)
    if (!done) begin
      tick <= tick + 1;
      if (tick == 0) lcd_e <= 1;
      if (tick == E_CYCLES) begin
        lcd_e <= 0;
        busy  <= !lcd_rw || lcd_db[7];
      end
      if (tick == E_CYCLES + 3) begin
        tick <= 0;
        if (!lcd_rw) word <= word + 1;
        lcd_rw <= busy;
        lcd_rs <= !busy && word >= COMMANDS;
      end
    end
endmodule
