#pragma once

#include "models/core/rules/rules.hpp"
#include "models/device/link/single_report.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {

class clock_limit {
 public:
  /// A clock above `rated` gets a warning, and one above `highest` an error. `part` must be static.
  /// Without a log nothing is checked.
  clock_limit(std::optional<reporter> log, std::string_view part, hertz rated, hertz highest)
      : part_{part}, rated_{rated}, highest_{highest}, above_rated_{log}, above_highest_{log} {}

  /// A period of zero is not known, and passes.
  void check(picoseconds now, picoseconds period) {
    // A period may have been rounded down to whole picoseconds.
    const auto is_above = [&](hertz limit) {
      return (static_cast<double>(period.count()) + 1) * limit.value <= std::pico::den;
    };
    if (period.count() <= 0 || !is_above(rated_)) return;
    const auto describe = [&] {
      const hertz clock{1 / in_seconds(period)};
      return finding{
          concat("the ", part_, "'s clock runs at ", clock),
          concat("the ", part_, " is rated for ", rated_,
                 rated_ < highest_ ? concat(", though most parts work up to ", highest_) : ""),
          {},
          concat("Lower the clock to ", rated_, '.')}
          .measuring(clock, rated_);
    };
    if (is_above(highest_)) {
      above_highest_.report(rules::backpack_overclocked, {}, now, describe);
    } else {
      above_rated_.report(rules::backpack_clock, {}, now, describe);
    }
  }

  void list_state(state_list& list) {
    above_rated_.list_state(list, "above rated");
    above_highest_.list_state(list, "above highest");
  }

 private:
  std::string_view part_;
  hertz rated_, highest_;
  single_report above_rated_, above_highest_;
};

}  // namespace lcdvp::detail
