// A small HD66712 driver for AVR: the 4-bit bus, with R/W tied low. Every wait allows for the
// slowest oscillator in the datasheet. Define F_CPU, and set the pins at the top of hd66712.c.
#pragma once

#include <stdint.h>

// Starts the chip from any state, with two lines, a clear display that is on, and no cursor.
void hd66712_init(void);
void hd66712_clear(void);
// Row and column count from 0.
void hd66712_move_to(uint8_t row, uint8_t column);
void hd66712_put(uint8_t code);
void hd66712_print(const char* text);
// Gives character `code`, 0 to 7, eight rows of five dots. Call hd66712_move_to afterwards.
void hd66712_define(uint8_t code, const uint8_t rows[8]);
