#include "hd66751s.h"

#include "lcd_bus.h"

// The register numbers are from Table 16.
enum {
  driver_output_control = 0x01,
  waveform_control = 0x02,
  power_control = 0x03,
  contrast_control = 0x04,
  display_control = 0x07,
  ram_address = 0x11,
  ram_data = 0x12,
};
enum {
  all_128_rows = 0x000F,
  alternate_every_11_rows = 0x004A,  // The C-pattern waveform.
  six_times_boost = 0x0200,
  amplifiers_on = 0x0004,
  display_on = 0x0001,
};

enum { reset_us = 1000, oscillator_us = 10000, booster_us = 10000 };

static void write_register(int index, uint16_t value) {
  lcd_bus_write(lcd_instruction, index);
  lcd_bus_write(lcd_data, value);
}

void hd66751s_init(int contrast) {
  lcd_bus_init();
  lcd_hold_reset(true);
  lcd_delay_us(reset_us);
  lcd_hold_reset(false);
  lcd_delay_us(oscillator_us);

  write_register(driver_output_control, all_128_rows);
  write_register(waveform_control, alternate_every_11_rows);
  write_register(power_control, six_times_boost | amplifiers_on);
  write_register(contrast_control, contrast);
  static const uint16_t white[1][hd66751s_row_words];
  for (int row = 0; row < hd66751s_rows; ++row) hd66751s_write_rows(row, 1, white);
  lcd_delay_us(booster_us);
  write_register(display_control, display_on);
}

void hd66751s_write_rows(int first_row, int count, const uint16_t rows[][hd66751s_row_words]) {
  write_register(ram_address, first_row * hd66751s_row_words);
  lcd_bus_write(lcd_instruction, ram_data);
  for (int row = 0; row < count; ++row) {
    for (int word = 0; word < hd66751s_row_words; ++word) lcd_bus_write(lcd_data, rows[row][word]);
  }
}
