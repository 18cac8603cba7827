// An HD66704 or HD66726 on the SPI master, with its ID pin low.
#include "lcd_bus.h"
#include "lcdvp_soc.h"

// A frame starts with 01110 ID RS R/W.
enum { start_byte = 0x70, start_read = 0x01 };

static void start_frame(enum lcd_register rs, int direction) {
  LCDVP_SPI->select = 1;
  LCDVP_SPI->data = start_byte | rs << 1 | direction;
}

// Meets tSCYC for reads and writes, at any VCC.
void lcd_bus_init(void) { LCDVP_SPI->rate_hz = 1000000; }

void lcd_bus_write(enum lcd_register rs, uint16_t word) {
  start_frame(rs, 0);
  LCDVP_SPI->data = word;
  LCDVP_SPI->select = 0;
}

void lcd_bus_read(enum lcd_register rs, uint8_t* bytes, int count) {
  start_frame(rs, start_read);
  while (count-- > 0) {
    LCDVP_SPI->data = 0;
    *bytes++ = LCDVP_SPI->data;
  }
  LCDVP_SPI->select = 0;
}
