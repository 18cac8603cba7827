// Holds simulated time back to real time, and says when there is time to draw.
#pragma once

#include <algorithm>
#include <chrono>
#include <optional>
#include <thread>

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

using wall_clock = std::chrono::steady_clock;

inline constexpr picoseconds view_tick = std::chrono::milliseconds{10};

class pacer {
 public:
  /// Sleeps until `now` is due. After falling far behind, does not race to catch up.
  void wait_for(picoseconds now) {
    constexpr std::chrono::milliseconds longest_lag{250};
    const auto elapsed = std::chrono::duration_cast<wall_clock::duration>(now);
    const auto on_time = wall_clock::now() - elapsed;
    start_ = std::max(start_.value_or(on_time), on_time - longest_lag);
    std::this_thread::sleep_until(*start_ + elapsed);
  }

 private:
  std::optional<wall_clock::time_point> start_;
};

/// Keeps drawing to 50 pictures a second, and to a third of the time.
class frame_limiter {
 public:
  template <class Drawing>
  void if_due(Drawing&& draw) {
    constexpr std::chrono::milliseconds shortest_gap{15};  // Lets every second tick draw.
    const auto start = wall_clock::now();
    if (start < due_) return;
    draw();
    due_ = start + std::max<wall_clock::duration>(shortest_gap, 3 * (wall_clock::now() - start));
  }

 private:
  wall_clock::time_point due_;
};

}  // namespace lcdvp::platform
