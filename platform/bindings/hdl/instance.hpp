// One lcdvp_display in a simulation, whichever simulator runs it.
#pragma once

#include <memory>

#include "platform/bindings/hdl/news.hpp"
#include "platform/bindings/hdl/other_pins.hpp"

namespace lcdvp::hdl {

struct port_levels {
  lcdvp_levels wires{}, inputs{};
  std::uint32_t weak = 0;  ///< As for `lcdvp_follow_wires`.
};

/// Times are in nanoseconds. Every member throws std::runtime_error if it cannot do its job.
class instance {
 public:
  explicit instance(parameters given);
  instance(const instance&) = delete;
  instance& operator=(const instance&) = delete;

  const parameters& given() const { return given_; }
  lcdvp_device* device() const { return lcd_.get(); }
  hdl::news& news() { return news_; }
  const other_pins& others() const { return others_; }

  /// Returns how long the module must wait for a new alarm, or 0 if it needs none.
  double follow(double now, const port_levels& ports);
  /// A testbench may ask or end in the instant of an edge, before `follow` has had its turn.
  void sample(double now, const port_levels& ports);
  lcdvp_levels drive() const { return drive_; }

  /// Returns the time in picoseconds.
  std::int64_t reach(double now);
  /// The time of the last call.
  double latest() const { return latest_; }

  /// The final verdict is then strict too, or it would contradict the check.
  bool has_failed_strictly = false;

 private:
  parameters given_;
  std::unique_ptr<lcdvp_device, void (*)(lcdvp_device*)> lcd_;
  hdl::news news_;
  other_pins others_;
  lcdvp_levels wires_{}, drive_{};
  std::int64_t alarm_at_ = LCDVP_NEVER, drive_moved_at_ = 0;
  double latest_ = 0;
};

}  // namespace lcdvp::hdl
