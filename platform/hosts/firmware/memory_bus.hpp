// A display that an MCU reaches by loads and stores, as behind a memory controller.
#pragma once

#include "models/seam/operations.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

class memory_bus {
 public:
  /// A bus must be made during elaboration.
  memory_bus(host_context& context, detail::link& link)
      : context_{context}, chip_{context.bus()}, link_{link} {}

  /// A `period` of zero is untimed.
  std::uint16_t read(picoseconds now, picoseconds period, bool rs) {
    const std::uint16_t word = reach(now).read_cycle(now, rs);
    if (period > 0s) link_.check_period(now, period, /*chip_sends=*/true);
    return word;
  }
  void write(picoseconds now, picoseconds period, bool rs, std::uint32_t value, unsigned bytes) {
    bus_target& chip = reach(now);
    chip.write_cycle(now, rs, detail::cut_beat(context_.board(), now, value, bytes));
    if (period > 0s) link_.check_period(now, period, /*chip_sends=*/false);
  }
  bool was_used() const { return used_; }

 private:
  bus_target& reach(picoseconds now) {
    context_.time().reach(now);
    used_ = true;
    return chip_;
  }

  host_context& context_;
  bus_target& chip_;
  detail::link& link_;
  bool used_ = false;
};

}  // namespace lcdvp::platform
