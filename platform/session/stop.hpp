#pragma once

#include <atomic>

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

enum class stop_cause { none, window_closed, ctrl_c, terminated };

/// A process has one session, so the request is global. A signal handler may set it.
inline std::atomic<stop_cause> requested_stop{stop_cause::none};

/// The time_keeper throws this in each host's thread after a request to stop. Hosts let it pass.
struct run_stopped {
  picoseconds time;  ///< The kernel's time. No access is ahead of it.
};

}  // namespace lcdvp::platform
