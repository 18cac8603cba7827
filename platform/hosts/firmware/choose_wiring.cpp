#include "platform/hosts/firmware/choose_wiring.hpp"

#include <fmt/core.h>

#include "platform/hosts/firmware/find_wiring.hpp"
#include "platform/hosts/firmware/scenario_check.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

pin_wiring wiring_to_backpack(const loaded_firmware& firmware, bool on_i2c,
                              const std::optional<std::string>& given) {
  const std::optional<twi_pins>& twi = firmware.pins.description().twi;
  if (!given && !on_i2c) {
    throw input_error{"--backpack: a 74HC595 needs --pins, as in sda=PB3,scl=PB5,latch=PB2"};
  }
  if (!given && !twi) {
    throw input_error{fmt::format(
        "--backpack: the {} has no TWI unit; give the pins that the firmware moves, as in --pins "
        "sda=PB0,scl=PB2",
        firmware.pins.mcu())};
  }
  const std::string text =
      given ? *given : fmt::format("sda={},scl={}", name_of(twi->sda), name_of(twi->scl));
  return with_location(firmware.options.place_of("pins"),
                       [&] { return parse_wires_to_backpack(text, !on_i2c, firmware.pins); });
}

}  // namespace

pin_wiring choose_wiring(const loaded_firmware& firmware, const std::string& usual) {
  const std::optional<std::string>& given = firmware.options.pins;
  const std::string place = firmware.options.place_of("pins");
  if (given && lower_case(trimmed(*given)) == "auto") {
    check_controls(firmware);
    return with_location(place, [&] {
      if (firmware.backpack)
        throw input_error{"auto does not find a backpack's pins; leave it out, or name them"};
      const wiring_probe probe = find_wiring(firmware);
      pin_wiring found = parse_wiring(probe.candidates.front().pins, firmware.pins);
      found.found_by = probe.ran_for;
      return found;
    });
  }
  if (firmware.backpack) return wiring_to_backpack(firmware, firmware.backpack->on_i2c(), given);
  return with_location(given ? place : "add --pins, as the default does not fit",
                       [&] { return parse_wiring(given.value_or(usual), firmware.pins); });
}

}  // namespace lcdvp::platform
