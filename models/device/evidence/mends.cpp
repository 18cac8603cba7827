#include "models/device/evidence/mends.hpp"

namespace lcdvp::detail {
namespace {

// The master's halves are paired so that its first data begin a word.
bus_events with_narrow_start(const bus_events& events, std::uint8_t chip,
                             const start_up_words& known) {
  const unsigned narrow_set = known.narrow_set, wide_set = known.wide_set;
  bus_events mended;
  std::optional<bool> is_upper;
  for (auto each = events.begin(); each != events.end(); ++each) {
    const auto is_own_cycle = [chip](const bus_event& event) {
      return event.chip == chip && event.what <= bus_event::kind::read;
    };
    if (!is_own_cycle(*each)) {
      mended.push_back(*each);
      continue;
    }
    bus_event next = *each;
    if (!is_upper) {
      for (const unsigned half : {wide_set, wide_set, wide_set, narrow_set}) {
        mended.push_back({each->time, static_cast<std::uint16_t>(half), bus_event::kind::write,
                          /*its_rs=*/false, chip, /*its_wait=*/true});
      }
      const auto data = std::find_if(each, events.end(), [&](const bus_event& event) {
        return is_own_cycle(event) && event.rs;
      });
      is_upper = true;
      if (std::count_if(each, data, is_own_cycle) % 2 != 0) continue;
    }
    if (*is_upper && next.is_instruction() && next.data == wide_set) next.data = narrow_set;
    next.waits = mended.back().waits && *is_upper;
    is_upper = !*is_upper;
    mended.push_back(next);
  }
  return mended;
}

}  // namespace

bus_events with_polls_read(bus_events events, int lines) {
  const unsigned ones = (1U << lines) - 1;
  const auto is_poll = [&](const bus_event& each) {
    return each.is_instruction() && (each.data & ones) == ones;
  };
  for (auto first = events.begin(); first != events.end();) {
    first = std::find_if(first, events.end(), is_poll);
    const auto last = std::find_if_not(first, events.end(), is_poll);
    // An odd half belongs to the word before, as in 0F.
    if (lines == 4 && last != events.end()) first += (last - first) % 2;
    if (first != last && last != events.end()) last->waits = true;
    for (; first != last; ++first) first->what = bus_event::kind::read;
  }
  return events;
}

bus_events with_wired_width(bus_events events, int lines, const start_up_words& known) {
  if (lines == 4) return with_narrow_start(with_narrow_start(events, 0, known), 1, known);
  for (bus_event& each : events) {
    if (each.is_instruction() && each.data >> 4 == known.narrow_set)
      each.data |= known.wide_set << 4;
  }
  return events;
}

bus_events without_cycle(bus_events events, picoseconds time) {
  const auto found = std::find_if(events.begin(), events.end(),
                                  [&](const bus_event& each) { return each.time >= time; });
  if (found != events.end()) events.erase(found);
  return events;
}

bus_events with_bit_turned(bus_events events, int lines, int bit,
                           const std::set<picoseconds>& times) {
  for (std::size_t place = bit / lines; place < events.size(); ++place) {
    if (times.count(events[place].time) != 0) events[place - bit / lines].data ^= 1U << bit % lines;
  }
  return events;
}

}  // namespace lcdvp::detail
