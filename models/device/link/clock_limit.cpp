#include "models/device/link/clock_limit.hpp"

#include "models/core/rules/rules.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {

void clock_limit::check(picoseconds now, picoseconds period) {
  // A period may have been rounded down to whole picoseconds.
  const auto is_above = [&](hertz limit) {
    return (static_cast<double>(period.count()) + 1) * limit.value <= std::pico::den;
  };
  if (period.count() <= 0 || !is_above(rated_)) return;
  const auto describe = [&] {
    return finding{
        concat("the ", part_, "'s clock runs at ", hertz{1 / in_seconds(period)}),
        concat("the ", part_, " is rated for ", rated_,
               rated_ < highest_ ? concat(", though most parts work up to ", highest_) : ""),
        {},
        concat("Lower the clock to ", rated_, '.')};
  };
  if (is_above(highest_)) {
    above_highest_.report(rules::backpack_overclocked, {}, now, describe);
  } else {
    above_rated_.report(rules::backpack_clock, {}, now, describe);
  }
}

}  // namespace lcdvp::detail
