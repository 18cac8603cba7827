// Writes a greeting to an HD66712 over its 8-bit bus, polling the busy flag. The clock is 50 MHz.
`timescale 1ns / 1ps

module lcd_master #(
    parameter integer E_CYCLES = 12,  // 240 ns; PWEH is at least 230 ns
    parameter integer PAUSE_CYCLES = 25
) (
    input wire clk,
    input wire reset,
    output reg lcd_rs,
    output reg lcd_rw,
    output reg lcd_e,
    output wire [7:0] db_out,
    output wire db_oe,
    input wire [7:0] db_in,
    output wire done
);
  localparam integer SETUP_CYCLES = 3;
  localparam integer COMMANDS = 2;
  localparam integer WORDS = 16;
  // Function set and display on, and then the text.
  localparam [8*WORDS-1:0] PROGRAM = {8'h38, 8'h0C, "Hello from RTL"};

  integer word;
  integer tick;
  reg busy;

  assign done = word == WORDS;
  assign db_out = done ? 8'h00 : PROGRAM[8*(WORDS-1-word)+:8];
  assign db_oe = !lcd_rw;

  always @(posedge clk) begin
    if (reset) begin
      {word, tick} <= 0;
      {lcd_rs, lcd_rw, lcd_e, busy} <= 4'b0101;
    end else if (!done) begin
      tick <= tick + 1;
      if (tick == SETUP_CYCLES) lcd_e <= 1;
      if (tick == SETUP_CYCLES + E_CYCLES) begin
        lcd_e <= 0;
        busy <= !lcd_rw || db_in >= 8'h80;
      end
      if (tick == SETUP_CYCLES + E_CYCLES + PAUSE_CYCLES) begin
        tick <= 0;
        if (!lcd_rw) word <= word + 1;
        lcd_rw <= busy;
        lcd_rs <= !busy && word >= COMMANDS;
      end
    end
  end
endmodule
