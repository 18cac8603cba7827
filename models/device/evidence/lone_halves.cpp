#include "models/device/evidence/lone_halves.hpp"

#include "models/boards/rule_lookup.hpp"
#include "models/device/evidence/replay.hpp"
#include "models/device/evidence/unmeant_instruction.hpp"

namespace lcdvp::detail {
namespace {

constexpr int most_spare_strobes = 4;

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

/// A replay, with the words that it wrote after some time.
struct heard_replay {
  heard_replay(running_board& lcd, const bus_events& events, replay_manner manner,
               picoseconds from = {}) {
    manner.listener = [&](const access& word) {
      if (word.write && !word.lost && word.time > from) words.emplace(word.rs, word.word);
    };
    seen = replay(lcd, events, manner);
  }

  std::set<std::pair<bool, std::uint16_t>> words;
  outcome seen;
};

// A stray strobe takes the first half of the next word for its partner, so that the second is lost.
std::optional<picoseconds> stray_before(const bus_events& events, picoseconds lost) {
  const auto last = std::find_if(events.rbegin(), events.rend(),
                                 [&](const bus_event& each) { return each.time == lost; });
  if (events.rend() - last < 3 ||
      !is_gap_within_word(lost - last[1].time, last[1].time - last[2].time))
    return std::nullopt;
  return last[2].time;
}

}  // namespace

lone_halves lone_halves_of(running_board& lcd) {
  lone_halves found{lcd.record().events()};
  const replay_manner patient{/*waits_for_reset=*/false, /*waits_for_instructions=*/true};
  const auto troubles_without = [&](picoseconds time) {
    return replay(lcd, without_strobe(found.meant, time), patient).troubles;
  };
  for (int round = 0; lcd.type().ignores_busy_strobes && round < most_spare_strobes; ++round) {
    const picoseconds lone = replay(lcd, found.meant).first_lone_half;
    if (lone == never) break;
    const picoseconds time = lone + lcd.any_chip().power().started_at();
    replay_manner watched = patient;
    watched.on_wait = [&](const bus_event& event) { found.hasty.insert(event.time); };
    found.hasty.clear();
    const heard_replay waited{lcd, found.meant, watched};
    const std::uint64_t without_it = troubles_without(time);
    if (without_it >= waited.seen.troubles) {
      const auto taken = heard_replay{lcd, found.meant, {}, lone}.words;
      const bool garbles =
          !std::includes(waited.words.begin(), waited.words.end(), taken.begin(), taken.end());
      if (garbles &&
          waited.seen.broken.count({std::string{rules::transfer_mismatch.name}, ""}) == 0)
        found.slip = time;
      break;
    }
    const std::optional<picoseconds> stray = stray_before(found.meant, time);
    found.spare[time] = stray && troubles_without(*stray) <= without_it ? *stray : time;
    found.meant = without_strobe(std::move(found.meant), found.spare[time]);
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
    if (const auto spare = halves.spare.find(each->time); spare != halves.spare.end()) {
      add_once(each->requirement,
               spare->second == each->time
                   ? "; the bus stays in step only because the chip ignores this strobe"
                   : concat("; the strobe at ", spare->second,
                            " had no partner, so the chip paired it with this word's first half"));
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

aftermath aftermath_of_lone_halves(const device& lcd, const remedy& waiting) {
  running_board& board = board_of(lcd);
  const lone_halves halves = lone_halves_of(board);
  const std::vector<violation>& found = board.log().entries();
  aftermath sorted;
  for (std::size_t at = 0; at < found.size(); ++at) {
    const violation& each = found[at];
    const bool is_lost = is_early_word(each, board);
    if (is_lost && halves.spare.count(each.time) != 0) sorted.spare.insert(at);
    if (each.time > halves.slip && waiting.cures(each) && (!is_lost || is_sound(each, halves)))
      sorted.garbage.insert(at);
  }
  return sorted;
}

}  // namespace lcdvp::detail
