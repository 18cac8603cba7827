// The wires to an expander or an I2C chip, as an analyser has sampled them.
#pragma once

#include <array>

#include "platform/wiring/backpack_pins.hpp"

namespace lcdvp::platform {

class captured_link final : private detail::i2c_target {
 public:
  /// The wires lead to the shift register, or if that is null to `bus`. Both must outlive the link.
  captured_link(detail::hc595* shift_register, detail::i2c_target* bus, picoseconds sample_period)
      : bus_{bus},
        is_i2c_{shift_register == nullptr},
        sample_period_{sample_period},
        pins_{shift_register, *this} {}
  captured_link(const captured_link&) = delete;
  captured_link& operator=(const captured_link&) = delete;
  ~captured_link() override = default;

  void edge(picoseconds now, pin_levels levels);

  /// The model first took a byte at this time which the capture shows nothing to acknowledge.
  std::optional<picoseconds> unacknowledged() const { return unacknowledged_; }
  /// This function tells whether some pulse of the clock, high or low, was seen in only one sample.
  bool has_one_sample_pulse() const { return has_one_sample_pulse_; }

 private:
  bool start(picoseconds now, picoseconds period, std::uint8_t address_byte) override;
  bool write(picoseconds now, picoseconds period, std::uint8_t byte) override;
  std::uint8_t read(picoseconds now, picoseconds period) override;
  void stop(picoseconds now) override { bus_->stop(now); }

  void clock_moved(picoseconds now, std::uint32_t high);
  picoseconds longest_period() const;

  detail::i2c_target* bus_;
  bool is_i2c_;
  picoseconds sample_period_;
  backpack_pins pins_;
  pin_levels levels_;
  std::array<picoseconds, 8> rises_{};  ///< The clock last rose at these times, the latest last.
  picoseconds clock_moved_ = -never / 2;
  bool awaits_acknowledge_ = false;
  std::optional<picoseconds> unacknowledged_;
  bool has_one_sample_pulse_ = false;
};

}  // namespace lcdvp::platform
