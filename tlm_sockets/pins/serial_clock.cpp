#include "tlm_sockets/pins/serial_clock.hpp"

namespace lcdvp::detail {

void serial_clock::rise(pin_checker& checker, picoseconds now, bool chip_sends, bool within_byte) {
  const serial_timing& limits = checker.spec().serial;
  const serial_clock_timing& own = chip_sends ? limits.read : limits.write;
  checker.require(own.low, fall_at(fell), rise_at(now));
  checker.require(own.cycle, rise_at(rose), rise_at(now));
  if (within_byte) checker.require_at_most(limits.longest_cycle, rise_at(rose), rise_at(now));
  sending = chip_sends;
  rose = now;
}

void serial_clock::fall(pin_checker& checker, picoseconds now) {
  const serial_timing& limits = checker.spec().serial;
  checker.require((sending ? limits.read : limits.write).high, rise_at(rose), fall_at(now));
  fell = now;
}

void serial_clock::list_state(state_list& list) {
  list.add_time("rose", rose, {long_ago});
  list.add_time("fell", fell, {long_ago});
  list.add("sending", sending);
}

}  // namespace lcdvp::detail
