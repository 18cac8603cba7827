#include "models/device/evidence/lone_halves.hpp"

#include "models/boards/rule_lookup.hpp"
#include "models/device/evidence/replay.hpp"
#include "models/device/evidence/unmeant_instruction.hpp"

namespace lcdvp::detail {
namespace {

constexpr std::size_t most_spare_strobes = 4;

// Two chips may have had the strobe together.
bus_events without_strobe(bus_events events, picoseconds time) {
  const auto is_it = [time](const bus_event& each) { return each.time == time; };
  events.erase(std::remove_if(events.begin(), events.end(), is_it), events.end());
  return events;
}

bool is_early_word(const violation& broken, running_board& lcd) {
  return kind_of(broken, lcd.type()) == rule_kind::early_word;
}

/// Whether it would have been in time, had the master waited wherever it should.
bool is_sound(const violation& lost, const lone_halves& halves) {
  const auto is_its_strobe = [&](const bus_event& each) { return each.time == lost.time; };
  return halves.hasty.count(lost.time) == 0 &&
         std::any_of(halves.meant.begin(), halves.meant.end(), is_its_strobe);
}

// A run may be finished more than once.
void add_once(std::string& text, const std::string& more) {
  if (text.find(more) == std::string::npos) text += more;
}

}  // namespace

lone_halves lone_halves_of(running_board& lcd) {
  lone_halves found{lcd.record().events(), {}};
  const replay_manner patient{/*waits_for_reset=*/false, /*waits_for_instructions=*/true};
  while (lcd.type().ignores_busy_strobes && found.spare.size() < most_spare_strobes) {
    const picoseconds lone = replay(lcd, found.meant).first_lone_half;
    if (lone == never) break;
    const picoseconds time = lone + lcd.any_chip().power().started_at();
    bus_events fewer = without_strobe(found.meant, time);
    replay_manner watched = patient;
    watched.on_wait = [&](const bus_event& event) { found.hasty.insert(event.time); };
    found.hasty.clear();
    const outcome with_it = replay(lcd, found.meant, watched);
    if (replay(lcd, fewer, patient).troubles >= with_it.troubles) {
      if (with_it.broken.count({std::string{rules::transfer_mismatch.name}, ""}) == 0)
        found.slip = time;
      break;
    }
    found.spare.push_back(time);
    found.meant = std::move(fewer);
  }
  return found;
}

void explain_lone_halves(running_board& lcd) {
  std::vector<violation*> lost;
  for (violation& each : reporter{lcd.log()}.entries_to_explain()) {
    if (is_early_word(each, lcd)) lost.push_back(&each);
  }
  if (lost.empty()) return;
  const lone_halves halves = lone_halves_of(lcd);
  violation* cause = nullptr;
  for (violation* each : lost) {
    if (std::count(halves.spare.begin(), halves.spare.end(), each->time) != 0) {
      add_once(each->requirement,
               "; the bus stays in step only because the chip ignores this strobe");
      // Unless the instruction is known that the master never meant, no other line is to blame.
      if (each->advice.rfind(single_strobes, 0) != 0) {
        each->advice = concat(single_strobes, no_longer_wait);
        each->change_at.reset();
      }
    } else if (each->time <= halves.slip && (cause == nullptr || !is_sound(*each, halves))) {
      cause = each;
    }
  }
  if (halves.slip == never || cause == nullptr) return;
  add_once(cause->requirement,
           concat("; at ", halves.slip, " the chip ignored only one half of a word, ",
                  "which put the bus out of step and garbled what came next"));
}

std::set<std::size_t> garbage_of_lost_half(const device& lcd, const remedy& waiting) {
  running_board& board = board_of(lcd);
  const lone_halves halves = lone_halves_of(board);
  const std::vector<violation>& found = board.log().entries();
  std::set<std::size_t> garbage;
  for (std::size_t at = 0; at < found.size(); ++at) {
    const violation& each = found[at];
    if (each.time > halves.slip && waiting.cures(each) &&
        (!is_early_word(each, board) || is_sound(each, halves)))
      garbage.insert(at);
  }
  return garbage;
}

}  // namespace lcdvp::detail
