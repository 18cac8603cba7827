// An HD66730 without extension drivers, on its parallel bus: two lines of six kanji, with four more
// beyond the edge to scroll in. It polls the busy flag. Rows and columns count from 0, and a column
// is half a kanji.
#pragma once

#include <stdint.h>

enum hd66730_attribute { hd66730_plain, hd66730_inverse, hd66730_blink, hd66730_inverse_blink };
// The code of the first of eight user characters.
enum { hd66730_user_characters = 0xE000 };

// Resets the chip, and leaves it on and blank.
void hd66730_init(void);
void hd66730_move_to(int row, int column);
// A code below 0x80 is ASCII, and takes one column and no attribute. Any other takes two columns,
// and is a user character or the JIS X 0208 code of a level-1 kanji or a non-kanji.
void hd66730_put(uint16_t character, enum hd66730_attribute attribute);
// Moves one row 0 to 48 dots to the left, and puts the other back.
void hd66730_scroll(int row, int dots);
// Returns as the chip starts to scan `row`. The other row can then change without flicker.
void hd66730_wait_for_row(int row);

// Call hd66730_move_to after either of the next two functions.
// Gives user character `index`, 0 to 7, thirteen rows of twelve dots.
void hd66730_define(int index, const uint16_t rows[13]);
// An address holds six icons, from bit 5 down.
void hd66730_set_icons(int address, uint8_t icons);
