// Plays a board's recorded bus again, on a twin.
#pragma once

#include "models/device/running_board.hpp"
#include "models/seam/evidence.hpp"

namespace lcdvp::detail {

struct replay_manner {
  bool waits_for_reset = false;
  bool waits_for_instructions = false;
  bool drops_odd_halves = false;  ///< A half is forgotten if the next is of another kind.
  std::function<void(const access&)> listener{};
  std::function<void(const bus_event&)> on_wait{};  ///< Told of each cycle that is put off.
};

outcome replay(running_board& lcd, const bus_events& events, const replay_manner& manner = {});
outcome outcome_of(running_board& twin);
remedy remedy_of_waiting(running_board& lcd, rule_kind lost);

}  // namespace lcdvp::detail
