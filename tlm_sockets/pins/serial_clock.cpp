#include "tlm_sockets/pins/serial_clock.hpp"

#include "tlm_sockets/bus_rules.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

// Both functions say which limit holds between which edges. `require` takes a limit and its ends.
template <class Require>
void limit_rise(const serial_clock& clock, const serial_timing& limits, picoseconds now,
                bool within_byte, Require require) {
  const serial_clock_timing& own = clock.sending ? limits.read : limits.write;
  require(own.low, fall_at(clock.fell), rise_at(now));
  require(own.cycle, rise_at(clock.rose), rise_at(now));
  if (within_byte) require(limits.longest_cycle, rise_at(clock.rose), rise_at(now));
}

template <class Require>
void limit_fall(const serial_clock& clock, const serial_timing& limits, picoseconds now,
                Require require) {
  require((clock.sending ? limits.read : limits.write).high, rise_at(clock.rose), fall_at(now));
}

auto measured_by(pin_checker& checker) {
  return [&checker](const ac_limit& limit, const pin_event& from, const pin_event& to) {
    &limit == &checker.spec().serial.longest_cycle ? checker.require_at_most(limit, from, to)
                                                   : checker.require(limit, from, to);
  };
}

}  // namespace

void serial_clock::rise(pin_checker& checker, picoseconds now, bool chip_sends, bool within_byte) {
  sending = chip_sends;
  limit_rise(*this, checker.spec().serial, now, within_byte, measured_by(checker));
  rose = now;
}

void serial_clock::fall(pin_checker& checker, picoseconds now) {
  limit_fall(*this, checker.spec().serial, now, measured_by(checker));
  fell = now;
}

void check_serial_rate(const bus_spec& spec, reporter log, picoseconds now, picoseconds period,
                       bool chip_sends) {
  const auto require = [&](const ac_limit& limit, const pin_event& from, const pin_event& to) {
    const picoseconds length = to.time - from.time;
    const bool maximum = &limit == &spec.serial.longest_cycle;
    if (limit.symbol.empty() || (maximum ? length <= limit.time : length >= limit.time)) return;
    log.report(rules::bus_timing, limit.symbol, now, [&] {
      const std::string bound = concat(maximum ? "at most " : "at least ", limit.time);
      return finding{concat(limit.symbol, " is ", length, ", but must be ", bound,
                            ": the serial clock runs at ", hertz{1 / in_seconds(period)}),
                     concat(limit.symbol, " is ", bound, " at this supply voltage"),
                     spec.timing_source,
                     maximum ? "Raise the master's clock rate." : "Lower the master's clock rate."}
          .measuring(length, limit.time);
    });
  };
  const serial_clock square{{}, period / 2, chip_sends};
  limit_rise(square, spec.serial, period, /*within_byte=*/true, require);
  limit_fall(square, spec.serial, square.fell, require);
}

}  // namespace lcdvp::detail
