// What the I2C expanders share: an address, a direction and a clock limit.
#pragma once

#include <lcdvp/link.hpp>

#include "models/device/link/backpack_port.hpp"
#include "models/device/link/clock_limit.hpp"

namespace lcdvp::detail {

class i2c_expander : public i2c_target {
 public:
  /// Gives the pins their first levels, at time zero.
  void power_up() { port_.drive({}, outputs()); }
  virtual std::uint8_t latch() const = 0;

  bool start(picoseconds now, picoseconds period, std::uint8_t address_byte) final {
    phase_ = address_byte >> 1U != address_ ? phase::idle
             : (address_byte & 1) != 0      ? phase::reading
                                            : phase::first_write;
    if (phase_ != phase::idle) clock_.check(now, period);
    return phase_ != phase::idle;
  }
  bool write(picoseconds now, picoseconds period, std::uint8_t byte) final {
    if (phase_ != phase::first_write && phase_ != phase::writing) return false;
    clock_.check(now, period);
    receive(byte, phase_ == phase::first_write);
    phase_ = phase::writing;
    port_.drive(now, outputs());
    pins_moved(now);
    return true;
  }
  std::uint8_t read(picoseconds now, picoseconds period) final {
    if (phase_ != phase::reading) return 0xFF;
    clock_.check(now, period);
    return send(now);
  }
  void stop(picoseconds /*now*/) final { phase_ = phase::idle; }

  void list_state(state_list& list) {
    clock_.list_state(list);
    list.add("phase", phase_, 0, static_cast<int>(phase::reading));
    list_registers(list);
  }

 protected:
  /// The port must outlive the expander.
  i2c_expander(backpack_port& port, unsigned address, const clock_limit& clock)
      : port_{port}, address_{address}, clock_{clock} {}

  /// `first` is true for the byte that follows the address.
  virtual void receive(std::uint8_t byte, bool first) = 0;
  virtual std::uint8_t send(picoseconds now) = 0;
  virtual port_drive outputs() const = 0;
  virtual void list_registers(state_list& list) = 0;
  virtual void pins_moved(picoseconds /*now*/) {}

  backpack_port& port_;

 private:
  enum class phase { idle, first_write, writing, reading };

  unsigned address_;
  clock_limit clock_;
  phase phase_ = phase::idle;
};

}  // namespace lcdvp::detail
