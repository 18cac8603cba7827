// Connects the pins of an I2C master to a chip whose start byte is an address.
#pragma once

#include <lcdvp/controller.hpp>
#include <lcdvp/pin_transactor.hpp>

namespace lcdvp {
namespace detail {

std::shared_ptr<pin_decoder> connect_i2c(controller& chip);

template <class Pins>
class i2c_pins : public Pins {
 public:
  /// The chip must outlive the module. Throws std::invalid_argument if its bus does not suit I2C.
  i2c_pins(const sc_core::sc_module_name& module_name, controller& chip)
      : Pins{module_name, chip.bus()} {
    this->decoder_ = connect_i2c(chip);
  }
};

}  // namespace detail

/// Bind `scl` and `sda`. A line that nothing drives is high, and the chip only ever pulls SDA low.
using i2c_transactor = detail::i2c_pins<detail::four_state_pins>;
/// Bind `scl`, `sda_in` and `sda_out`, which is low while the chip pulls SDA low.
using two_state_i2c_transactor = detail::i2c_pins<detail::two_state_pins>;

}  // namespace lcdvp
