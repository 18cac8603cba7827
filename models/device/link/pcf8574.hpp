// The PCF8574 and PCF8574A: one latch, whose high bits are only pull-ups.
#pragma once

#include "models/device/link/i2c_expander.hpp"

namespace lcdvp::detail {

class pcf8574 final : public i2c_expander {
 public:
  pcf8574(backpack_port& port, unsigned address, std::optional<reporter> log)
      : i2c_expander{port, address, {log, "PCF8574", 100_kHz, 400_kHz}} {
    port.preset(pcf8574::outputs());
  }

  std::uint8_t latch() const override { return latch_; }

 private:
  void receive(std::uint8_t byte, bool /*first*/) override { latch_ = byte; }
  std::uint8_t send(picoseconds now) override { return port_.sense(now); }
  void list_registers(state_list& list) override { list.add_bits("latch", latch_); }
  port_drive outputs() const override { return {latch_, static_cast<std::uint8_t>(~latch_)}; }

  std::uint8_t latch_ = 0xFF;
};

}  // namespace lcdvp::detail
