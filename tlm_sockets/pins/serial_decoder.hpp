// Both serial buses: the chip samples as the clock rises, and changes its output as it falls.
#pragma once

#include "tlm_sockets/pins/checked_decoder.hpp"

namespace lcdvp::detail {

class serial_decoder final : public checked_decoder {
 public:
  serial_decoder(const bus_spec& spec, bus_target& target, violation_log& log)
      : checked_decoder{spec, target, log} {}

  void edge(picoseconds now, pin_levels master) override;

 private:
  void begin_frame(picoseconds since);
  void end_frame();
  void clock_rose();
  void clock_fell();
  void require(const ac_limit& limit, const pin_event& from, const pin_event& to);

  std::uint32_t strobes_ = pin::cs;
  bool clock_known_ = false;  ///< until it is first driven, the clock has no level to leave
  picoseconds selected_at_ = long_ago;
  picoseconds rose_ = long_ago;  ///< in this frame, like the rest
  picoseconds fell_ = long_ago;
  picoseconds input_changed_ = long_ago;
  bool input_held_ = false;  ///< the hold time of the last bit is still to be measured
  bool sending_ = false;     ///< the chip sent the last bit
  std::uint64_t frame_bits_ = 0;
};

}  // namespace lcdvp::detail
