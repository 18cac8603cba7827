// An AVR's clocks. Each is counted from the cycles of the system clock, which is the clock source
// after CLKPR's divider, and is taken to run on through every sleep.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

namespace lcdvp::platform::simavr {

inline constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();

class clock_domain {
 public:
  std::uint64_t pulses_at(std::uint64_t cycle) const {
    const std::uint64_t cycles = std::max(cycle, since_) - since_;
    if (cycles_ == 1) return base_ + cycles * pulses_;
    return base_ + static_cast<std::uint64_t>(wide{cycles} * pulses_ / cycles_);
  }

  /// Returns the first cycle at which `pulse` has come.
  std::uint64_t cycle_of(std::uint64_t pulse) const {
    if (pulse == never || pulses_ == 0) return never;
    const std::uint64_t pulses = std::max(pulse, base_) - base_;
    if (pulses_ == cycles_) return since_ + pulses;
    return since_ + static_cast<std::uint64_t>((wide{pulses} * cycles_ + pulses_ - 1) / pulses_);
  }

  /// From `cycle` on, the clock gives `pulses` in every `cycles`.
  void set_rate(std::uint64_t cycle, std::uint64_t pulses, std::uint64_t cycles = 1) {
    if (pulses == pulses_ && cycles == cycles_) return;
    base_ = pulses_at(cycle);
    since_ = std::max(cycle, since_);
    pulses_ = pulses;
    cycles_ = cycles;
  }

 private:
  __extension__ using wide = unsigned __int128;

  std::uint64_t since_ = 0;
  std::uint64_t base_ = 0;
  std::uint64_t pulses_ = 1;
  std::uint64_t cycles_ = 1;
};

/// Each depth stops more clocks than the one before. A standby mode counts as one of the last two.
enum class sleep_depth { awake, idle, noise_reduction, power_save, power_down };

class clock_tree {
 public:
  static constexpr std::uint64_t crystal_hz = 32768;

  explicit clock_tree(std::uint32_t hertz) : source_hz{hertz} { set_rates(0); }

  void set_divider(std::uint64_t cycle, unsigned divider) {
    divider_ = divider;
    set_rates(cycle);
  }
  void set_depth(std::uint64_t cycle, sleep_depth depth) {
    depth_ = depth;
    set_rates(cycle);
  }
  unsigned divider() const { return divider_; }
  sleep_depth depth() const { return depth_; }

  std::uint32_t source_hz;
  clock_domain source;  ///< The source's pulses are the host's cycles, and so real time.
  clock_domain io;
  clock_domain adc;
  clock_domain power_save;  ///< Timer2's clock, where the system clock can drive it asleep.
  clock_domain crystal;     ///< The watch crystal on TOSC1 and TOSC2.

 private:
  void set_rates(std::uint64_t cycle) {
    const auto runs_in = [this](sleep_depth deepest) { return depth_ <= deepest ? 1U : 0U; };
    source.set_rate(cycle, divider_);
    io.set_rate(cycle, runs_in(sleep_depth::idle));
    adc.set_rate(cycle, runs_in(sleep_depth::noise_reduction));
    power_save.set_rate(
        cycle, depth_ == sleep_depth::noise_reduction ? 0 : runs_in(sleep_depth::power_save));
    crystal.set_rate(cycle, crystal_hz * divider_ * runs_in(sleep_depth::power_save), source_hz);
  }

  unsigned divider_ = 1;
  sleep_depth depth_ = sleep_depth::awake;
};

}  // namespace lcdvp::platform::simavr
