#include "tlm_sockets/pins/control_watch.hpp"

#include <utility>

namespace lcdvp::detail {
namespace {

constexpr std::uint32_t with_a_level(pin_levels levels) { return levels.driven & ~levels.unknown; }

}  // namespace

control_watch::control_watch(pin_checker& checker, std::uint32_t strobes, std::uint32_t others)
    : checker_{checker},
      strobes_{strobes},
      watched_{strobes | others | (checker.spec().reset != reset_input::none ? pin::reset : 0)} {}

void control_watch::follow(picoseconds now, pin_levels master) {
  conclude(now);
  if (checker_.spec().unpowered) forget_master();
  if (!has_started_) count_edges(now, master);
  // Once the master has started, most edges do not come here, so levels would be stale.
  last_ = has_started_ ? pin_levels{0, master.driven & watched_} : master;
  reset_wired_ = reset_wired_ || (master.driven & pin::reset) != 0;

  const bool reset_may_float = !reset_wired_ || checker_.spec().reset == reset_input::pulled_up;
  const std::uint32_t floating = ~master.driven & (reset_may_float ? ~pin::reset : ~0U);
  std::uint32_t undefined = has_started_ ? (floating | master.unknown) & watched_ : 0;
  is_calm_ = has_started_ && undefined == 0;
  if ((with_a_level(master) & master.high & watched_ & pin::cs) != 0) undefined &= ~strobes_;

  reported_ &= undefined;
  if ((undefined & ~reported_ & ~pending_) != 0) since_ = checker_.log().mark(now);
  pending_ = undefined & ~reported_;
}

void control_watch::count_edges(picoseconds now, pin_levels master) {
  const std::uint32_t moved =
      (master.high ^ last_.high) & with_a_level(master) & with_a_level(last_) & strobes_;
  if (moved == 0) return;
  has_started_ = std::exchange(moved_at_, now) < now && (moved & moved_once_) != 0;
  moved_once_ |= moved;
}

void control_watch::conclude(picoseconds now) {
  if (pending_ == 0 || now <= since_.time) return;
  checker_.report_undefined_controls(pending_, last_.driven, since_);
  reported_ |= std::exchange(pending_, 0);
}

void control_watch::forget_master() {
  has_started_ = is_calm_ = false;
  moved_once_ = pending_ = 0;
  last_ = {};
}

void control_watch::list_state(state_list& list) {
  list.add_bits("high", last_.high);
  list.add_bits("driven", last_.driven);
  list.add_bits("unknown", last_.unknown);
  list.add("reset wired", reset_wired_);
  list.add_bits("moved once", moved_once_);
  list.add_time("moved at", moved_at_, {long_ago});
  list.add("started", has_started_);
  list.add_bits("pending", pending_);
  list.add_bits("reported", reported_);
  list.add("since", since_, {long_ago});
  if (list.loading()) is_calm_ = false;
}

}  // namespace lcdvp::detail
