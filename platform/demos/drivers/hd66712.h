// The HD66712, with the 5-dot font, on a 4- or 8-bit parallel bus. It only writes, and every wait
// allows for the slowest clock in the datasheet. Rows and columns count from 0.
#pragma once

#include <stdint.h>

// Resets the chip, and leaves it on and blank. `data_lines` is 4 or 8, and `rows` 2 or 4.
void hd66712_init(int data_lines, int rows);
void hd66712_clear(void);
void hd66712_move_to(int row, int column);
void hd66712_put(uint8_t code);
void hd66712_print(const char* text);
// Moves one row 0 to 48 dots to the left, and puts the others back.
void hd66712_scroll(int row, int dots);

// Call hd66712_move_to after either of the next two functions.
// Gives the codes `index` and `index` + 8 eight rows of five dots. `index` is 0 to 7.
void hd66712_define(int index, const uint8_t rows[8]);
// An address holds five icons, from bit 4 down.
void hd66712_set_icons(int address, uint8_t icons);
