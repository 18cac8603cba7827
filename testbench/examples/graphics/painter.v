// Brings up an HD66751S on its 80-system bus, and paints slanting stripes in four greys.
`timescale 1ns / 1ns

module painter #(
    parameter integer BOOST = 6  // 5 is too pale, and 7 takes VLCD above the chip's 16.5 V.
) (
    input wire clk,  // 2 MHz
    output reg reset_n = 0, output reg rs = 0, output reg wr_n = 1,
    output reg [15:0] db = 0,
    output wire done
);
  localparam integer MILLISECOND = 2000, BT = BOOST - 4;  // Table 9
  localparam integer FILL = 5, DONE = 8;
  localparam INDEX = 1'b0, DATA = 1'b1;
  localparam [7:0] GREYS = {2'd3, 2'd2, 2'd1, 2'd0};  // Of the stripes, from right to left

  integer step = 0, delay = MILLISECOND;  // tRES
  reg [1:0] phase = 0;
  reg [10:0] address = 0;

  // A word is eight dots, with the leftmost in bits 1 and 0, and a row is 16 words.
  function [15:0] stripes(input [6:0] row, input [3:0] column);
    integer dot;
    for (dot = 0; dot < 8; dot = dot + 1)
      stripes[2*dot+:2] = GREYS[(8 * column + dot + 2 * row) / 32 % 4 * 2 +: 2];
  endfunction

  assign done = step == DONE;

  always @(posedge clk)
    if (delay != 0) delay <= delay - 1;
    else if (!reset_n) begin
      reset_n <= 1;
      delay <= 10 * MILLISECOND;  // For the oscillator
    end else if (!done) begin
      phase <= phase + 1;
      wr_n <= phase != 1;
      // Table 16. Reset has chosen 1/128 duty, the B-pattern and the address 0.
      if (phase == 0)
        case (step)
          0: {rs, db} <= {INDEX, 16'h03};
          1: {rs, db} <= {DATA, 6'b0, BT[1:0], 8'h04};  // 1/11 bias, the amplifiers on
          2: {rs, db} <= {INDEX, 16'h04};
          3: {rs, db} <= {DATA, 16'h20};  // Contrast
          4: {rs, db} <= {INDEX, 16'h12};
          FILL: {rs, db} <= {DATA, stripes(address[10:4], address[3:0])};
          6: {rs, db} <= {INDEX, 16'h07};
          7: {rs, db} <= {DATA, 16'h01};  // Display on
        endcase
      if (phase == 3) begin
        if (step == FILL) address <= address + 1;
        if (step != FILL || &address) step <= step + 1;
        if (&address) delay <= 10 * MILLISECOND;  // For the booster and the amplifiers
      end
    end
endmodule
