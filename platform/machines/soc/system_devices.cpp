#include "platform/machines/soc/system_devices.hpp"

#include <cstddef>

#include "platform/demos/soc/lcdvp_soc.h"

namespace lcdvp::platform::soc {

using std::chrono::microseconds;

std::optional<std::uint32_t> timer::read(std::uint32_t offset, picoseconds& now) {
  if (offset != offsetof(lcdvp_timer, now_us)) return std::nullopt;
  return static_cast<std::uint32_t>(now / 1us);
}

bool timer::write(std::uint32_t offset, std::uint32_t value, picoseconds& now) {
  const auto count = std::chrono::floor<microseconds>(now);
  switch (offset) {
    case offsetof(lcdvp_timer, alarm_us):
      alarm_ = count + microseconds{static_cast<std::int32_t>(value - count.count())};
      return true;
    case offsetof(lcdvp_timer, cancel):
      alarm_ = never;
      return true;
    default:
      return false;
  }
}

system_registers::system_registers(shared_state& shared, const timer& alarms,
                                   std::uint32_t clock_hz)
    : device{"system", shared}, alarms_{alarms}, clock_hz_{clock_hz} {
  if (shared.context.lcd().chip().scans_keys)
    shared.context.lcd().irq_n.bind(irq_n_.emplace("irq_n", true));
}

unsigned system_registers::irq_levels(picoseconds now) {
  if (irq_n_ && now <= shared_.limit) {
    shared_.context.time().synchronise(now);
    shared_.time.settle();
  }
  return (now >= alarms_.alarm() ? LCDVP_IRQ_TIMER : 0) |
         (irq_n_ && !irq_n_->read() ? LCDVP_IRQ_LCD : 0);
}

void system_registers::reset(picoseconds now) {
  exit_code_.reset();
  write(offsetof(lcdvp_system, lcd_reset_n), 1, now);
}

const sc_core::sc_event* system_registers::irq_change() const {
  return irq_n_ ? &irq_n_->value_changed_event() : nullptr;
}

std::optional<std::uint32_t> system_registers::read(std::uint32_t offset, picoseconds& now) {
  switch (offset) {
    case offsetof(lcdvp_system, clock_hz):
      return clock_hz_;
    case offsetof(lcdvp_system, irq_levels):
      return irq_levels(now);
    case offsetof(lcdvp_system, lcd_reset_n):
      return reset_n_ ? 1 : 0;
    default:
      return std::nullopt;
  }
}

bool system_registers::write(std::uint32_t offset, std::uint32_t value, picoseconds& now) {
  switch (offset) {
    case offsetof(lcdvp_system, console):
      if (shared_.reach(now)) shared_.context.print_byte(static_cast<char>(value));
      return true;
    case offsetof(lcdvp_system, exit):
      exit_code_ = value;
      return true;
    case offsetof(lcdvp_system, lcd_reset_n):
      if (const bool level = (value & 1) != 0; level != reset_n_ && shared_.reach(now)) {
        shared_.context.set_reset_n(now, reset_n_ = level);
      }
      return true;
    default:
      return false;
  }
}

}  // namespace lcdvp::platform::soc
