// All the backpacks of character modules. `lcd` is a display or a chip, whose bus is `m68_4`.
#pragma once

#include <lcdvp/pcf8574_backpack.hpp>

namespace lcdvp {

/// The address is 20 to 27.
template <unsigned BusWidth = 32>
class mcp23008_backpack : public detail::backpack_base {
 public:
  /// A transaction's address is the I2C address. The first byte of a write chooses a register.
  addressed_socket<BusWidth> i2c{"i2c", target()};

  mcp23008_backpack(const sc_core::sc_module_name& module_name, controller& lcd,
                    unsigned address = 0x20,
                    const backpack_wiring& wiring = backpack_wiring::mcp23008())
      : backpack_base{module_name, lcd, {link_kind::mcp23008, address, wiring}} {}
};

template <unsigned BusWidth = 32>
class hc595_backpack : public detail::backpack_base {
 public:
  /// Chip select is the latch, so the last eight bits of a frame reach the outputs as it ends.
  serial_socket<BusWidth> spi{"spi", target()};

  hc595_backpack(const sc_core::sc_module_name& module_name, controller& lcd,
                 const backpack_wiring& wiring = backpack_wiring::hc595())
      : backpack_base{module_name, lcd, {link_kind::hc595, /*address=*/0, wiring}} {}
};

}  // namespace lcdvp
