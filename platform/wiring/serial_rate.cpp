#include "platform/wiring/serial_rate.hpp"

#include <fmt/format.h>

#include "platform/input/formatters.hpp"
#include "tlm_sockets/bus_rules.hpp"

namespace lcdvp::platform {

void check_serial_period(controller& chip, picoseconds now, picoseconds period, bool chip_sends) {
  const bus_spec& bus = chip.bus();
  const auto check = [&](const detail::ac_limit& limit, picoseconds measured, bool maximum) {
    if (limit.symbol.empty() || (maximum ? measured <= limit.time : measured >= limit.time)) return;
    chip.log().report(rules::bus_timing, limit.symbol, now, [&] {
      const std::string bound = fmt::format("at {} {}", maximum ? "most" : "least", limit.time);
      return detail::finding{
          fmt::format("{} is {}, but must be {}: the serial clock runs at {}", limit.symbol,
                      measured, bound, hertz{1 / in_seconds(period)}),
          fmt::format("{} is {} at this supply voltage", limit.symbol, bound), bus.timing_source,
          maximum ? "Raise the master's clock rate." : "Lower the master's clock rate."};
    });
  };
  const detail::serial_clock_timing& clock = chip_sends ? bus.serial.read : bus.serial.write;
  check(clock.cycle, period, false);
  check(clock.high, period / 2, false);
  check(clock.low, period / 2, false);
  check(bus.serial.longest_cycle, period, true);
}

}  // namespace lcdvp::platform
