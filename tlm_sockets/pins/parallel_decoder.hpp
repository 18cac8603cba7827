#pragma once

#include "tlm_sockets/pins/checked_decoder.hpp"

namespace lcdvp::detail {

// Cycles go to the target at once, but a later call may still add to the same instant. So a pulse
// is judged as it ends, from instants that are over, and only hold times involve the present one.
class parallel_decoder final : public checked_decoder {
 public:
  /// `enable` is the strobe that the decoder follows on a 68-system bus.
  parallel_decoder(const bus_spec& spec, bus_target& target, violation_log& log,
                   std::uint32_t enable = pin::e);

  void edge(picoseconds now, pin_levels master) override;
  void list_state(state_list& list) override;

  std::uint32_t endless_strobe() const override;
  picoseconds busy_poll_since() const override;
  /// Says whether a read is under way, other than one in a stray first strobe.
  bool is_being_read() const;

 private:
  /// Lasts while a strobe is active and CS* low. A site has an origin only if a rule may fire.
  struct pulse {
    std::uint32_t strobe = 0;  ///< The strobe's pin, or 0 between pulses.
    bool was_read = false;
    access_site start;
    access_site address_move;
    access_site clash;
    std::uint32_t clashing_lines = 0;
  };
  struct ended_pulse {
    const strobe_timing* timing;
    std::uint32_t strobe = 0;
    picoseconds began = long_ago;
    picoseconds ended = long_ago;
    std::uint32_t held_pins = 0;  ///< The pins whose hold time is still to be measured.
    bool was_first = false;
  };

  std::uint32_t answering_pins() const {
    return spec_.write_only || spec_.unpowered ? 0 : data_pins_;
  }
  void end_instant();
  std::uint32_t active_strobe() const;
  bool reads(const pin_sample& pins) const;
  std::uint32_t address_moves_in_pulse() const;
  void open_pulse(std::uint32_t strobe);
  void forget_first_unknowns();
  void watch_pulse();
  void close_pulse();
  void execute(bool reading);
  void check_pulse(const strobe_timing& timing, std::uint32_t strobe, bool reading);
  void check_after_pulse(std::uint32_t newly_driven);
  void note_select_edges(std::uint32_t moved);

  std::uint32_t enable_;
  std::uint32_t data_pins_;
  std::uint32_t address_pins_;
  std::uint32_t strobes_ = pin::cs | pin::wr | pin::rd;
  pin_change address_change_;  ///< Both changes are from before `now_`.
  pin_change data_change_;
  /// Both edges are from before `now_`, and are kept only if CS* counts as an address.
  picoseconds select_fell_ = long_ago;
  picoseconds enable_rose_ = long_ago;
  pulse pulse_;
  ended_pulse last_;
  bool first_pulse_ = true;
  bool spare_lines_used_ = false;  ///< A line that may float has been driven high.
};

}  // namespace lcdvp::detail
