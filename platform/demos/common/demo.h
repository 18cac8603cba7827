// What the demos on the reference SoC share.
#pragma once

#include <stdint.h>

// Sleeps until that long after the last call was due to return, so that drawing causes no drift.
// The first call counts from the start of the firmware.
void next_tick(uint32_t milliseconds);
// Writes the last `width` digits of `value`, and no terminator. `fill` replaces leading zeros.
void format_number(char* text, int width, unsigned value, char fill);
// The same numbers on every run: 0 to `limit` - 1.
unsigned random_below(unsigned limit);
