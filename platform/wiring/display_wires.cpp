#include "platform/wiring/display_wires.hpp"

#include <fmt/format.h>

#include <utility>

#include "platform/input/formatters.hpp"
#include "tlm_sockets/bus_rules.hpp"
#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::platform {

display_wires::display_wires(const wiring& wired, host_context& context, detail::link& link,
                             link_listener draw)
    : wiring_{wired},
      context_{context},
      kind_{wired.link.kind},
      decoder_{link.wires()},
      draw_{std::move(draw)},
      master_{wired.tied} {
  for (const wire& each : wired.wires) {
    if (each.line == pin::reset) {
      reset_ = each.at;
    } else if (each.line != 0) {
      wires_[each.at.port].emplace_back(each.line, each.at);
    }
  }
  if (kind_ == link_kind::pins && context.lcd().bus().chips > 1 && !wired.has(pin::e2))
    context.warn("the board has two chips, but --pins has no e2 to reach the second");
}

void display_wires::power_up() {
  if (kind_ == link_kind::pins) decoder_.edge({}, master_);
}

void display_wires::port_changed(picoseconds now, int port, port_levels levels) {
  if (reset_ && reset_->port == port) {
    const bool level = ((levels.high | ~levels.driven) & reset_->mask()) != 0;
    if (std::exchange(reset_n_, level) != level) context_.set_reset_n(now, level);
  }
  const pin_levels next = wiring_.levels_after(master_, port, levels);
  if (next == master_) return;
  context_.time().reach(now);
  if (kind_ != link_kind::pins) {
    master_ = next;
    return move_backpack_wires(now);
  }
  if (((next.high ^ master_.high) & (pin::e | pin::e2 | pin::rd | pin::scl)) != 0) {
    if ((read_.too_early & ~read_.in_time) != 0) report_early_read();
    read_ = {now};
  }
  master_ = next;
  decoder_.edge(now, master_);
}

// A line that is not driven is drawn high on I2C, and at its last level on a 74HC595.
void display_wires::move_backpack_wires(picoseconds now) {
  decoder_.edge(now, master_);
  if (!draw_) return;
  const std::uint32_t undriven = kind_ == link_kind::hc595 ? drawn_high_ : ~0U;
  drawn_high_ = master_.high | (undriven & ~master_.driven);
  draw_(now, {drawn_high_ & ~decoder_.chip_levels(now).driven, pin::scl | pin::sda | pin::cs});
}

port_levels display_wires::backpack_levels(int port, picoseconds now) const {
  if (kind_ == link_kind::hc595) return {};
  constexpr std::uint32_t pulled_up = pin::scl | pin::sda;
  const pin_levels lines{pulled_up & ~decoder_.chip_levels(now).driven, pulled_up};
  port_levels levels;
  for (const auto& [line, at] : wires_[port]) {
    if ((lines.driven & line) != 0) levels.driven |= 1U << at.bit;
    if ((lines.high & line) != 0) levels.high |= 1U << at.bit;
  }
  return levels;
}

port_levels display_wires::port_sampled(picoseconds now, int port) {
  if (kind_ != link_kind::pins) return backpack_levels(port, now);
  const pin_levels chip = decoder_.chip_levels(now);
  // The chip pulls up the data lines that it does not drive.
  const std::uint32_t high = chip.high | ~chip.driven;
  port_levels levels;
  std::uint32_t sampled = 0;
  const std::uint32_t outputs = detail::chip_pins(context_.lcd().bus());
  for (const auto& [wired, at] : wires_[port]) {
    // On a chip that answers on SDA, an SPI master's MISO is tied to that too.
    const std::uint32_t line = wired == pin::sod && outputs == pin::sda ? pin::sda : wired;
    if ((line & outputs) == 0) continue;
    sampled |= line;
    levels.driven |= 1U << at.bit;
    if ((high & line) != 0) levels.high |= 1U << at.bit;
  }
  if (chip.driven != 0) {
    read_.in_time |= sampled & ~chip.unknown;
    read_.too_early |= sampled & chip.unknown;
    if ((sampled & chip.unknown) != 0) read_.early_read = context_.log().mark(now);
  }
  return levels;
}

// An early read is judged at the next edge, since firmware may still read again in time.
void display_wires::report_early_read() {
  const bus_spec& bus = context_.lcd().bus();
  const detail::ac_limit& delay =
      bus.kind == bus_kind::serial ? bus.serial.output_delay : bus.parallel.read_delay;
  context_.log().report(rules::bus_timing, delay.symbol, read_.early_read, [&] {
    return detail::finding{
        fmt::format("{}: the data pins were read {} into the read, and were not valid",
                    delay.symbol, read_.early_read.time - read_.start),
        fmt::format("the chip may take {} to drive its data", delay.time), bus.timing_source,
        "Add a delay between the strobe's edge and reading the port."}
        .measuring(read_.early_read.time - read_.start, delay.time);
  });
}

}  // namespace lcdvp::platform
