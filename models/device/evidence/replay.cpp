#include "models/device/evidence/replay.hpp"

#include "models/core/bus/polling.hpp"
#include "models/device/board_views.hpp"
#include "models/device/evidence/lone_halves.hpp"

namespace lcdvp::detail {
namespace {

bool must_wait(const bus_event& event, const chip_core& core, const replay_manner& manner) {
  if (event.is_poll() || core.ready_at() == never) return false;
  const int spare_lines = std::max(data_lines(core.bus().kind) - 4, 0);
  if (!event.waits && core.expects_early(event.rs, event.data >> spare_lines)) return false;
  return event.waits ||
         (core.timer().initialising() ? manner.waits_for_reset : manner.waits_for_instructions);
}

void play_event(const bus_event& event, picoseconds now, chip_on_bus& chip) {
  using kind = bus_event::kind;
  switch (event.what) {
    case kind::write:
      return chip.write_cycle(now, event.rs, event.data);
    case kind::read:
      return static_cast<void>(chip.read_cycle(now, event.rs));
    case kind::preset:
      return chip.preset(event.rs, event.data);
    case kind::freed:
      return chip.assume_free(now);
    default:
      return chip.set_reset(now, event.what == kind::reset_fell);
  }
}

}  // namespace

outcome replay(running_board& lcd, const bus_events& events, const replay_manner& manner) {
  const std::unique_ptr<running_board> twin = lcd.fresh_twin();
  twin->set_supply({}, lcd.inputs());
  if (manner.listener) twin->observers().accesses.add(manner.listener);
  picoseconds shift = -lcd.any_chip().power().started_at();
  for (const bus_event& event : events) {
    chip_on_bus& chip = twin->chips()[event.chip];
    if (event.what <= bus_event::kind::read) {
      if (must_wait(event, chip.core(), manner) && word_due_at(chip.core()) - event.time > shift) {
        shift = word_due_at(chip.core()) - event.time;
        if (manner.on_wait) manner.on_wait(event);
      }
      if (manner.drops_odd_halves) chip.drop_odd_half(event);
    }
    shift = std::min(shift, state_list::times.max - event.time);
    play_event(event, std::max(event.time + shift, picoseconds{}), chip);
  }
  return outcome_of(*twin);
}

outcome outcome_of(running_board& twin) {
  // A state on the glass is a finding only if it lasts.
  constexpr picoseconds afterwards = 300ms;
  const picoseconds end = twin.latest_time() + afterwards;
  twin.finish(end);
  twin.check_shown(end);

  outcome seen;
  for (const violation& each : twin.log().entries()) {
    seen.broken.emplace(each.rule, each.symbol);
    if (each.level != severity::note) seen.troubles += each.count;
  }
  for (chip_on_bus& chip : twin.chips()) {
    for (const hint& each : chip.usage().confusions()) seen.hints.insert(each.type);
    for (const hint& each : chip.usage().hints()) seen.hints.insert(each.type);
    seen.first_lone_half = std::min(seen.first_lone_half, chip.first_lone_half());
    seen.is_on = seen.is_on || chip.core().showing();
    seen.has_shown = seen.has_shown || chip.usage().has_shown_content();
  }
  seen.text = text_of(twin, end);
  if (seen.text.empty()) seen.dots = exposure_of(twin, end).dots;
  return seen;
}

outcome outcome_of(device& twin) { return outcome_of(board_of(twin)); }

remedy::remedy(const std::vector<violation>& found, picoseconds recorded_until,
               const outcome& as_it_was, const outcome& mended) {
  for (const violation& each : found) {
    const std::pair key{each.rule, each.symbol};
    if (each.time <= recorded_until && as_it_was.broken.count(key) > mended.broken.count(key))
      add(each);
  }
  std::set_difference(as_it_was.hints.begin(), as_it_was.hints.end(), mended.hints.begin(),
                      mended.hints.end(), std::inserter(hints, hints.end()));
}

remedy remedy_of_waiting(running_board& lcd, rule_kind lost) {
  return {lcd.log().entries(), lcd.record().end(), replay(lcd, lcd.record().events()),
          replay(lcd, lone_halves_of(lcd).meant,
                 {lost == rule_kind::refused_word, lost == rule_kind::early_word})};
}

remedy remedy_of_waiting(const device& lcd, rule_kind lost) {
  return remedy_of_waiting(board_of(lcd), lost);
}

}  // namespace lcdvp::detail
