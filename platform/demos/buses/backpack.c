// An HD66712's 4-bit bus behind a PCF8574 on the I2C master. This bus only writes.
#include "lcd_bus.h"
#include "lcdvp_soc.h"

enum { address = 0x27 };
// The expander's P0 to P3. P4 to P7 are DB4 to DB7.
enum { pin_rs = 0x01, pin_rw = 0x02, pin_e = 0x04, pin_backlight = 0x08 };

void lcd_bus_init(void) {
  LCDVP_I2C->rate_hz = 100000;
  // The expander starts with every pin high, so E must fall before RS and R/W may move.
  LCDVP_I2C->start = address << 1;
  LCDVP_I2C->data = 0xFF & ~pin_e;
  LCDVP_I2C->data = pin_backlight;
  LCDVP_I2C->stop = 1;
}

void lcd_bus_write(enum lcd_register rs, uint16_t word) {
  const uint8_t pins = word << 4 | pin_backlight | (rs == lcd_data ? pin_rs : 0);
  LCDVP_I2C->start = address << 1;
  LCDVP_I2C->data = pins;  // RS must settle for tAS before E rises.
  LCDVP_I2C->data = pins | pin_e;
  LCDVP_I2C->data = pins;
  LCDVP_I2C->stop = 1;
}
