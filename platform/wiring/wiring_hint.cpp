#include "platform/wiring/wiring_hint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/rules/hints.hpp"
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
    if (kept != nullptr && std::none_of(found.wires.begin(), found.wires.end(), has_its_end))
      found.wires.push_back(*kept);
  }
  return found.text();
}

// A start-up that is odd only as given is needed too, where the display works or the text makes
// sense as given: both may be right, and other pins give sense only by chance.
bool does_better(const wiring_trial& other, const wiring_trial& given) {
  if (!other.has_legible_text() || other.legibility() <= given.legibility()) return false;
  // Wrong pins give a few letters by chance, but a second display may have more text than the
  // first.
  constexpr std::size_t more_than_chance = 6, enough_after_start_up = 3;
  const bool has_as_much =
      2 * given.text.size() > other.text.size() ||
      given.text.size() >= (given.has_started() ? enough_after_start_up : more_than_chance);
  const bool makes_sense = has_as_much && given.has_legible_text();
  if (!makes_sense && !(has_as_much && given.has_started())) return true;
  return !(makes_sense && given.seen.has_shown) &&
         given.instruction_oddness - other.instruction_oddness >= rare;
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
  const std::vector<wiring_candidate> candidates = likely_wirings(log, name);
  for (const wiring_candidate& each : candidates) {
    if (!agrees(each.pins, given)) continue;
    for (hint& other : hints) {
      if (other.type != &hint_types::rw_not_wired || !each.pins.has(pin::rw)) continue;
      other.advice += fmt::format(" If the real R/W is wired, give {} {}", option,
                                  completed_text(each.pins, given));
    }
    return;
  }

  const std::vector<working_wiring> working = working_wirings(log, candidates, lcd_board);
  if (working.empty()) return;
  const wiring_trial& trial = working.front().trial;
  const wiring_trial as_given = try_wiring(log, given, lcd_board, /*patient=*/false);
  if (!does_better(trial, as_given) ||
      !does_better(trial, try_wiring(log, given, lcd_board, /*patient=*/true))) {
    return;
  }
  hints.push_back(
      hint_types::wiring.at({},
                            fmt::format("the display gets no valid start-up on {}, but it would on "
                                        "other pins or in another order",
                                        given.text()),
                            advice_for(working, option, given)));
  hints.back().remedy = std::make_shared<detail::remedy>(
      lcd.log().entries(), log.end(), as_given.seen,
      try_wiring(log, working.front().pins, lcd_board, /*patient=*/false).seen);
}

void add_backpack_wiring_hint(const strobe_log& outputs, const backpack_wiring& given, device& lcd,
                              std::vector<hint>& hints) {
  const auto name = [](port_pin pin) { return fmt::format("P{}", pin.bit); };
  add_wiring_hint(outputs, name, "--backpack-pins", outputs_of(given), lcd, hints);
}

}  // namespace lcdvp::platform
