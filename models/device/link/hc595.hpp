// The 74HC595: a shift register and an output latch. OE* is tied low, and SRCLR* high.
#pragma once

#include "models/device/link/backpack_port.hpp"
#include "models/device/link/clock_limit.hpp"

namespace lcdvp::detail {

/// A master either moves its pins with `edge`, or calls `shift` and `select`.
class hc595 final : public bus_target {
 public:
  /// Without a log nothing is checked.
  hc595(backpack_port& port, std::optional<reporter> log);

  /// The outputs are taken to power up low.
  void power_up() { store({}); }
  std::uint8_t latch() const { return outputs_; }

  /// Sets those of SER (`pin::sda`), SRCLK (`pin::scl`) and RCLK (`pin::cs`) that are `driven`.
  void edge(picoseconds now, std::uint32_t high, std::uint32_t driven);

  std::optional<bool> shift(picoseconds now, bool bit) override;
  void select(picoseconds now, bool selected) override {
    if (!selected) store(now);
  }
  std::optional<bool> serial_output(picoseconds /*now*/) override { return (shifter_ & 0x80) != 0; }
  void write_cycle(picoseconds /*now*/, bool /*rs*/, std::uint16_t /*data*/) override {}
  std::uint16_t read_cycle(picoseconds /*now*/, bool /*rs*/) override { return 0; }

  void list_state(state_list& list);

 private:
  void store(picoseconds now);

  backpack_port& port_;
  clock_limit clock_;
  single_report race_;
  std::uint32_t high_ = 0;
  std::uint8_t shifter_ = 0;
  std::uint8_t raced_ = 0;  ///< The bits that were shifted in just as the data pin moved.
  std::uint8_t outputs_ = 0;
  int fresh_bits_ = 0;  ///< Since the last latch, up to 8.
  std::optional<picoseconds> last_shift_;
};

}  // namespace lcdvp::detail
