// Keeps a host's own time and the kernel's in step.
#pragma once

#include <functional>
#include <map>

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

/// `reach` and `synchronise` may wait, so only the host's thread calls them.
class time_keeper {
 public:
  /// A host may run up to `quantum` ahead of the kernel.
  explicit time_keeper(picoseconds quantum) : quantum_{quantum} {}

  /// Does `action` with the kernel at `time`, before any access at or after that time.
  void schedule(picoseconds time, std::function<void()> action);

  /// The same, at the start of `period` and after each `interval` within it.
  void repeat(range<picoseconds> period, picoseconds interval,
              std::function<void(picoseconds)> action);

  /// A host calls this before each access, so that no access leaks into an earlier snapshot.
  void reach(picoseconds now) {
    if (now >= next_stop_) synchronise(now);
  }

  /// Does all that is due, and brings the kernel to `now`.
  void synchronise(picoseconds now);

 private:
  void plan_next_stop();

  picoseconds quantum_;
  picoseconds next_stop_{};
  bool acting_ = false;
  std::multimap<picoseconds, std::function<void()>> agenda_;
};

}  // namespace lcdvp::platform
