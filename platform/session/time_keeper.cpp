#include "platform/session/time_keeper.hpp"

#include <algorithm>

#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::platform {
namespace {

using detail::kernel_time;

}  // namespace

void settler::wait() {
  if (has_leader_) return sc_core::wait(settled_);
  has_leader_ = true;
  while (sc_core::sc_pending_activity_at_current_time()) sc_core::wait(sc_core::SC_ZERO_TIME);
  has_leader_ = false;
  settled_.notify();
}

void time_keeper::schedule(picoseconds time, std::function<void()> action) {
  scheduled_.emplace(time, std::move(action));
  next_stop_ = std::min(next_stop_, time);
}

void time_keeper::repeat(range<picoseconds> period, picoseconds interval,
                         std::function<void(picoseconds)> action) {
  if (period.min > period.max) return;
  schedule(period.min, [this, period, interval, action = std::move(action)]() mutable {
    action(period.min);
    repeat({period.min + interval, period.max}, interval, std::move(action));
  });
}

void time_keeper::synchronise(picoseconds now) {
  // An action may synchronise too; the actions after it still wait their turn.
  if (acting_ || closed_) return;
  while (!scheduled_.empty() && scheduled_.begin()->first <= now) {
    const auto due = scheduled_.extract(scheduled_.begin());
    wait_until(due.key());
    acting_ = true;
    due.mapped()();
    acting_ = false;
  }
  wait_until(now);
  plan_next_stop();
}

picoseconds time_keeper::wait_for(const sc_core::sc_event& event, picoseconds latest) const {
  if (!scheduled_.empty()) latest = std::min(latest, scheduled_.begin()->first);
  sc_core::wait(to_sc_time(std::min(latest - kernel_time(), longest_wait_)), event);
  return kernel_time();
}

void time_keeper::wait_until(picoseconds time) const {
  for (bool last = false;;) {
    const picoseconds now = kernel_time();
    if (requested_stop != stop_cause::none && now >= reached_) throw run_stopped{now};
    if (last || now >= time) return;
    last = time - now <= longest_wait_;
    sc_core::wait(to_sc_time(std::min(time - now, longest_wait_)));
  }
}

void time_keeper::plan_next_stop() {
  const picoseconds now = kernel_time();
  next_stop_ = now + std::min(quantum_, never - now);
  if (!scheduled_.empty()) next_stop_ = std::min(next_stop_, scheduled_.begin()->first);
}

}  // namespace lcdvp::platform
