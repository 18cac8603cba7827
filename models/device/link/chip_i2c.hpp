// A chip's own I2C: its `addressed` serial frames, with the start byte for an address.
#pragma once

#include <utility>

#include <lcdvp/link.hpp>

#include "tlm_sockets/pins/pin_checker.hpp"
#include "tlm_sockets/socket_target.hpp"

namespace lcdvp::detail {

class chip_i2c final : public i2c_target {
 public:
  chip_i2c(const socket_target& board, bus_target& chips, pin_checker& checker)
      : board_{board}, chips_{chips}, checker_{checker} {}

  bool start(picoseconds now, picoseconds period, std::uint8_t address_byte) override {
    stop(now);
    if (!board_.answers_to(address_byte >> 1)) return false;
    open_ = true;
    reading_ = (address_byte & 1) != 0;
    chips_.select(now, true);
    exchange(now, address_byte);
    chips_.serial_output(now);  // A read fetches its first word as the address ends.
    check_clock(now, period, false);
    return true;
  }
  bool write(picoseconds now, picoseconds period, std::uint8_t byte) override {
    if (!open_ || reading_) return false;
    check_clock(now, period, false);
    exchange(now, byte);
    return true;
  }
  std::uint8_t read(picoseconds now, picoseconds period) override {
    if (!open_ || !reading_) return 0xFF;
    check_clock(now, period, true);
    return exchange(now, 0xFF);
  }
  void stop(picoseconds now) override {
    if (std::exchange(open_, false)) chips_.select(now, false);
  }

  void list_state(state_list& list) {
    list.add("open", open_);
    list.add("reading", reading_);
  }

 private:
  void check_clock(picoseconds now, picoseconds period, bool chip_sends) const {
    if (period.count() > 0) checker_.require_period(now, period, chip_sends);
  }

  std::uint8_t exchange(picoseconds now, std::uint8_t byte) {
    for (int bit = 0; bit < 8; ++bit)
      byte = byte << 1 | (chips_.shift(now, (byte & 0x80) != 0).value_or(true) ? 1 : 0);
    return byte;
  }

  const socket_target& board_;
  bus_target& chips_;
  pin_checker& checker_;
  bool open_ = false;
  bool reading_ = false;
};

}  // namespace lcdvp::detail
