// The one list of chips, each with the functions that give its stock boards.
#pragma once

// clang-format off
#define LCDVP_FOR_EACH_CHIP(ENTRY)                                       \
  ENTRY(hd66712, hd66712_16x2, hd66712_24x2, hd66712_12x4, hd66712_20x4) \
  ENTRY(hd66704, hd66704_16x2, hd66704_seg)                              \
  ENTRY(hd66726, hd66726_16x5)                                           \
  ENTRY(hd66730, hd66730_6x2, hd66730_10x4)                              \
  ENTRY(hd66731, hd66731_10x4)                                           \
  ENTRY(hd66751s, hd66751_128x128)                                       \
  ENTRY(hd44780, hd44780_16x2, hd44780_8x2, hd44780_16x1, hd44780_16x4,  \
        hd44780_20x2, hd44780_20x4, hd44780_24x2, hd44780_40x2, hd44780_40x4)
// clang-format on
