#pragma once

#include <array>
#include <optional>

namespace lcdvp {

/// Each number is a pin of the expander, from 0 to 7. The defaults are the usual PCF8574 backpack.
struct backpack_wiring {
  int rs = 0;
  std::optional<int> rw = 1;  ///< Without a pin, R/W is tied low.
  int e = 2;
  std::optional<int> e2;                ///< The strobe of a second chip.
  std::array<int, 4> data{4, 5, 6, 7};  ///< DB4 to DB7.
  std::optional<int> backlight = 3;
  bool backlight_active_low = false;

  static backpack_wiring pcf8574() { return {}; }
  /// The other two are the I2C side and the SPI side of Adafruit's backpack.
  static backpack_wiring mcp23008() {
    return {/*rs=*/1, /*rw=*/{}, /*e=*/2, /*e2=*/{}, /*data=*/{3, 4, 5, 6}, /*backlight=*/7};
  }
  static backpack_wiring hc595() {
    return {/*rs=*/1, /*rw=*/{}, /*e=*/2, /*e2=*/{}, /*data=*/{6, 5, 4, 3}, /*backlight=*/7};
  }
};

}  // namespace lcdvp
