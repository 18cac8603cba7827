#include "platform/wiring/mcu_wiring.hpp"

#include <fmt/core.h>

#include <lcdvp/pins.hpp>

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {
namespace {

// One pin may have been given by two of its names.
pin_assignments with_port_names(const pin_assignments& pins, const mcu_pins& mcu) {
  pin_assignments named;
  for (const auto& [lcd_pin, given] : pins) {
    const std::string name = name_of(mcu.pin(given));
    for (const auto& [other, its_end] : named) {
      if (its_end != name) continue;
      throw input_error{fmt::format("{} is used twice, for {} and {}", name, other, lcd_pin)};
    }
    named[lcd_pin] = name;
  }
  return named;
}

pin_assignments named_pins(std::string_view text) {
  std::vector<std::string> names = lcd_pin_names();
  names.insert(names.end(), {"bl", "bl_n", "irq"});
  return parse_pins(text, names, "rs=PB4");
}

/// Takes these pins, which are no part of any bus, out of `pins`.
std::vector<wire> take_side_wires(pin_assignments& pins) {
  if (pins.count("bl") + pins.count("bl_n") == 2)
    throw input_error{"give bl or bl_n, but not both"};
  std::vector<wire> side;
  for (const char* name : {"bl", "bl_n", "irq"}) {
    if (const auto given = pins.extract(name)) side.push_back({name, given.mapped()});
  }
  return side;
}

wiring placed_on(const mcu_pins& mcu, wiring wired, const std::vector<wire>& side = {}) {
  wired.wires.insert(wired.wires.end(), side.begin(), side.end());
  for (wire& each : wired.wires) each.at = mcu.pin(each.end);
  return wired;
}

}  // namespace

bool has_only_side_pins(std::string_view text) {
  try {
    pin_assignments pins = named_pins(text);
    for (const char* name : {"bl", "bl_n", "irq", "reset"}) pins.erase(name);
    return pins.empty();
  } catch (const input_error&) {
    return false;
  }
}

wiring parse_side_wires(std::string_view text, const mcu_pins& mcu) {
  pin_assignments pins = with_port_names(named_pins(text), mcu);
  wiring wired;
  wired.on_memory_bus = true;
  if (pins.count("reset") != 0) wired.wires.push_back({"reset", pins.at("reset"), pin::reset});
  return placed_on(mcu, wired, take_side_wires(pins));
}

wiring parse_wiring(std::string_view text, const mcu_pins& mcu) {
  pin_assignments pins = with_port_names(named_pins(text), mcu);
  const std::vector<wire> side = take_side_wires(pins);
  return placed_on(mcu, bus_wired_by(pins), side);
}

wiring wire_backpack(const link_wiring& backpack, const std::optional<std::string>& text,
                     const mcu_pins& mcu) {
  if (!text) {
    const twi_pins& twi = mcu.description().twi.value();
    return placed_on(
        mcu, wired_to_backpack(backpack, {{"sda", name_of(twi.sda)}, {"scl", name_of(twi.scl)}}));
  }
  std::vector<std::string> names = lcd_pin_names();
  names.insert(names.end(), {"bl", "bl_n", "latch"});
  pin_assignments pins = with_port_names(parse_pins(*text, names, "sda=PC4"), mcu);
  const bool has_latch = backpack.kind == link_kind::hc595;
  const std::string advice =
      fmt::format("give {} here, and the display's pins in --backpack-pins",
                  has_latch ? "the 74HC595's sda, scl and latch" : "the backpack's sda and scl");

  std::vector<std::pair<std::string, std::string>> ends{{"sda", ""}, {"scl", ""}};
  if (has_latch) ends.emplace_back("latch", "");
  for (auto& [name, end] : ends) {
    const auto given = pins.extract(name);
    if (given.empty()) throw input_error{fmt::format("{} is missing; {}", name, advice)};
    end = given.mapped();
  }
  if (!pins.empty()) {
    throw input_error{fmt::format("this backpack has no {}; {}", pins.begin()->first, advice)};
  }
  return placed_on(mcu, wired_to_backpack(backpack, ends));
}

}  // namespace lcdvp::platform
