// Recognises I2C on a serial bus that expects frames under CS*.
#pragma once

#include <utility>

#include "tlm_sockets/pins/pin_sample.hpp"

namespace lcdvp::detail {

class i2c_sniffer {
 public:
  /// Returns the address of a message that has just ended: a START, the address and at least one
  /// more byte of nine clocks each, and one clock before the STOP or the next START.
  std::optional<unsigned> edge(const pin_sample& before, const pin_sample& after) {
    const std::uint32_t moved = before.level ^ after.level;
    if ((after.level & pin::cs) != 0) clocks_ = no_start;
    if ((after.level & (pin::cs | pin::scl)) != pin::scl) return std::nullopt;
    const bool sda = (after.level & pin::sda) != 0;
    if ((moved & pin::scl) != 0) {
      if (clocks_ != no_start && ++clocks_ <= address_bits)
        address_ = address_ << 1 | (sda ? 1 : 0);
      if (clocks_ == 3 * byte_clocks) clocks_ -= byte_clocks;
      return std::nullopt;
    }
    if ((moved & pin::sda) == 0) return std::nullopt;
    const bool is_whole = std::exchange(clocks_, sda ? no_start : 0) == 2 * byte_clocks + 1;
    const unsigned address = std::exchange(address_, 0);
    return is_whole ? std::optional{address} : std::nullopt;
  }

  void list_state(state_list& list) {
    list.add("clocks", clocks_, no_start, 3 * byte_clocks - 1);
    list.add_bits("address", address_);
  }

 private:
  static constexpr int no_start = -1, address_bits = 7, byte_clocks = 9;

  int clocks_ = no_start;  ///< Since the START, less whole bytes after the second.
  unsigned address_ = 0;
};

}  // namespace lcdvp::detail
