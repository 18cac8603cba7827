#include "platform/wiring/pin_wiring.hpp"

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

/// This function takes the pins that are no part of any bus out of `pins`.
pin_wiring take_backlight_and_irq(pin_assignments& pins, const mcu_pins& mcu) {
  pin_wiring wiring;
  for (const std::string name : {"bl", "bl_n"}) {
    const auto given = pins.extract(name);
    if (given.empty()) continue;
    if (wiring.backlight) throw input_error{"give bl or bl_n, but not both"};
    wiring.backlight = mcu.pin(given.mapped());
    wiring.backlight_active_low = name == "bl_n";
  }
  if (const auto given = pins.extract("irq")) wiring.irq = mcu.pin(given.mapped());
  return wiring;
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

pin_wiring parse_side_wires(std::string_view text, const mcu_pins& mcu) {
  pin_assignments pins = with_port_names(named_pins(text), mcu);
  pin_wiring wiring = take_backlight_and_irq(pins, mcu);
  if (pins.count("reset") != 0) wiring.reset = mcu.pin(pins.at("reset"));
  wiring.on_memory_bus = true;
  wiring.text = "the platform's memory bus";
  return wiring;
}

pin_wiring parse_wiring(std::string_view text, const mcu_pins& mcu) {
  pin_assignments pins = with_port_names(named_pins(text), mcu);
  pin_wiring wiring = take_backlight_and_irq(pins, mcu);
  wiring.bus = bus_wired_by(pins);
  wiring.text = pins_text(pins);
  for (const auto& [line, name] : wiring.bus.wires) {
    const port_pin at = mcu.pin(name);
    if (line == pin::reset) {
      wiring.reset = at;
    } else {
      wiring.wires.push_back({line, at});
    }
  }
  return wiring;
}

pin_wiring parse_wires_to_backpack(std::string_view text, bool has_latch, const mcu_pins& mcu) {
  std::vector<std::string> names = lcd_pin_names();
  names.insert(names.end(), {"bl", "bl_n", "latch"});
  pin_assignments pins = with_port_names(parse_pins(text, names, "sda=PC4"), mcu);
  const std::string advice =
      fmt::format("give {} here, and the display's pins in --backpack-pins",
                  has_latch ? "the 74HC595's sda, scl and latch" : "the backpack's sda and scl");

  pin_wiring wiring;
  const auto take = [&](const std::string& name, std::uint32_t line) {
    const auto given = pins.extract(name);
    if (given.empty()) throw input_error{fmt::format("{} is missing; {}", name, advice)};
    const port_pin at = mcu.pin(given.mapped());
    wiring.wires.push_back({line, at});
    wiring.text += fmt::format("{}{}={}", wiring.text.empty() ? "" : ",", name, name_of(at));
  };
  take("sda", pin::sda);
  take("scl", pin::scl);
  if (has_latch) take("latch", pin::cs);
  if (!pins.empty()) {
    throw input_error{fmt::format("this backpack has no {}; {}", pins.begin()->first, advice)};
  }
  return wiring;
}

}  // namespace lcdvp::platform
