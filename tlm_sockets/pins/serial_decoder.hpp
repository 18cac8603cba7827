// Decodes both serial buses. A chip samples as the clock rises, and changes its output as it falls.
#pragma once

#include "tlm_sockets/pins/checked_decoder.hpp"
#include "tlm_sockets/pins/i2c_sniffer.hpp"
#include "tlm_sockets/pins/serial_clock.hpp"

namespace lcdvp::detail {

class serial_decoder final : public checked_decoder {
 public:
  serial_decoder(const bus_spec& spec, bus_target& target, violation_log& log)
      : checked_decoder{spec, target, log, pin::scl} {}

  void edge(picoseconds now, pin_levels master) override;
  void list_state(state_list& list) override;

 private:
  void begin_frame(picoseconds since);
  void end_frame();
  void look_for_i2c(const pin_sample& before);
  void check_select_setup(const pin_event& clock_edge);
  void count_bit(bool level);
  void clock_rose();
  void clock_fell();

  std::uint32_t strobes_ = pin::cs;
  bool clock_known_ = false;  ///< The clock has no level until it is first driven.
  picoseconds selected_at_ = long_ago;
  serial_clock clock_;
  picoseconds input_changed_ = long_ago;
  bool input_held_ = false;       ///< The hold time of the last bit is still to be measured.
  std::uint64_t frame_bits_ = 0;  ///< From the first bit of the start byte.
  int ones_ = 0;                  ///< In a row, in the `synchronised` format.
  i2c_sniffer sniffer_;
};

}  // namespace lcdvp::detail
