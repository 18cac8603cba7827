// The recorded bus as it would have been without one mistake.
#pragma once

#include <set>

#include "models/core/chip_type.hpp"
#include "models/device/evidence/bus_record.hpp"

namespace lcdvp::detail {

/// Instructions of all ones become reads of the busy flag, for which the next cycle waits.
bus_events with_polls_read(bus_events events, int lines);
/// The function sets choose the width that is wired. Four lines get a start-up that reaches it.
bus_events with_wired_width(bus_events events, int lines, const start_up_words& known);
/// The first cycle at or after `time` is left out.
bus_events without_cycle(bus_events events, picoseconds time);
/// One bit is turned over in each word that ended at one of `times`.
bus_events with_bit_turned(bus_events events, int lines, int bit,
                           const std::set<picoseconds>& times);

}  // namespace lcdvp::detail
