#pragma once

#include <functional>
#include <map>
#include <systemc>

#include "platform/session/stop.hpp"

namespace lcdvp::platform {

/// Lets threads wait until nothing more is pending at this instant. They must all share one, or
/// each would wait for the others.
class settler {
 public:
  void wait();

 private:
  bool has_leader_ = false;
  sc_core::sc_event settled_;
};

/// `reach` and `synchronise` may wait, so only the host's thread calls them. They throw
/// `run_stopped` once a stop is requested.
class time_keeper {
 public:
  /// A host may run up to `quantum` ahead of the kernel. A stop is noticed within `longest_wait`.
  time_keeper(picoseconds quantum, picoseconds longest_wait, settler& shared)
      : quantum_{quantum}, longest_wait_{longest_wait}, settler_{shared} {}

  /// Does `action` with the kernel at `time`, before any access at or after that time.
  void schedule(picoseconds time, std::function<void()> action);

  /// Schedules `action` at the start of `period`, and after each `interval` within it.
  void repeat(range<picoseconds> period, picoseconds interval,
              std::function<void(picoseconds)> action);

  /// A host calls this before each access, so that no access leaks into an earlier snapshot.
  void reach(picoseconds now) {
    if (now >= next_stop_ || requested_stop != stop_cause::none) synchronise(now);
    reached_ = now;
  }

  /// Does all that is due, and brings the kernel to `now`.
  void synchronise(picoseconds now);

  /// Lets this instant's signal changes reach chip and panel.
  void settle() { settler_.wait(); }
  /// Waits for `event`, but not past `latest` or anything that is due. Returns the kernel's time.
  picoseconds wait_for(const sc_core::sc_event& event, picoseconds latest) const;

  /// Ends the run: from now on, nothing is done, waited for or thrown.
  void close() { closed_ = true; }

 private:
  void wait_until(picoseconds time) const;
  void plan_next_stop();

  picoseconds quantum_;
  picoseconds longest_wait_;
  settler& settler_;
  picoseconds next_stop_{};
  picoseconds reached_{};
  bool closed_ = false;
  bool acting_ = false;
  std::multimap<picoseconds, std::function<void()>> scheduled_;
};

}  // namespace lcdvp::platform
