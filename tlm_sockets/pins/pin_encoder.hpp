#pragma once

#include <functional>

#include <lcdvp/pins.hpp>

namespace lcdvp::detail {

/// Each cycle or bit has its deciding edge at its `now`, or later if the limits leave no room.
/// The cycle then goes on to `chip`, whose answers become waveforms too.
class pin_encoder final : public bus_target {
 public:
  /// A sink receives one side's levels, in order of time.
  using sink = std::function<void(picoseconds, pin_levels)>;

  /// The encoder keeps both references.
  pin_encoder(const bus_spec& spec, bus_target& chip, sink master_side, sink chip_side);

  static pin_levels idle_levels(const bus_spec& spec);

  /// No pin changes before `time`.
  void keep_still_until(picoseconds time) { held_until_ = std::max(held_until_, time); }

  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override;
  std::uint16_t read_cycle(picoseconds now, bool rs) override;
  void select(picoseconds now, bool selected) override;
  std::optional<bool> serial_output(picoseconds now) override { return chip_.serial_output(now); }
  std::optional<bool> shift(picoseconds now, bool input) override;
  void select_chips(unsigned mask) override;

 private:
  /// Sets up the address, starts the strobe, and returns when it is to end.
  picoseconds begin_strobe(picoseconds now, bool rs, std::optional<std::uint16_t> data);
  void end_strobe(picoseconds time);
  void set(std::uint32_t pins, std::uint32_t high);
  void release(std::uint32_t pins);

  const bus_spec& spec_;
  bus_target& chip_;
  sink master_side_, chip_side_;
  pin_levels levels_;
  std::uint32_t enables_ = pin::e;  ///< The strobes that a 68-system cycle pulses.

  picoseconds held_until_{1000};  ///< No pin changes sooner. The first change must not be at 0.
  picoseconds next_strobe_{};     ///< The next strobe starts no sooner.
  picoseconds last_rise_{};
  int frame_bits_ = 0;
  bool chip_has_sda_ = false;
};

}  // namespace lcdvp::detail
