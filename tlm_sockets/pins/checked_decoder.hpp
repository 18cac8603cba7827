#pragma once

#include "tlm_sockets/pins/control_watch.hpp"
#include "tlm_sockets/pins/decoder_state.hpp"
#include "tlm_sockets/pins/read_driver.hpp"

namespace lcdvp::detail {

class checked_decoder : public listed_decoder {
 public:
  pin_levels chip_levels(picoseconds now) const final {
    return spec_.unpowered ? pin_levels{} : output_.levels(now);
  }
  picoseconds next_change(picoseconds now) const final {
    return std::min(output_.next_change(now), controls_.due_after(now));
  }
  std::uint64_t cycles() const final { return cycles_; }
  void set_sample_period(picoseconds period) final { checker_.set_sample_period(period); }
  std::vector<timing_margin> margins() const final { return checker_.margins(); }
  std::vector<control_watch*> control_watches() final { return {&controls_}; }
  pin_checker& checker() final { return checker_; }
  const pin_checker& checker() const { return checker_; }

  void list_state(state_list& list) override {
    list.add_part("checker", [&] { checker_.list_state(list); });
    list.add_part("output", [&] { output_.list_state(list); });
    list.add_part("controls", [&] { controls_.list_state(list); });
    list.add("cycles", cycles_, 0, state_list::highest_count);
    list.add_time("now", now_, {long_ago});
    list.add_time("start", start_, {long_ago});
    list.add_part("past", [&] { past_.list_state(list); });
    list.add_part("present", [&] { present_.list_state(list); });
  }

 protected:
  checked_decoder(const bus_spec& spec, bus_target& target, violation_log& log,
                  std::uint32_t strobes)
      : spec_{spec},
        target_{target},
        log_{log},
        checker_{spec, log},
        controls_{checker_, strobes} {}

  const bus_spec& spec_;
  bus_target& target_;
  reporter log_;
  pin_checker checker_;
  control_watch controls_;
  read_driver output_;
  std::uint64_t cycles_ = 0;

  picoseconds now_ = long_ago;
  picoseconds start_ = long_ago;  ///< The time of the first call.
  pin_sample past_;               ///< The pins' levels just before `now_`.
  pin_sample present_;
};

}  // namespace lcdvp::detail
