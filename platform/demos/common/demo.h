// The helpers that the demos on the reference SoC share.
#pragma once

#include <stdint.h>

// Sleeps until `milliseconds` after the last call was due to return, so drawing adds no drift.
// The first call counts from the start of the firmware.
void next_tick(uint32_t milliseconds);
// Writes the last `width` digits of `value` with no terminator. `fill` replaces leading zeros.
void format_number(char* text, int width, unsigned value, char fill);
// Returns a number from 0 to `limit` - 1. The sequence is the same on every run.
unsigned random_below(unsigned limit);
