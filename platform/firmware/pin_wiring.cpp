#include "platform/firmware/pin_wiring.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include <lcdvp/pins.hpp>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::platform {
namespace {

using assignments = std::map<std::string, port_pin>;

constexpr int most_data_pins = 16;

std::string data_pin(int number) { return fmt::format("d{}", number); }

std::string lcd_pin_named(std::string_view given) {
  std::vector<std::string> names{"rs", "rw", "e", "cs", "reset"};
  for (int number = 0; number < most_data_pins; ++number) names.push_back(data_pin(number));
  const std::string name = lower_case(given);
  const bool serial = name == "scl" || name == "sda" || name == "sod";
  if (serial || name == "wr" || name == "rd") {
    throw input_error(fmt::format(
        "{} is a pin of the {} bus, and firmware can drive only the 68-system bus. Choose from {}",
        name, serial ? "serial" : "80-system", detail::listed(names)));
  }
  return names[choose("LCD pin", given, names)];
}

// Appends the data lines, and returns their bus.
bus_kind wire_data(const assignments& pins, std::vector<wire>& wires) {
  std::vector<int> given;
  std::vector<std::string> names;
  for (int number = 0; number < most_data_pins; ++number) {
    if (pins.count(data_pin(number)) == 0) continue;
    wires.push_back({1U << given.size(), pins.at(data_pin(number))});
    given.push_back(number);
    names.push_back(data_pin(number));
  }
  for (const bus_kind bus : {bus_kind::m68_4, bus_kind::m68_8, bus_kind::m68_16}) {
    const int width = data_lines(bus);
    if (static_cast<int>(given.size()) == width && given.front() % width == 0 &&
        given.back() == given.front() + width - 1) {
      return bus;
    }
  }
  throw input_error(fmt::format(
      "the data bus is incomplete, with {}; give d4 to d7 for 4 bits, d0 to d7 for 8, or d0 to d15",
      names.empty() ? "no pin" : detail::listed(names)));
}

}  // namespace

std::string name_of(port_pin where) {
  return fmt::format("P{}{}", static_cast<char>('A' + where.port), where.bit);
}

std::vector<port_pin> pins_in(const std::vector<std::uint8_t>& ports) {
  std::vector<port_pin> pins;
  for (int port = 0; port < static_cast<int>(ports.size()); ++port) {
    for (int bit = 0; bit < 8; ++bit) {
      if ((ports[port] >> bit & 1) != 0) pins.push_back({port, bit});
    }
  }
  return pins;
}

pin_wiring parse_wiring(std::string_view text, const std::string& mcu,
                        const std::vector<port_pin>& available) {
  std::vector<std::string> mcu_pins(available.size());
  std::transform(available.begin(), available.end(), mcu_pins.begin(), name_of);

  pin_wiring wiring;
  assignments pins;
  std::map<std::size_t, std::string> user_of;
  while (!text.empty()) {
    const std::string_view item = text.substr(0, text.find(','));
    text.remove_prefix(std::min(item.size() + 1, text.size()));
    const auto equals = item.find('=');
    if (equals == std::string_view::npos) {
      throw input_error(in_quotes(item) + " is not LCD_PIN=MCU_PIN, as in rs=PB4");
    }
    const std::string name = lcd_pin_named(trimmed(item.substr(0, equals)));
    const std::size_t index = choose(mcu + " pin", trimmed(item.substr(equals + 1)), mcu_pins);
    if (!pins.emplace(name, available[index]).second) throw input_error(name + " is given twice");
    if (const auto [first, added] = user_of.emplace(index, name); !added) {
      throw input_error(
          fmt::format("{} is used twice, for {} and {}", mcu_pins[index], first->second, name));
    }
    wiring.text += fmt::format("{}{}={}", wiring.text.empty() ? "" : ",", name, mcu_pins[index]);
  }

  constexpr std::pair<const char*, std::uint32_t> controls[] = {
      {"rs", pin::rs}, {"e", pin::e}, {"rw", pin::rw}, {"cs", pin::cs}};
  for (const auto& [name, line] : controls) {
    if (pins.count(name) != 0) {
      wiring.wires.push_back({line, pins.at(name)});
    } else if (line == pin::rs || line == pin::e) {
      throw input_error(fmt::format(
          "{} is missing; give rs, e and the data pins, and rw, cs and reset if they are wired",
          name));
    }
  }
  if (pins.count("reset") != 0) wiring.reset = pins.at("reset");
  wiring.bus = wire_data(pins, wiring.wires);
  return wiring;
}

}  // namespace lcdvp::platform
