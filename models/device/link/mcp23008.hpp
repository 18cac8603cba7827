#pragma once

#include "models/device/link/i2c_expander.hpp"

namespace lcdvp::detail {

class mcp23008 final : public i2c_expander {
 public:
  /// The supply sets the clock limit.
  mcp23008(backpack_port& port, unsigned address, std::optional<reporter> log, volts supply);

  std::uint8_t latch() const override { return registers_[olat]; }

 private:
  enum : std::uint8_t {
    iodir,
    ipol,
    gpinten,
    defval,
    intcon,
    iocon,
    gppu,
    intf,
    intcap,
    gpio,
    olat,
    register_count
  };

  void receive(std::uint8_t byte, bool first) override;
  std::uint8_t send(picoseconds now) override;
  void list_registers(state_list& list) override;
  port_drive outputs() const override;
  /// Sets INTF and INTCAP if an input asks for an interrupt.
  void pins_moved(picoseconds now) override;
  std::uint8_t port_value() const { return levels_ ^ (registers_[ipol] & registers_[iodir]); }
  void advance_pointer();

  std::array<std::uint8_t, register_count> registers_{/*iodir=*/0xFF};
  std::uint8_t pointer_ = 0;
  std::uint8_t levels_ = 0;  ///< Of the pins, when they were last looked at.
};

}  // namespace lcdvp::detail
