#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

inline constexpr std::string_view ram_write = "a RAM write", ram_read = "a RAM read";

/// Each `activity` must be static.
class busy_timer {
 public:
  std::string_view activity() const { return activity_; }
  picoseconds busy_since() const { return since_; }
  picoseconds free_at() const { return until_; }
  /// The last activity was a reset or an initialisation, and not an instruction.
  bool initialising() const { return initialising_; }

  /// Some things go on after the busy time, such as the update of an address counter.
  picoseconds settled_at() const { return settled_at_; }
  void settle_at(picoseconds time) { settled_at_ = time; }
  picoseconds ready_at() const { return std::max(until_, settled_at_); }

  void occupy(std::string_view activity, picoseconds since, picoseconds length) {
    activity_ = activity;
    since_ = since;
    until_ = std::max(until_, since + length);
    initialising_ = false;
  }

  void initialise(std::string_view activity, picoseconds since, picoseconds until) {
    activity_ = activity;
    since_ = settled_at_ = since;
    until_ = until;
    initialising_ = true;
  }

  /// A captured chip may show itself to be faster than the model.
  void finish_early(picoseconds now) {
    settled_at_ -= until_ - now;
    until_ = now;
  }

  /// When the clock changes, what is under way still has the same number of clocks to go.
  void stretch_rest(picoseconds now, double factor) {
    if (until_ > now && until_ != never) until_ = now + scaled(until_ - now, factor);
  }

  /// Returns when `end` would come, had the activity taken `factor` times as long.
  picoseconds stretched(picoseconds end, double factor) const {
    return end == never ? never : since_ + scaled(end - since_, factor);
  }

  void list_state(state_list& list) {
    list.add("activity", activity_);
    list.add("initialising", initialising_);
    list.add_time("since", since_);
    list.add_time("until", until_, {never});
    list.add_time("settled at", settled_at_);
    list.require(until_ != never || initialising_, "only an initialisation has no end");
  }

 private:
  static picoseconds scaled(picoseconds length, double factor) {
    constexpr auto a_day = static_cast<double>(picoseconds{24h}.count());
    return picoseconds{std::llround(std::min(static_cast<double>(length.count()) * factor, a_day))};
  }

  std::string_view activity_;
  picoseconds since_{};
  picoseconds until_{};
  picoseconds settled_at_{};
  bool initialising_ = false;
};

}  // namespace lcdvp::detail
