#include "platform/wiring/wiring_hint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/rules/hints.hpp"
#include "models/seam/operations.hpp"
#include "platform/wiring/mcu_pins.hpp"
#include "platform/wiring/wiring_trial.hpp"
#include "platform/wiring/word_sense.hpp"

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
    if (kept != nullptr && !(kept->line == 0 && found.find("bl") != nullptr) &&
        std::none_of(found.wires.begin(), found.wires.end(), has_its_end))
      found.wires.push_back(*kept);
  }
  return found.text();
}

// An expander's two other pins are R/W, which is low in every write, and the backlight.
void add_spare_pins(wiring& found, const strobe_log& log, const pin_namer& name) {
  std::uint32_t spare = 0xFF, high_in_writes = 0;
  for (const wire& each : found.wires) spare &= ~each.at.mask();
  for (const port_change& each : log.changes()) {
    const bool is_power_up = each.levels.high == 0xFF;
    if (!is_power_up && (each.levels.high & found.find("e")->at.mask()) != 0)
      high_in_writes |= each.levels.high;
  }
  const std::vector<port_pin> low = pins_in({spare & ~high_in_writes});
  if (!low.empty()) {
    found.wires.insert(found.wires.begin() + 1, {"rw", name(low.front()), pin::rw, low.front()});
    spare &= ~low.front().mask();
  }
  if (const std::vector<port_pin> rest = pins_in({spare}); rest.size() == 1)
    found.wires.push_back({"bl", name(rest.front()), 0, rest.front()});
}

bool keeps_strobe_and_data(const wiring& found, const wiring& given) {
  wiring rest = found;
  const auto is_control = [](const wire& each) { return (each.line & (pin::e | pin::data)) == 0; };
  rest.wires.erase(std::remove_if(rest.wires.begin(), rest.wires.end(), is_control),
                   rest.wires.end());
  return agrees(rest, given);
}

// A pin that falls more often than E has other work.
bool has_restless_rs(const wiring& found, const strobe_log& log) {
  const auto falls_of = [&](std::string_view pin) {
    const auto& pins = log.pins();
    return log.strobes_of(std::find(pins.begin(), pins.end(), found.find(pin)->at) - pins.begin())
        .size();
  };
  return falls_of("rs") > falls_of("e");
}

// Among many wirings, some give a few letters by chance. So where the given one works or its text
// makes sense, its instructions must be clearly odder too.
bool does_better(const wiring_trial& other, const wiring_trial& given) {
  constexpr std::size_t more_than_chance = 6, enough_after_start_up = 3;
  if (!other.has_legible_text() || (!other.has_plain_start && other.text.size() < more_than_chance))
    return false;
  const bool has_as_much =
      2 * given.text.size() > other.text.size() ||
      given.text.size() >= (given.has_started() ? enough_after_start_up : more_than_chance);
  const bool makes_sense = has_as_much && given.has_legible_text();
  if (makes_sense && given.seen.has_shown && (given.took_text_as_sent || given.has_started()))
    return false;
  if (makes_sense || (has_as_much && given.has_started()))
    return other.has_plain_start && given.instruction_oddness - other.instruction_oddness >= rare;
  return other.legibility() > given.legibility();
}

// The user knows which text is meant.
std::string advice_for(const std::vector<working_wiring>& working, const std::string& option,
                       const wiring& given) {
  constexpr std::size_t most_offered = 3;
  if (working.size() == 1)
    return fmt::format("Give {} {}", option, completed_text(working.front().pins, given));
  std::string advice = "Try";
  for (std::size_t place = 0; place < std::min(working.size(), most_offered); ++place) {
    advice +=
        fmt::format("{} {} {} for \"{}\"", place == 0 ? "" : ", or", option,
                    completed_text(working[place].pins, given), working[place].trial.first_row());
  }
  return advice;
}

}  // namespace

bool takes_usual_start_up(const board& lcd_board) {
  return chip_named(lcd_board.chip).has_internal_reset && lcd_board.bus != bus_kind::serial;
}

void add_wiring_hint(const strobe_log& log, const pin_namer& name, const std::string& option,
                     const wiring& given, device& lcd, std::vector<hint>& hints) {
  const board& lcd_board = lcd.board();
  if (!takes_usual_start_up(lcd_board)) return;
  if (given.find("e") == nullptr) return;
  // A start-up that arrives proves the strobe and the data lines.
  const wiring_trial as_given = try_wiring(log, given, lcd_board, /*patient=*/false);
  std::vector<wiring_candidate> candidates = likely_wirings(
      log, name, as_given.has_plain_start ? std::optional{given.find("e")->at} : std::nullopt);
  for (const wiring_candidate& each : candidates) {
    if (!agrees(each.pins, given)) continue;
    for (hint& other : hints) {
      if (other.type != &hint_types::rw_not_wired || !each.pins.has(pin::rw)) continue;
      other.advice += fmt::format(" If the real R/W is wired, give {} {}", option,
                                  completed_text(each.pins, given));
    }
    return;
  }

  if (given.link.has_backpack() && !given.has(pin::e2)) {
    for (wiring_candidate& each : candidates) add_spare_pins(each.pins, log, name);
  }
  const auto is_disproved = [&](const wiring_candidate& each) {
    return as_given.has_plain_start &&
           (!keeps_strobe_and_data(each.pins, given) || has_restless_rs(each.pins, log));
  };
  candidates.erase(std::remove_if(candidates.begin(), candidates.end(), is_disproved),
                   candidates.end());
  const std::vector<working_wiring> working = working_wirings(log, candidates, lcd_board);
  if (working.empty()) return;
  const wiring_trial& trial = working.front().trial;
  if (!does_better(trial, as_given) ||
      !does_better(trial, try_wiring(log, given, lcd_board, /*patient=*/true))) {
    return;
  }
  hints.push_back(hint_types::wiring.at(
      {},
      fmt::format("the display gets {} on {}, but it would on other pins or in another order",
                  as_given.has_plain_start ? "no text" : "no valid start-up", given.text()),
      advice_for(working, option, given)));
  hints.back().remedy = std::make_shared<detail::remedy>(
      lcd.log().entries(), log.end(), as_given.seen,
      try_wiring(log, working.front().pins, lcd_board, /*patient=*/false).seen);
}

void add_backpack_wiring_hint(const strobe_log& outputs, device& lcd, std::vector<hint>& hints) {
  const auto name = [](port_pin pin) { return fmt::format("P{}", pin.bit); };
  const link_wiring& backpack = detail::link_of(lcd).wiring();
  wiring wired = outputs_of(backpack.outputs);
  wired.link = backpack;
  add_wiring_hint(outputs, name, "--backpack-pins", wired, lcd, hints);
}

}  // namespace lcdvp::platform
