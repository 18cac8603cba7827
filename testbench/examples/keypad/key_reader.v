// Puts an HD66726 to sleep, and reads its keys over I2C whenever IRQ* falls.
// I2C is lcdvp's addition: a real module needs CS*, and sends no acknowledge.
`timescale 1ns / 1ns

module key_reader #(
    // The clock is 10 MHz, so SCL is 357 kHz. With 1, it is too fast for the chip.
    parameter integer QUARTER_BIT_CYCLES = 7
) (
    input wire clk,
    output reg reset_n = 0,
    inout wire scl, sda,
    input wire irq_n,
    output reg [4:0] key = 0,  // 8 * KST + KIN
    output reg key_valid = 0,  // High from the read until the key is released
    output wire listening
);
  // Reset Function: RESET* is low for 1 ms. Then come 1000 clocks, or 26.3 ms at 38 kHz.
  localparam integer RESET_CYCLES = 11_000, CLEAR_CYCLES = 270_000;

  // The start byte (Table 31) and what follows it. Each ninth bit is the acknowledge.
  localparam integer SET_UP_BITS = 36, READ_BITS = 45;
  localparam [44:0] SET_UP = {8'h70, 1'b1,
                              8'h3D, 1'b1,  // Five lines
                              8'h6D, 1'b1,  // IRE, and a scan every 64 clocks
                              8'h0A, 1'b1,  // SLP
                              9'b0};
  localparam [44:0] READ_KEYS = {8'h71, 1'b1, {3{8'hFF, 1'b0}}, 8'hFF, 1'b1};

  localparam [2:0] RESET = 0, START = 1, SHIFT = 2, STOP = 3, DECODE = 4, HELD = 5, LISTEN = 6;
  reg [2:0] state = RESET;
  reg [44:0] frame = SET_UP;  // Bits leave at the top, and what SDA showed comes in below.
  reg [1:0] quarter = 0, irq_n_sync = 2'b11;
  reg scl_low = 0, sda_low = 0, reading = 0;
  integer delay = RESET_CYCLES, bits_left = SET_UP_BITS, k;

  assign scl = scl_low ? 1'b0 : 1'bz;
  assign sda = sda_low ? 1'b0 : 1'bz;
  assign listening = state == LISTEN;
  wire [31:0] scan = {frame[8:1], frame[17:10], frame[26:19], frame[35:28]};  // SCAN3 to SCAN0

  always @(posedge clk) begin
    irq_n_sync <= {irq_n_sync[0], irq_n};
    delay <= delay == 0 ? QUARTER_BIT_CYCLES - 1 : delay - 1;
    if (delay == 0)
      case (state)
        RESET: begin
          reset_n <= 1;
          delay <= CLEAR_CYCLES;
          state <= START;
        end
        START, SHIFT, STOP: begin
          quarter <= quarter + 1;
          case (quarter)
            0: sda_low <= state != SHIFT || !frame[44];
            1: scl_low <= 0;
            2: if (state == SHIFT) {frame, bits_left} <= {frame[43:0], sda, bits_left - 32'd1};
            3: if (state == STOP) {sda_low, state} <= {1'b0, reading ? DECODE : LISTEN};
               else {scl_low, state} <= {1'b1, bits_left == 0 ? STOP : SHIFT};
          endcase
        end
        DECODE: begin
          for (k = 0; k < 32; k = k + 1) if (scan[k]) key <= k[4:0];
          key_valid <= scan != 0;
          state <= HELD;
        end
        HELD: if (irq_n_sync[1]) {key_valid, state} <= {1'b0, LISTEN};
        default:  // LISTEN
          if (!irq_n_sync[1]) begin
            {reading, frame, bits_left} <= {1'b1, READ_KEYS, READ_BITS};
            state <= START;
          end
      endcase
  end
endmodule
