// A link is what lies between a master's wires and the chip: bare pins, I2C, or a backpack.
#pragma once

#include <cstdint>

#include <lcdvp/backpack_wiring.hpp>
#include <lcdvp/units.hpp>

namespace lcdvp {

/// `i2c` is the chip's own serial bus, with START, STOP and acknowledge on its pins.
enum class link_kind { pins, i2c, pcf8574, mcp23008, hc595 };

struct link_wiring {
  link_kind kind = link_kind::pins;
  unsigned address = 0;       ///< Of a PCF8574 or MCP23008.
  backpack_wiring outputs{};  ///< Of any backpack.

  bool has_backpack() const { return kind >= link_kind::pcf8574; }

  static link_wiring pcf8574(unsigned at = 0x27) {
    return {link_kind::pcf8574, at, backpack_wiring::pcf8574()};
  }
  static link_wiring mcp23008(unsigned at = 0x20) {
    return {link_kind::mcp23008, at, backpack_wiring::mcp23008()};
  }
  static link_wiring hc595() { return {link_kind::hc595, 0, backpack_wiring::hc595()}; }
};

/// Takes an I2C master's bytes. Each acts at `now`, as its eighth clock ends. `period` is that of
/// the clock, or zero to leave the clock unchecked.
class i2c_target {
 public:
  virtual ~i2c_target() = default;

  /// Sends START, the address and the direction bit. It and `write` return the acknowledge.
  virtual bool start(picoseconds now, picoseconds period, std::uint8_t address_byte) = 0;
  virtual bool write(picoseconds now, picoseconds period, std::uint8_t byte) = 0;
  /// Gives FF if nothing sends.
  virtual std::uint8_t read(picoseconds now, picoseconds period) = 0;
  virtual void stop(picoseconds now) = 0;
};

}  // namespace lcdvp
