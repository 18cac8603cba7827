// Sends a prepared frame to an HD66751S nonstop, as fast as a CPU can.
#include "../../../platform/demos/drivers/hd66751s.h"
#include "../../../platform/demos/drivers/lcd_bus.h"
#include "../../../platform/demos/soc/lcdvp_soc.h"
#include "laps.h"

enum { frame_words = hd66751s_rows * hd66751s_row_words, ram_data = 0x12 };

static uint16_t frame[frame_words];

void lcd_hold_reset(bool held) { LCDVP_SYSTEM->lcd_reset_n = !held; }

// A loop, since a CPU by itself has no timer. Each turn is at least four cycles of 16 MHz.
void lcd_delay_us(uint32_t microseconds) {
  for (volatile uint32_t turns = 4 * microseconds; turns != 0; --turns) continue;
}

int main(void) {
  hd66751s_init(0x20);
  for (int word = 0; word < frame_words; ++word) frame[word] = word;
  lcd_bus_write(lcd_instruction, ram_data);
  LCDVP_SYSTEM->console = '.';
  for (int screen = 1; screen <= firmware_laps * screens_in_a_lap; ++screen) {
    frame[0] = screen;
    for (int word = 0; word < frame_words; ++word) LCDVP_PARALLEL->data = frame[word];
    if (screen % screens_in_a_lap == 0) LCDVP_SYSTEM->console = '.';
  }
  return 0;
}
