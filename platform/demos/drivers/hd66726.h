// The HD66726 on its serial bus: five lines of text at 1/7 bias, from the tripler, with icons, keys
// and sleep. Every wait allows for the slowest clock in the datasheet.
// Rows and columns count from 0.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The icon states are from Tables 12 to 15. Only every third icon can be grey.
enum hd66726_icon { hd66726_off = 0, hd66726_on = 1, hd66726_grey = 7, hd66726_blink = 8 };

// Resets the chip, and leaves it on and blank. `contrast` is 0, the palest, to 31.
// From then on IRQ* is low while a key is down, also in sleep.
void hd66726_init(int contrast);
void hd66726_clear(void);
void hd66726_move_to(int row, int column);
void hd66726_put(uint8_t code);
void hd66726_print(const char* text);
// Bits 0 to 2 of `rows` make the first three rows twice as tall.
void hd66726_double_height(int rows);
void hd66726_reverse(bool reversed);

// Call hd66726_move_to after either of the next two functions.
// Gives the character `code`, 0 to 15, six columns of eight dots with bit 0 at the top.
void hd66726_define(int code, const uint8_t columns[6]);
// Sets an icon on COMS1. `address` is 0 to 95.
void hd66726_set_icon(int address, enum hd66726_icon state);

// Bit 8 * KST + KIN of the result is 1 for each key that is down.
uint32_t hd66726_keys(void);
// Stops the display and its supply. Until hd66726_wake, call only hd66726_keys.
void hd66726_sleep(void);
void hd66726_wake(void);
