// A greeting over a level meter, whose wave moves on every two seconds.
#include <util/delay.h>

#include "hd66712.h"

enum { columns = 16, bars = 7, heart = 7 };

static void define_characters(void) {
  static const uint8_t heart_rows[8] = {0x00, 0x0A, 0x1F, 0x1F, 0x1F, 0x0E, 0x04, 0x00};
  hd66712_define(heart, heart_rows);
  // Character n is a bar n + 1 dots high.
  for (int bar = 0; bar < bars; ++bar) {
    uint8_t rows[8];
    for (uint8_t row = 0; row < 8; ++row) rows[row] = row + bar >= 7 ? 0x1F : 0;
    hd66712_define(bar, rows);
  }
}

int main(void) {
  static const uint8_t wave[columns] = {0, 1, 3, 5, 6, 6, 5, 3, 2, 1, 2, 3, 4, 3, 1, 0};

  hd66712_init();
  define_characters();
  hd66712_move_to(0, 0);
  hd66712_print("Hello, HD66712 ");
  hd66712_put(heart);
  for (uint8_t step = 0;; ++step) {
    hd66712_move_to(1, 0);
    for (int column = 0; column < columns; ++column) {
      hd66712_put(wave[(column + step) % columns]);
    }
    _delay_ms(2000);
  }
}
