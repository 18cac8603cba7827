// Signals for attached_cases.py to move.
`timescale 1ns / 1ps

module open_pins (
    input wire rs, rw, e, drives, reset, strobe, clock, line, wakes,
    input wire [3:0] strobes,
    input wire [7:0] sent, answer,
    inout wire [7:0] db,
    output wire [7:0] keys
);
  // These have the names of pins, and are none.
  localparam LCD_RESET = 1'b0;
  localparam [1:0] LCD_DATA = 2;

  assign db = drives ? sent : 8'hzz;
  assign keys = {3'b111, strobes[1] || !drives, 4'b1111};
endmodule
