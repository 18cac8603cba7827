#pragma once

#include "platform/machines/soc/device.hpp"

namespace lcdvp::platform::soc {

class timer final : public device {
 public:
  explicit timer(shared_state& shared) : device{"timer", shared} {}

  /// The time from which the timer requests its interrupt.
  picoseconds alarm() const { return alarm_; }
  void reset() { alarm_ = never; }

 private:
  std::optional<std::uint32_t> read(std::uint32_t offset, picoseconds& now) override;
  bool write(std::uint32_t offset, std::uint32_t value, picoseconds& now) override;

  picoseconds alarm_ = never;
};

class system_registers final : public device {
 public:
  system_registers(shared_state& shared, const timer& alarms, std::uint32_t clock_hz);

  /// Returns the LCDVP_IRQ_ bits. On a chip that has IRQ*, it synchronises.
  unsigned irq_levels(picoseconds now);
  /// Null if the chip has no IRQ*.
  const sc_core::sc_event* irq_change() const;
  std::optional<std::uint32_t> exit_code() const { return exit_code_; }
  void reset(picoseconds now);

 private:
  std::optional<std::uint32_t> read(std::uint32_t offset, picoseconds& now) override;
  bool write(std::uint32_t offset, std::uint32_t value, picoseconds& now) override;

  const timer& alarms_;
  std::uint32_t clock_hz_;
  std::optional<sc_core::sc_signal<bool>> irq_n_;
  std::optional<std::uint32_t> exit_code_;
  bool reset_n_ = true;
};

}  // namespace lcdvp::platform::soc
