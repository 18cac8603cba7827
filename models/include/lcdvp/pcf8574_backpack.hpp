// The common I2C backpack of character modules: a PCF8574 port expander on a 4-bit bus.
#pragma once

#include <memory>

#include <lcdvp/pins.hpp>
#include <lcdvp/socket_master.hpp>

namespace lcdvp {
namespace detail {

class backpack_base : public sc_core::sc_module {
 public:
  ~backpack_base() override;

  /// The byte last written; FF after power-on.
  std::uint8_t port() const;
  bool backlight() const { return (port() & 0x08) != 0; }

 protected:
  backpack_base(const sc_core::sc_module_name& module_name, unsigned address);

  void feed(pin_decoder& pins);
  void feed(const bus_spec& spec, bus_target& chip, violation_log& log);
  socket_target& target();

 private:
  class expander;
  std::unique_ptr<expander> expander_;
  std::unique_ptr<pin_decoder> own_pins_;
};

}  // namespace detail

/// P0 is RS, P1 R/W, P2 E, P3 the backlight, and P4 to P7 are DB4 to DB7. The constructors throw
/// std::invalid_argument unless the address is 20 to 27, or the PCF8574A's 38 to 3F.
template <unsigned BusWidth = 32>
class pcf8574_backpack : public detail::backpack_base {
 public:
  /// A transaction's address is the I2C address, and each of its bytes writes or reads the port.
  addressed_socket<BusWidth> i2c{"i2c", target()};

  /// Binds the `parallel` socket of `lcd`, a display or chip whose bus must be `m68_4`.
  template <class Lcd, class = decltype(std::declval<Lcd&>().parallel)>
  pcf8574_backpack(const sc_core::sc_module_name& module_name, Lcd& lcd, unsigned address = 0x27)
      : backpack_base{module_name, address} {
    feed(lcd.bus(), master_, lcd.log());
    master_.parallel.bind(lcd.parallel);
  }
  /// Drives a decoder of your own, which must outlive the module.
  pcf8574_backpack(const sc_core::sc_module_name& module_name, pin_decoder& pins,
                   unsigned address = 0x27)
      : backpack_base{module_name, address} {
    feed(pins);
  }

 private:
  socket_master<BusWidth> master_;
};

}  // namespace lcdvp
