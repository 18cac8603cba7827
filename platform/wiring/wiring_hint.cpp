#include "platform/wiring/wiring_hint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/rules/hints.hpp"

namespace lcdvp::platform {
namespace {

// A 4-bit driver may use half of 8 wired lines, and either chip of two may have been found.
bool agrees(const wiring& found, const wiring& given) {
  return std::all_of(found.wires.begin(), found.wires.end(), [&](const wire& each) {
    const auto is_on = [&](std::string_view pin) {
      return given.find(pin) != nullptr && given.find(pin)->end == each.end;
    };
    return is_on(each.pin) || (each.line == pin::rw && given.find(each.pin) == nullptr) ||
           (each.line == pin::e && is_on("e2"));
  });
}

// The pins that the search knows nothing of stay, unless it has found another use for them.
std::string completed_text(wiring found, const wiring& given) {
  for (const char* name : {"e2", "reset", "bl", "bl_n", "irq"}) {
    const wire* const kept = given.find(name);
    const auto has_its_end = [&](const wire& each) { return each.end == kept->end; };
    if (kept != nullptr && std::none_of(found.wires.begin(), found.wires.end(), has_its_end))
      found.wires.push_back(*kept);
  }
  return found.text();
}

}  // namespace

bool takes_usual_start_up(const board& lcd_board) {
  return chip_named(lcd_board.chip).has_internal_reset && lcd_board.bus != bus_kind::serial;
}

void add_wiring_hint(const std::vector<wiring_candidate>& candidates, const std::string& option,
                     const wiring& given, std::vector<hint>& hints) {
  for (const wiring_candidate& each : candidates) {
    if (!agrees(each.pins, given)) continue;
    for (hint& other : hints) {
      if (other.type != &hint_types::rw_not_wired || !each.pins.has(pin::rw)) continue;
      other.advice += fmt::format(" If the real R/W is wired, give {} {}", option,
                                  completed_text(each.pins, given));
    }
    return;
  }
  if (candidates.empty()) return;
  hints.push_back(
      hint_types::wiring.at({},
                            fmt::format("the display gets no valid start-up on {}, but it would on "
                                        "other pins or in another order",
                                        given.text()),
                            fmt::format("{} {} {}", candidates.size() == 1 ? "Give" : "Try", option,
                                        completed_text(candidates.front().pins, given))));
}

void add_backpack_wiring_hint(const strobe_log& outputs, const backpack_wiring& given,
                              const board& lcd_board, std::vector<hint>& hints) {
  if (!takes_usual_start_up(lcd_board)) return;
  const auto name = [](port_pin pin) { return fmt::format("P{}", pin.bit); };
  add_wiring_hint(likely_wirings(outputs, name), "--backpack-pins", outputs_of(given), hints);
}

}  // namespace lcdvp::platform
