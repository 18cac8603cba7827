#include "platform/wiring/wiring_hint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "platform/input/backpack_options.hpp"
#include "platform/input/lcd_pins.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

pin_assignments assignments_in(const std::string& text) {
  pin_assignments pins;
  for (const std::string_view item : split(text, ',')) {
    const std::size_t equals = item.find('=');
    pins.emplace(item.substr(0, equals), item.substr(equals + 1));
  }
  return pins;
}

// A 4-bit driver may use half of 8 wired lines, and either chip of two may have been found.
bool agrees(const pin_assignments& found, pin_assignments given) {
  return std::all_of(found.begin(), found.end(), [&](const auto& each) {
    const auto& [name, where] = each;
    return given[name] == where || (name == "rw" && given[name].empty()) ||
           (name == "e" && given["e2"] == where);
  });
}

// The pins that the search knows nothing of stay, unless it has found another use for them.
std::string option_with(const std::string& found, const pin_assignments& given) {
  std::string text = found;
  const pin_assignments taken = assignments_in(found);
  for (const std::string name : {"rw", "e2", "reset", "bl", "bl_n"}) {
    if (given.count(name) == 0 || taken.count(name) != 0) continue;
    const auto has_its_pin = [&](const auto& each) { return each.second == given.at(name); };
    const bool stays = name != "rw" && std::none_of(taken.begin(), taken.end(), has_its_pin);
    if (stays) text += fmt::format(",{}={}", name, given.at(name));
  }
  return text;
}

}  // namespace

bool takes_usual_start_up(const board& lcd_board) {
  return chip_named(lcd_board.chip).has_internal_reset && lcd_board.bus != bus_kind::serial;
}

void add_wiring_hint(const std::vector<wiring_candidate>& candidates, const std::string& option,
                     const std::string& given, std::vector<hint>& hints) {
  const pin_assignments wired = assignments_in(given);
  for (const wiring_candidate& each : candidates) {
    const pin_assignments found = assignments_in(each.pins);
    if (!agrees(found, wired)) continue;
    for (hint& other : hints) {
      if (other.name != "rw-not-wired" || found.count("rw") == 0) continue;
      other.advice += fmt::format(" If the real R/W is wired, give {} {}", option,
                                  option_with(each.pins, wired));
    }
    return;
  }
  if (candidates.empty()) return;
  hints.push_back({"wiring",
                   {},
                   fmt::format("the display gets no valid start-up on {}, but it would on other "
                               "pins or in another order",
                               given),
                   fmt::format("{} {} {}", candidates.size() == 1 ? "Give" : "Try", option,
                               option_with(candidates.front().pins, wired)),
                   {}});
}

void add_backpack_wiring_hint(const strobe_log& outputs, const backpack_wiring& given,
                              const board& lcd_board, std::vector<hint>& hints) {
  if (!takes_usual_start_up(lcd_board)) return;
  const auto name = [](port_pin pin) { return fmt::format("P{}", pin.bit); };
  add_wiring_hint(likely_wirings(outputs, name), "--backpack-pins", wiring_text(given), hints);
}

}  // namespace lcdvp::platform
