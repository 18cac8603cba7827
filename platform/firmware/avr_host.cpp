#include "platform/firmware/avr_host.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include <lcdvp/pins.hpp>

#include "platform/firmware/call_origins.hpp"
#include "platform/firmware/tail_calls.hpp"
#include "tlm_sockets/bus_rules.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::platform {
namespace {

using detail::say;
__extension__ using wide = unsigned __int128;

constexpr std::uint64_t picoseconds_a_second = std::pico::den;
constexpr int most_ports = 26;

class avr_host : public host, private cpu_surroundings {
 public:
  avr_host(std::shared_ptr<const avr_setup> setup, bench& on)
      : setup_{std::move(setup)},
        bench_{on},
        decoder_{&on.pins(on.sockets())},
        cpu_{setup_->plugin->make_cpu(setup_->mcu, setup_->clock_hz, setup_->image, *this)} {
    master_ = setup_->wiring.bus.tied;
    for (const wire& each : setup_->wiring.wires) ports_[each.at.port].wires.push_back(each);
  }

  picoseconds run(picoseconds limit) override {
    last_cycle_ = static_cast<wide>(limit.count()) * setup_->clock_hz / picoseconds_a_second;
    const std::uint64_t slice = setup_->clock_hz / 1000;
    decoder_->edge({}, master_);
    while (cpu_->cycle() < last_cycle_) {
      bench_.time().reach(time_of(cpu_->cycle()));
      cpu_->run(std::min(slice, last_cycle_ - cpu_->cycle()));
      if (!cpu_->fault().empty() && cpu_->cycle() <= last_cycle_) return report_fault();
    }
    conclude(limit);
    return limit;
  }

  void conclude(picoseconds end) override {
    if (decoder_->cycles() == 0) report_no_activity(end);
  }

  id current_origin() override { return origins_.identify(*cpu_); }
  origin describe_origin(id which, picoseconds) override {
    const source_map& sources = setup_->sources;
    return sources.describe(with_tail_calls(origins_.stack_of(which), setup_->image, sources));
  }

 private:
  struct port_state {
    std::vector<wire> wires;
    std::uint8_t high = 0;  ///< the pins last driven high
  };
  /// How firmware has read the data lines since the last edge of a strobe.
  struct read_strobe {
    picoseconds start{};
    std::uint32_t too_early = 0;
    std::uint32_t in_time = 0;
    occasion early_read{};
  };

  picoseconds time_of(std::uint64_t cycle) const {
    const std::uint64_t period = picoseconds_a_second / setup_->clock_hz;
    const std::uint64_t rest = picoseconds_a_second % setup_->clock_hz;
    const wide fraction = rest == 0 ? 0 : static_cast<wide>(cycle) * rest / setup_->clock_hz;
    return picoseconds{static_cast<std::int64_t>(cycle * period + fraction)};
  }

  void port_changed(std::uint64_t cycle, int port, port_levels levels) override {
    if (cycle > last_cycle_) return;
    const picoseconds now = time_of(cycle);
    const std::uint8_t high = levels.high & levels.driven;
    moved_[port] |= ports_[port].high ^ high;
    ports_[port].high = high;

    if (const auto& reset = setup_->wiring.reset; reset && reset->port == port) {
      const bool level = ((high | ~levels.driven) >> reset->bit & 1) != 0;
      if (std::exchange(reset_n_, level) != level) bench_.set_reset_n(now, level);
    }
    const pin_levels next = with_port(port, levels);
    if (next == master_) return;
    bench_.time().reach(now);
    if (((next.high ^ master_.high) & (pin::e | pin::rd | pin::scl)) != 0) {
      if ((read_.too_early & ~read_.in_time) != 0) report_early_read();
      read_ = {now};
    }
    master_ = next;
    decoder_->edge(now, master_);
  }

  pin_levels with_port(int port, port_levels levels) const {
    // A pull-up alone is a level on these. On a strobe it makes no edge, and on data no contention.
    constexpr std::uint32_t pulled_up = pin::rs | pin::rw | pin::cs;
    pin_levels next = master_;
    for (const auto& [line, at] : ports_[port].wires) {
      const bool high = (levels.high >> at.bit & 1) != 0;
      const bool driven = (levels.driven >> at.bit & 1) != 0 || (high && (line & pulled_up) != 0);
      next.driven = driven ? next.driven | line : next.driven & ~line;
      next.high = driven && high ? next.high | line : next.high & ~line;
    }
    return next;
  }

  port_levels port_sampled(std::uint64_t cycle, int port) override {
    if (ports_[port].wires.empty()) return {};
    const picoseconds now = time_of(cycle);
    const pin_levels chip = decoder_->chip_levels(now);
    // The chip pulls up the data lines that it does not drive.
    const std::uint32_t high = chip.high | ~chip.driven;
    port_levels levels;
    std::uint32_t sampled = 0;
    for (const auto& [line, at] : ports_[port].wires) {
      if ((line & detail::chip_pins(bench_.lcd().bus())) == 0) continue;
      sampled |= line;
      levels.driven |= 1U << at.bit;
      if ((high & line) != 0) levels.high |= 1U << at.bit;
    }
    if (chip.driven != 0) {
      read_.in_time |= sampled & ~chip.unknown;
      read_.too_early |= sampled & chip.unknown;
      if ((sampled & chip.unknown) != 0) read_.early_read = bench_.lcd().log().mark(now);
    }
    return levels;
  }

  // Judged at the next edge, since firmware that reads again in time has done nothing wrong.
  void report_early_read() {
    const bus_spec& bus = bench_.lcd().bus();
    const ac_limit& delay =
        bus.kind == bus_kind::serial ? bus.serial.output_delay : bus.parallel.read_delay;
    bench_.lcd().log().report(rules::bus_timing, delay.symbol, read_.early_read, [&] {
      return finding{say(delay.symbol, ": the data pins were read ",
                         read_.early_read.time - read_.start, " into the read, and were not valid"),
                     say("the chip may take ", delay.time, " to drive its data"), bus.timing_source,
                     "Add a delay between the strobe's edge and reading the port."};
    });
  }

  picoseconds report_fault() {
    const picoseconds now = time_of(cpu_->cycle());
    const id here = current_origin();
    const origin from = describe_origin(here, now);
    std::string message =
        fmt::format("{}, at address 0x{:04x}", cpu_->fault(), origins_.stack_of(here).front());
    if (!from.function.empty()) message += " in " + from.function;
    for (const auto& caller : from.callers) message += ", called from " + caller;
    bench_.fail({failure::kind::fault, now, from.where, message});
    return now;
  }

  void report_no_activity(picoseconds limit) {
    std::vector<std::string> moved;
    for (const port_pin each : pins_in(moved_)) moved.push_back(name_of(each));
    bench_.lcd().log().report(rules::no_activity, {}, occasion{limit, call_origins::nowhere}, [&] {
      return finding{
          say("the firmware never accessed the chip in ", limit, "; ",
              moved.empty() ? "no pin moved" : "the pins that moved are " + detail::listed(moved)),
          say("an access needs a pulse on the strobe or clock, and the wiring is ",
              setup_->wiring.text),
          {},
          "Check --pins against the wiring that the firmware expects, and --clock and --time "
          "against its delays."};
    });
  }

  std::shared_ptr<const avr_setup> setup_;
  bench& bench_;
  pin_decoder* decoder_;
  std::unique_ptr<cpu> cpu_;
  call_origins origins_;
  std::uint64_t last_cycle_ = 0;
  std::array<port_state, most_ports> ports_;
  std::vector<std::uint8_t> moved_ = std::vector<std::uint8_t>(most_ports);
  pin_levels master_;
  read_strobe read_;
  bool reset_n_ = true;
};

}  // namespace

std::unique_ptr<host> make_avr_host(std::shared_ptr<const avr_setup> setup, bench& on) {
  return std::make_unique<avr_host>(std::move(setup), on);
}

}  // namespace lcdvp::platform
