#include "hd66712.h"

#include "lcd_bus.h"

// The instruction codes are from Table 12.
enum {
  clear_display = 0x01,
  display_on = 0x0C,
  function_set = 0x20,
  eight_bits = 0x10,
  two_lines = 0x08,
  extension_registers = 0x04,  // RE
  set_cgram_address = 0x40,
  set_ddram_address = 0x80,
  // Instructions that need RE = 1.
  extension_function_set = 0x08,
  four_lines = 0x01,
  scroll_enable = 0x10,
  set_segram_address = 0x40,
  set_scroll_quantity = 0x80,
};

enum { segram_bytes = 16 };
// An instruction takes 10 clocks, and a clear 410. The waits assume 125 kHz.
enum { instruction_us = 80, clear_us = 3280, reset_us = 10000, power_on_us = 40000 };

static uint8_t function;
static int row_count;

static void write_byte(enum lcd_register rs, uint8_t byte) {
  if (function & eight_bits) {
    lcd_bus_write(rs, byte);
  } else {
    lcd_bus_write(rs, byte >> 4);
    lcd_bus_write(rs, byte & 0x0F);
  }
  lcd_delay_us(instruction_us);
}

static void command(uint8_t code) { write_byte(lcd_instruction, code); }

void hd66712_init(int data_lines, int rows) {
  function = function_set | two_lines | (data_lines == 8 ? eight_bits : 0);
  row_count = rows;
  lcd_delay_us(power_on_us);
  lcd_bus_init();
  lcd_hold_reset(true);
  lcd_delay_us(reset_us);
  lcd_hold_reset(false);
  lcd_delay_us(clear_us);

  if (data_lines == 4) {
    // The nibbles 3 3 3 2 reach the 4-bit mode from any state, so RESET* need not be wired.
    for (int step = 0; step < 4; ++step) {
      lcd_bus_write(lcd_instruction, step < 3 ? 3 : 2);
      lcd_delay_us(clear_us);
    }
  }
  // Also ends the low-power mode, which those nibbles start if DB0 to DB3 are open.
  command(function | extension_registers);
  lcd_delay_us(3 * instruction_us);  // An instruction takes four times as long in that mode.
  command(extension_function_set | (rows == 4 ? four_lines : 0));
  command(set_segram_address);
  for (int address = 0; address < segram_bytes; ++address) hd66712_put(0);
  command(function);
  hd66712_clear();
  command(display_on);
}

void hd66712_clear(void) {
  command(clear_display);
  lcd_delay_us(clear_us);
}

void hd66712_move_to(int row, int column) {
  command(set_ddram_address | (row * (row_count == 4 ? 0x20 : 0x40) + column));
}

void hd66712_put(uint8_t code) { write_byte(lcd_data, code); }

void hd66712_print(const char* text) {
  while (*text) hd66712_put(*text++);
}

void hd66712_scroll(int row, int dots) {
  command(function | extension_registers);
  // Each of two rows is driven in two halves, which have an HSE bit each.
  command(scroll_enable | (row_count == 4 ? 1 << row : 3 << 2 * row));
  command(set_scroll_quantity | dots);
  command(function);
}

void hd66712_define(int index, const uint8_t rows[8]) {
  command(set_cgram_address | index << 3);
  for (int row = 0; row < 8; ++row) hd66712_put(rows[row]);
}

void hd66712_set_icons(int address, uint8_t icons) {
  command(function | extension_registers);
  command(set_segram_address | address);
  hd66712_put(icons);
  command(function);
}
