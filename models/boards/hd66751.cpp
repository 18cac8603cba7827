#include <lcdvp/board.hpp>

#include "models/boards/layout.hpp"

namespace lcdvp::boards {

board hd66751_128x128() {
  board made =
      stock_board("hd66751-128x128", "128 by 128 dots in four greys", graphics_glass(128, 128));
  made.chip = "hd66751s";
  made.bus = bus_kind::i80_16;
  made.vcc = 2.7_V;
  made.fosc = 72_kHz;
  made.rom.clear();
  made.glass.background = {0xB0, 0xC0, 0xA8};
  // Sixfold boost, 1/128 duty, 1/11 bias and a CT near 0x20 give 1.76 V RMS on and 1.61 V off.
  made.glass.threshold = 1.63_V;
  made.glass.steepness = 1.07;
  return made;
}

}  // namespace lcdvp::boards
