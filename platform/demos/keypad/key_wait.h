// Waits for the HD66726's keys with the CPU asleep.
#pragma once

#include <stdint.h>

enum { no_key = -1 };

// Returns 8 * KST + KIN of the next key to go down, or `no_key` after that long.
int wait_for_key(uint32_t milliseconds);
// Returns how often IRQ* or the time-out has ended the sleep in wait_for_key.
unsigned cpu_wakings(void);
