// The HD66751S on a 16-bit bus: 128 by 128 dots at 1/11 bias, from the six-times booster.
#pragma once

#include <stdint.h>

enum { hd66751s_rows = 128, hd66751s_columns = 128, hd66751s_row_words = 16 };
enum hd66751s_grey { hd66751s_white, hd66751s_light, hd66751s_dark, hd66751s_black };

// Resets the chip, and leaves it on and white. `contrast` is 0, the palest, to 63.
void hd66751s_init(int contrast);
// Writes `count` whole rows. A word is eight dots, with the leftmost in bits 1 and 0.
void hd66751s_write_rows(int first_row, int count, const uint16_t rows[][hd66751s_row_words]);
