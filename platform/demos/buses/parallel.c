// Any chip on the memory-mapped port, which makes the strobes and keeps their timing.
#include "lcd_bus.h"
#include "lcdvp_soc.h"

static volatile uint32_t* port(enum lcd_register rs) {
  return rs == lcd_data ? &LCDVP_PARALLEL->data : &LCDVP_PARALLEL->command;
}

void lcd_bus_init(void) {}

void lcd_bus_write(enum lcd_register rs, uint16_t word) { *port(rs) = word; }

void lcd_bus_read(enum lcd_register rs, uint8_t* bytes, int count) {
  while (count-- > 0) *bytes++ = *port(rs);
}
