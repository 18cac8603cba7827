#include <lcdvp/board.hpp>

#include "models/boards/layout.hpp"

namespace lcdvp::boards {
namespace {

board hd66704_module(std::string name, std::string description, glass sheet) {
  board made = stock_board(std::move(name), std::move(description), std::move(sheet));
  made.bus = bus_kind::serial;
  made.vcc = 3_V;
  made.fosc = 32_kHz;
  made.rom = "A03";
  made.glass.background = {0xB4, 0xBC, 0xA4};
  return made;
}

// At 1/4 duty a digit has two SEG pins. From COM1 down: a, b, c, point; and f, g, e, d.
void add_digit(glass& sheet, int index, point at) {
  for (icon bar : symbols::seven_segments()) {
    bar.name = "digit " + std::to_string(index + 1) + " " + bar.name;
    bar.seg += 2 * index;
    bar.at = at;
    sheet.icons.push_back(std::move(bar));
  }
}

glass clock_glass() {
  using namespace symbols;
  constexpr int digits = 6;
  constexpr double margin = 4;
  constexpr double pitch = digit_width + 1;
  constexpr double colon_width = 4;
  glass sheet;
  sheet.width = digits * pitch + colon_width + 2 * margin;
  sheet.height = digit_height + 2 * margin;
  for (int digit = 0; digit < digits; ++digit) {
    add_digit(sheet, digit, {margin + digit * pitch + (digit >= 2 ? colon_width : 0), margin});
  }
  icon dots = colon();
  dots.seg = 2 * digits;
  dots.at = {margin + 2 * pitch - 1, margin};
  sheet.icons.push_back(std::move(dots));
  add_icon_row(sheet, {/*com=*/0, /*first_seg=*/16, /*seg_stride=*/8},
               {antenna(), envelope(), bell(), lock(), battery()});
  return sheet;
}

}  // namespace

board hd66704_16x2() {
  text_layout text;
  text.characters = 16;
  text.rows = 2;
  board made = hd66704_module("hd66704-16x2", "2 lines of 16 characters", character_glass(text));
  // The doubler, 1/5 bias and a CT near 12 (hex) give 1.41 V RMS on and 1.11 V off.
  made.glass.threshold = 1.15_V;
  made.glass.steepness = 1.2;
  return made;
}

board hd66704_seg() {
  board made = hd66704_module(
      "hd66704-seg", "6 seven-segment digits, a colon and icons, at 1/4 duty", clock_glass());
  // The doubler, 1/3 bias and a CT near 12 (hex) give 2.32 V RMS on and 1.34 V off.
  made.glass.threshold = 1.5_V;
  made.glass.steepness = 1.35;
  return made;
}

}  // namespace lcdvp::boards
