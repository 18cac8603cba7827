#include "hd66726.h"

#include "lcd_bus.h"

// The instruction codes are from Table 30.
enum {
  clear_display = 0x01,
  power_sleep = 0x0A,     // SLP
  power_on = 0x0C,        // AMP
  contrast_upper = 0x10,  // SW = 0
  tripler = 0x16,         // SW = 1
  contrast_lower = 0x18,
  seventh_bias = 0x19,
  entry_mode_increment = 0x22,
  reversed_display = 0x04,  // REV, in the entry mode
  display_off = 0x30,
  display_on = 0x34,
  five_lines = 0x3D,
  double_height = 0x40,
  key_interrupt = 0x6D,  // IRE, and a scan every 64 clocks
  address_upper = 0x80,
  address_lower = 0xC0,
};

// Values of RM, which lies above the ten bits of an address (Table 25).
enum { ddram = 0x000, cgram = 0x800, segram = 0xC00 };
enum { line_bytes = 16, character_bytes = 6, segram_bytes = 96, key_strobes = 4 };
// Initialisation takes 1000 clocks, and a clear 85. The waits assume 15 kHz.
enum { reset_us = 1000, initialisation_us = 66700, clear_us = 5700, booster_us = 10000 };

static void command(uint8_t code) { lcd_bus_write(lcd_instruction, code); }

static void set_address(int address) {
  command(address_upper | address >> 6);
  command(address_lower | (address & 0x3F));
}

void hd66726_init(int contrast) {
  lcd_bus_init();
  lcd_hold_reset(true);
  lcd_delay_us(reset_us);
  lcd_hold_reset(false);
  lcd_delay_us(initialisation_us);

  command(five_lines);
  command(tripler);
  command(seventh_bias);
  command(contrast_upper | contrast >> 3);
  command(contrast_lower | (contrast & 7));
  command(key_interrupt);
  set_address(segram);
  for (int address = 0; address < segram_bytes; ++address) hd66726_put(hd66726_off);
  hd66726_move_to(0, 0);
  hd66726_wake();
}

void hd66726_clear(void) {
  command(clear_display);
  lcd_delay_us(clear_us);
}

void hd66726_move_to(int row, int column) { set_address(ddram + row * line_bytes + column); }

void hd66726_put(uint8_t code) { lcd_bus_write(lcd_data, code); }

void hd66726_print(const char* text) {
  while (*text) hd66726_put(*text++);
}

void hd66726_double_height(int rows) { command(double_height | rows); }

void hd66726_reverse(bool reversed) {
  command(entry_mode_increment | (reversed ? reversed_display : 0));
}

void hd66726_define(int code, const uint8_t columns[6]) {
  set_address(cgram + code * character_bytes);
  for (int column = 0; column < character_bytes; ++column) hd66726_put(columns[column]);
}

void hd66726_set_icon(int address, enum hd66726_icon state) {
  set_address(segram + address);
  hd66726_put(state);
}

uint32_t hd66726_keys(void) {
  uint8_t scans[key_strobes];
  lcd_bus_read(lcd_instruction, scans, key_strobes);
  uint32_t keys = 0;
  for (int kst = 0; kst < key_strobes; ++kst) keys |= (uint32_t)scans[kst] << 8 * kst;
  return keys;
}

void hd66726_sleep(void) {
  command(display_off);
  command(power_sleep);
}

void hd66726_wake(void) {
  command(power_on);
  lcd_delay_us(booster_us);
  command(display_on);
}
