// The HD66704 on its serial bus, with a segment glass at 1/4 duty and 1/3 bias, from the doubler.
// Every wait allows for the slowest clock in the datasheet.
#pragma once

#include <stdint.h>

// A state gives a segment's bit in DDRAM and that of its partner (Table 7).
enum hd66704_segment {
  hd66704_off = 0x00,
  hd66704_on = 0x10,
  hd66704_blink = 0x01,
  hd66704_inverse_blink = 0x11,
};

// Resets the chip, and leaves it on and blank. `contrast` is 7, the palest, to 31.
void hd66704_init(int contrast);
// Sets one segment in the driver's copy of DDRAM. `com` is 1 to 4, and `seg` 1 to 80.
void hd66704_set(int com, int seg, enum hd66704_segment state);
// Sends the bytes that have changed.
void hd66704_update(void);
// Restarts the blink cycle. A call every second makes the blink period one second.
void hd66704_synchronise_blink(void);
