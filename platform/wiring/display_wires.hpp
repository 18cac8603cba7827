// The wires from an MCU's ports to a display's bus pins, or to a backpack's.
#pragma once

#include "platform/session/host.hpp"
#include "platform/wiring/backpack_pins.hpp"
#include "platform/wiring/pin_wiring.hpp"

namespace lcdvp::platform {

class display_wires {
 public:
  /// Without `backpack`, the wires lead to the display's own pins. They are made during
  /// elaboration.
  display_wires(const pin_wiring& wiring, host_context& context,
                const std::optional<backpack_pins>& backpack);

  void power_up();
  void port_changed(picoseconds now, int port, port_levels levels);
  bool reaches(int port) const { return !wires_[port].empty(); }
  /// This function returns the levels that the display or the backpack puts on a port.
  port_levels port_sampled(picoseconds now, int port);
  bool has_strobed() const { return decoder_ != nullptr && decoder_->cycles() != 0; }

 private:
  /// This struct records how firmware has read the data lines since the last edge of a strobe.
  struct read_strobe {
    picoseconds start{};
    std::uint32_t too_early = 0;
    std::uint32_t in_time = 0;
    detail::access_site early_read{};
  };

  pin_levels with_port(int port, port_levels levels) const;
  port_levels backpack_levels(int port, pin_levels lines) const;
  void report_early_read();

  host_context& context_;
  std::optional<backpack_pins> backpack_;
  pin_decoder* decoder_;  ///< The decoder is null on a memory bus. A backpack has its own.
  std::array<std::vector<wire>, most_ports> wires_;
  std::optional<port_pin> reset_;
  pin_levels master_;
  read_strobe read_;
  bool reset_n_ = true;
};

}  // namespace lcdvp::platform
