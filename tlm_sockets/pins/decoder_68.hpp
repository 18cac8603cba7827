// The 68-system bus: one strobe, E, with R/W for the direction.
#pragma once

#include "tlm_sockets/pins/pin_checker.hpp"
#include "tlm_sockets/pins/read_driver.hpp"

namespace lcdvp::detail {

// Cycles go to the target at once, but a later call may still add to the same instant. So a pulse
// is judged as it ends, from instants that are over, and only hold times involve the present one.
class decoder_68 final : public pin_decoder {
 public:
  decoder_68(const bus_spec& spec, bus_target& target, violation_log& log);

  void edge(picoseconds now, pin_levels master) override;
  pin_levels chip_levels(picoseconds now) const override { return output_.levels(now); }
  picoseconds next_change(picoseconds now) const override { return output_.next_change(now); }
  std::uint64_t cycles() const override { return cycles_; }

 private:
  /// While E is high and CS* low. The occasions have an origin only if a rule may fire.
  struct pulse {
    bool open = false;
    bool was_read = false;
    occasion rise;
    occasion address_move;
    occasion clash;
    std::uint32_t clashing_lines = 0;
  };
  /// The last pulse to end.
  struct ended_pulse {
    const strobe_timing* timing;
    picoseconds rose = long_ago;
    picoseconds fell = long_ago;
    std::uint32_t held_pins = 0;  ///< those whose hold time is still to be measured
    bool was_first = false;
  };

  void end_instant();
  void open_pulse();
  void watch_pulse();
  void close_pulse();
  void execute(bool reading);
  void check_pulse(const strobe_timing& timing, bool reading);
  void check_after_pulse(std::uint32_t newly_driven);

  const bus_spec& spec_;
  bus_target& target_;
  violation_log& log_;
  pin_checker checker_;
  read_driver output_;
  std::uint32_t data_pins_;

  picoseconds now_ = long_ago;
  picoseconds start_ = long_ago;  ///< the time of the first call
  pin_sample past_;               ///< as the pins stood just before `now_`
  pin_sample present_;
  std::uint32_t strobes_ = pin::cs;
  pin_change address_change_;  ///< before `now_`
  pin_change data_change_;
  pulse pulse_;
  ended_pulse last_;
  bool first_pulse_ = true;
  std::uint64_t cycles_ = 0;
};

}  // namespace lcdvp::detail
