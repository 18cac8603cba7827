// Decodes a 68-system bus that two chips share, with the strobes E and E2.
#pragma once

#include "tlm_sockets/pins/parallel_decoder.hpp"
#include "tlm_sockets/socket_target.hpp"

namespace lcdvp::detail {

/// Each strobe has a decoder of its own, so a pulse on both makes one cycle for each chip.
class two_chip_decoder final : public listed_decoder {
 public:
  two_chip_decoder(const bus_spec& spec, bus_target& target, violation_log& log);

  void edge(picoseconds now, pin_levels master) override;
  pin_levels chip_levels(picoseconds now) const override;
  picoseconds next_change(picoseconds now) const override;
  std::uint64_t cycles() const override { return first_.cycles() + second_.cycles(); }
  void set_sample_period(picoseconds period) override;
  std::vector<timing_margin> margins() const override;
  pin_checker& checker() override { return first_.checker(); }
  std::vector<control_watch*> control_watches() override {
    return {first_.control_watches().front(), second_.control_watches().front()};
  }
  std::uint32_t endless_strobe() const override { return first_.endless_strobe(); }
  picoseconds busy_poll_since() const override {
    return std::min(first_.busy_poll_since(), second_.busy_poll_since());
  }
  void list_state(state_list& list) override;

 private:
  /// Two reads clash only if they still overlap when an instant is over.
  enum class overlap { none, begun, reported };

  reporter log_;
  chip_selector first_chip_, second_chip_;
  parallel_decoder first_, second_;
  overlap reads_ = overlap::none;
  access_site overlap_start_{long_ago};
};

}  // namespace lcdvp::detail
