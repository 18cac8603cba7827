// The counting and comparing part of an AVR's timer, as a plain value. It knows no registers.
#pragma once

#include <array>
#include <cstdint>

namespace lcdvp::platform::simavr {

struct waveform {
  enum class kind { normal, clear_on_match, fast_pwm, phase_correct, phase_and_frequency_correct };
  enum class top_source { fixed, compare_a, capture };

  kind shape = kind::normal;
  top_source top_from = top_source::fixed;
  std::uint16_t fixed_top = 0;
  bool reserved = false;
  /// The ATmega32U4's Timer4 also buffers TOP.
  bool buffers_capture = false;

  bool is_pwm() const { return shape >= kind::fast_pwm; }
  bool is_dual_slope() const { return shape >= kind::phase_correct; }
};

/// Each decodes the WGM bits.
waveform narrow_waveform(unsigned mode);
waveform wide_waveform(unsigned mode);
waveform high_speed_waveform(bool pwm, bool dual_slope);

struct counter {
  static constexpr int channels = 3;
  /// An event is a bit. Bits 0 to 2 are the channels' matches.
  enum : unsigned { overflow = 1U << 3, at_top = 1U << 4, output_moved = 1U << 5 };

  struct channel {
    std::uint16_t value = 0;
    std::uint16_t buffer = 0;
    unsigned output_mode = 0;
    bool pwm = false;
    bool toggles_in_pwm = false;
    bool high = false;

    bool is_connected() const { return output_mode > (pwm && !toggles_in_pwm ? 1U : 0U); }
    /// Does to the output what a match does, on a rising or a falling count.
    void match(bool counting_up);
  };

  /// Lets `ticks` of the timer's clock pass, and returns the events in them.
  unsigned advance(std::uint64_t ticks);
  /// Returns how many ticks lead to the first of the `wanted` events, or 0 if none ever does.
  std::uint64_t ticks_until(unsigned wanted) const;
  /// Outside the PWM modes, a value that is written takes effect at once.
  void load_unbuffered_values();

  waveform mode;
  std::uint16_t max = 0xFF;
  int channels_used = 0;
  std::uint16_t count = 0;
  std::uint16_t capture = 0;
  std::uint16_t capture_buffer = 0;
  bool counting_down = false;
  bool match_blocked = false;  ///< A write to the count hides a match from the next tick.
  std::array<channel, channels> compares{};

 private:
  std::uint16_t top() const;
  std::uint64_t plain_ticks() const;
  void skip(std::uint64_t ticks) { count += counting_down ? -ticks : ticks; }
  unsigned tick();
  unsigned step_single_slope(bool is_top);
  unsigned step_dual_slope(bool is_top);
  void load_buffers();
  unsigned outputs() const;
};

}  // namespace lcdvp::platform::simavr
