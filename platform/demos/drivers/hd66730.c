#include "hd66730.h"

#include "lcd_bus.h"

// The register numbers are from Table 18.
enum {
  entry_mode = 0,
  function_set = 1,
  display_control_1 = 3,
  display_control_2 = 4,
  scroll_control_2 = 6,
  scroll_control_3 = 7,
  ram_address = 8,
  ram_data = 9,
};
enum {
  increment_in_ddram = 0x04,
  increment_in_cgram = 0x06,
  increment_in_segram = 0x07,
  booster_and_27th_duty = 0x44,
  characters_and_icons_on = 0x03,
  two_lines_of_ten = 0x11,
};
enum { busy_flag = 0x80, scanned_line = 0x60, scanned_raster = 0x0F };  // Status bits.

enum { line_spacing = 0x40, character_spacing = 0x20, segram_bytes = 16, half_size = 0x80 };
// The reset takes 1000 clocks. The wait assumes 80 kHz.
enum { reset_us = 12500, booster_us = 10000, scan_poll_us = 100 };

static uint8_t status(void) {
  uint8_t byte;
  lcd_bus_read(lcd_instruction, &byte, 1);
  return byte;
}

static void write_when_ready(enum lcd_register rs, uint8_t byte) {
  while (status() & busy_flag) continue;
  lcd_bus_write(rs, byte);
}

static void write_register(int index, uint8_t value) {
  write_when_ready(lcd_instruction, index);
  write_when_ready(lcd_data, value);
}

// Leaves the index on the RAM's data register.
static void set_address(uint8_t mode, int address) {
  write_register(entry_mode, mode);
  write_register(ram_address, address);
  write_when_ready(lcd_instruction, ram_data);
}

// The conversion is that of Table 19.
static unsigned code_from_jis(uint16_t jis) {
  const unsigned first = jis >> 8;
  const unsigned second = jis & 0x7F;
  if (first < 0x30) return (second & 0x60) << 5 | (first & 7) << 7 | (second & 0x1F);
  return (first & 0x40) << 5 | (first & 0x0F) << 7 | second;
}

void hd66730_init(void) {
  lcd_bus_init();
  lcd_hold_reset(true);
  lcd_delay_us(reset_us);
  lcd_hold_reset(false);

  write_register(function_set, booster_and_27th_duty);
  write_register(display_control_2, two_lines_of_ten);
  set_address(increment_in_segram, 0);
  for (int address = 0; address < segram_bytes; ++address) write_when_ready(lcd_data, 0);
  lcd_delay_us(booster_us);
  write_register(display_control_1, characters_and_icons_on);
  hd66730_move_to(0, 0);
}

void hd66730_move_to(int row, int column) {
  set_address(increment_in_ddram, row * line_spacing + column);
}

void hd66730_put(uint16_t character, enum hd66730_attribute attribute) {
  if (character < 0x80) {
    write_when_ready(lcd_data, half_size | character);
    return;
  }
  const unsigned code =
      character >= hd66730_user_characters ? character & 7 : code_from_jis(character);
  write_when_ready(lcd_data, code & 0xFF);
  write_when_ready(lcd_data, attribute << 5 | code >> 8);
}

void hd66730_scroll(int row, int dots) {
  write_register(scroll_control_2, 1 << row);
  write_register(scroll_control_3, dots);
  write_when_ready(lcd_instruction, ram_data);
}

void hd66730_wait_for_row(int row) {
  while ((status() & (scanned_line | scanned_raster)) != row << 5) lcd_delay_us(scan_poll_us);
}

void hd66730_define(int index, const uint16_t rows[13]) {
  set_address(increment_in_cgram, index * character_spacing);
  for (int row = 0; row < 13; ++row) {
    write_when_ready(lcd_data, rows[row] >> 6);
    write_when_ready(lcd_data, rows[row] & 0x3F);
  }
}

void hd66730_set_icons(int address, uint8_t icons) {
  set_address(increment_in_segram, address);
  write_when_ready(lcd_data, icons);
}
