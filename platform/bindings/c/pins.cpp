#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>
#include <utility>

#include "platform/bindings/c/handle.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/lcd_pins.hpp"
#include "platform/input/text.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/pins/shared_lines.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

static_assert(LCDVP_DB == pin::data && LCDVP_RS == pin::rs && LCDVP_RW == pin::rw &&
              LCDVP_E == pin::e && LCDVP_CS_N == pin::cs && LCDVP_WR_N == pin::wr &&
              LCDVP_RD_N == pin::rd && LCDVP_SCL == pin::scl && LCDVP_SDA == pin::sda &&
              LCDVP_SOD == pin::sod && LCDVP_E2 == pin::e2 && LCDVP_RESET_N == pin::reset);

namespace {

lcdvp_levels levels_in_c(pin_levels levels) { return {levels.high, levels.driven, levels.unknown}; }

picoseconds pin_time(lcdvp_device& self, int64_t now) {
  const picoseconds time = self.reach(now);
  if (time >= self.pins.last_edge) return time;
  throw std::invalid_argument{fmt::format("the time is {} ps, but the pins last moved at {} ps",
                                          now, self.pins.last_edge.count())};
}

void follow_reset_pin(lcdvp_device& self, picoseconds now, pin_levels master) {
  if ((master.unknown & pin::reset) != 0) return;
  if ((master.driven & pin::reset) == 0 && !self.pins.in_reset) return;
  const bool low = (detail::low_pins(master) & pin::reset) != 0;
  if (std::exchange(self.pins.in_reset, low) == low) return;
  self.device.set_reset(now, low);
  self.note_change(now.count());
}

// A control pin that a board may tie, and that nothing has driven yet, rests at its idle level.
pin_levels with_tied_pins(lcdvp_device& self, pin_levels master) {
  self.pins.ever_driven |= master.driven;
  const std::uint32_t tied = detail::optional_pins & ~pin::sod & ~self.pins.ever_driven;
  return {master.high | (tied & pin::rd), master.driven | tied, master.unknown};
}

void move_pins(lcdvp_device& self, picoseconds now, pin_levels master) {
  self.pins.last_edge = now;
  self.pins.ever_high |= detail::high_pins(master);
  self.pins.ever_low |= detail::low_pins(master);
  follow_reset_pin(self, now, master);
  self.device.pins().edge(now, with_tied_pins(self, master));
}

std::vector<detail::named_pin> masters_pins(const device& lcd) {
  const link_wiring& wiring = detail::link_of(lcd).wiring();
  if (wiring.kind == link_kind::pins) return detail::pins_of(lcd.bus());
  std::vector<detail::named_pin> pins{{pin::scl, "SCL"}, {pin::sda, "SDA"}};
  if (wiring.kind == link_kind::hc595) pins.push_back({pin::cs, "CS"});
  return pins;
}

// Pins that a bus lacks are ignored, whatever a simulator gives for an open port.
pin_levels on_wired_pins(const lcdvp_device& self, lcdvp_levels levels) {
  const bus_spec& bus = self.device.bus();
  const bool is_serial =
      bus.kind == bus_kind::serial || detail::link_of(self.device).wiring().has_backpack();
  const std::uint32_t lacking = is_serial ? ~(pin::cs | pin::scl | pin::sda | pin::reset)
                                          : pin::data & ~pin::data_of(bus.kind);
  return detail::without(from_c(levels), lacking);
}

std::uint32_t may_be_pulled(lcdvp_device& self, picoseconds now, pin_levels others) {
  // A pull resistor gives way to the chip, so only a line that overrules the chip is driven.
  const std::uint32_t kept = detail::giving_way(self.device.bus(), with_tied_pins(self, others),
                                                self.device.pins().chip_levels(now))
                                 .driven;
  // A RESET* that has only ever been weakly high may not be connected at all.
  return ~kept | (self.pins.in_reset ? 0 : others.high & pin::reset);
}

std::uint32_t pins_named(const device& lcd, std::string_view name) {
  if (const auto usual = platform::usual_pin_name(name)) {
    if (const auto* control = detail::control_pin_named(usual->pin)) return control->bit;
    const int line = std::stoi(usual->pin.substr(1)) - lcd.bus().first_data_pin;
    return line >= 0 ? 1U << line : 0;
  }
  // The whole data bus has the name of its lines, without their number.
  const auto line = platform::usual_pin_name(std::string{name} + "15");
  return line && line->pin == "d15" ? pin::data : 0;
}

}  // namespace

std::string bindings::what_the_pins_did(const lcdvp_device& self) {
  if (self.pins.ever_driven == 0) return {};
  const std::uint32_t high = self.pins.ever_high, low = self.pins.ever_low;
  std::vector<std::string> moved;
  std::string causes;
  for (const auto& [bit, name] : masters_pins(self.device)) {
    if ((bit & high & low) != 0) moved.push_back(name);
    if ((bit & ~high & ~low & (pin::e | pin::wr | pin::scl)) != 0)
      causes += fmt::format(", and {} was only ever Z or X", name);
    if ((bit & high & ~low & pin::cs) != 0) causes += ", and CS was never low";
  }
  return moved.empty()
             ? "no pin moved" + causes
             : fmt::format("the pins that moved are {}{}", fmt::join(moved, ", "), causes);
}

std::uint32_t bindings::wired_pins(const device& lcd) {
  std::uint32_t pins = lcd.chip().has_reset_pin ? pin::reset : 0;
  for (const auto& each : masters_pins(lcd)) pins |= each.bit;
  return pins;
}

std::string_view bindings::bus_name(const device& lcd) {
  return detail::link_of(lcd).wiring().kind == link_kind::i2c ? i2c_bus : to_string(lcd.bus().kind);
}

int64_t lcdvp_pin_named(lcdvp_device* lcd, const char* name) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const device& shown = self.device;
    const std::uint32_t pins = pins_named(shown, required(name, "the name")) & wired_pins(shown);
    if (pins != 0) return int64_t{pins};
    std::vector<std::string> names;
    for (const auto& each : masters_pins(shown)) {
      names.push_back(platform::lower_case(each.name));
    }
    if (shown.chip().has_reset_pin) names.emplace_back("reset");
    throw std::invalid_argument{fmt::format("{} has no pin {} on the bus {}; its pins are {}",
                                            shown.board().name, platform::in_quotes(name),
                                            bus_name(shown), fmt::join(names, ", "))};
  });
}

int lcdvp_set_pins(lcdvp_device* lcd, int64_t now, lcdvp_levels master) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    move_pins(self, pin_time(self, now), on_wired_pins(self, master));
  });
}

int64_t lcdvp_get_pins(lcdvp_device* lcd, int64_t now, lcdvp_levels* chip) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const picoseconds time = pin_time(self, now);
    *required(chip, "chip") = levels_in_c(self.device.pins().chip_levels(time));
    return self.device.pins().next_change(time).count();
  });
}

int64_t lcdvp_follow_wires(lcdvp_device* lcd, int64_t now, lcdvp_levels wires, uint32_t weak,
                           lcdvp_levels* chip) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const picoseconds time = pin_time(self, now);
    const pin_decoder& decoder = self.device.pins();
    pin_levels own = from_c(*required(chip, "chip"));
    own.unknown &= wires.unknown;  // A simulator that has no X shows the chip's inverted data.
    const pin_levels others = detail::driven_by_others(on_wired_pins(self, wires), own);
    const std::uint32_t pulled = weak == 0 ? 0 : weak & may_be_pulled(self, time, others);
    move_pins(self, time, detail::without(others, pulled & ~own.driven));
    *chip =
        levels_in_c(detail::one_tick_late(decoder.chip_levels(time), time, self.pins.drive_from));
    return detail::next_late_change(decoder, time, self.pins.drive_from).count();
  });
}
