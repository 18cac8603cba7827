// The common I2C backpack of character modules: an expander in front of a 4-bit display.
#pragma once

#include <memory>

#include <lcdvp/controller.hpp>

namespace lcdvp {
namespace detail {

class backpack_base : public sc_core::sc_module {
 public:
  ~backpack_base() override;

  /// The expander's output latch. After power-on it is FF on a PCF8574, and else 00.
  std::uint8_t port() const;
  bool backlight() const;

 protected:
  /// Both throw std::invalid_argument if the bus is not `m68_4`, or the wiring is impossible.
  backpack_base(const sc_core::sc_module_name& module_name, controller& lcd,
                const link_wiring& wiring);
  backpack_base(const sc_core::sc_module_name& module_name, pin_decoder& pins,
                const link_wiring& wiring);
  socket_target& target();

 private:
  class front;
  std::unique_ptr<front> front_;
};

}  // namespace detail

/// The address is 20 to 27, or the PCF8574A's 38 to 3F. `lcd` is a display or a chip.
template <unsigned BusWidth = 32>
class pcf8574_backpack : public detail::backpack_base {
 public:
  /// A transaction's address is the I2C address, and each of its bytes writes or reads the port.
  addressed_socket<BusWidth> i2c{"i2c", target()};

  pcf8574_backpack(const sc_core::sc_module_name& module_name, controller& lcd,
                   unsigned address = 0x27,
                   const backpack_wiring& wiring = backpack_wiring::pcf8574())
      : backpack_base{module_name, lcd, {link_kind::pcf8574, address, wiring}} {}

  /// Drives a decoder of your own, which must outlive the module. It sees the pins as they are.
  pcf8574_backpack(const sc_core::sc_module_name& module_name, pin_decoder& pins,
                   unsigned address = 0x27)
      : backpack_base{module_name, pins, link_wiring::pcf8574(address)} {}
};

}  // namespace lcdvp
