#pragma once

#include <atomic>

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

enum class stop_cause { none, window_closed, ctrl_c, terminated };

/// A process has one session, so the request is global. A signal handler may set it.
inline std::atomic<stop_cause> requested_stop{stop_cause::none};

/// After a request to stop, the time_keeper throws this in each host's thread. Hosts let it
/// through.
struct run_stopped {
  picoseconds time;  ///< The kernel's time. No access is ahead of it.
};

}  // namespace lcdvp::platform
