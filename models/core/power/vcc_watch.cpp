#include "models/core/power/vcc_watch.hpp"

#include <cmath>
#include <utility>

namespace lcdvp::detail {
namespace {

constexpr picoseconds slowest_step = 1s;
// Ripple does not turn a ramp round, and the tail of an RC curve does not keep one going.
constexpr volts noise{0.1};

}  // namespace

bool vcc_watch::is_low(volts vcc) const { return core_.type().is_below_range(vcc); }

bool vcc_watch::is_noise(volts vcc) const { return std::abs((vcc - anchor_).value) < noise.value; }

bool vcc_watch::was_power_cycle(const dip& over) const {
  return over.lowest < dead_below && core_.cycle().was_off_long_enough(core_);
}

void vcc_watch::before_supply(volts next) {
  // The chip's own time stands still while it is ahead of its supply's.
  if (std::exchange(changed_at_, core_.stamp()) < core_.stamp() && core_.late())
    conditions_.end_instant();
  const volts vcc = core_.inputs().vcc;
  if (next == vcc || core_.at_start()) return;
  if (is_low(next)) conditions_.report_open(rules::missing_reset);
  if (next > anchor_ && !is_noise(next) && trend_ == trend::falling) settle();
  if (next < vcc) judge_work_since_dip();
  conditions_.set_vcc_moving(next < vcc || is_low() || trend_ != trend::none);
}

void vcc_watch::after_supply(volts earlier) {
  if (core_.inputs().vcc == earlier) return;
  if (core_.at_start()) {
    anchor_ = core_.inputs().vcc;
  } else {
    const bool was_in_range = !is_low(earlier) || !is_low(anchor_);
    follow_trend(earlier);
    follow_dip(was_in_range);
  }
  level_reported_ = level_reported_ && is_low();
  keep_guard();
}

// One step may be all that there is. After two, the next is expected at about their distance.
void vcc_watch::follow_trend(volts earlier) {
  const picoseconds now = core_.now();
  const volts vcc = core_.inputs().vcc;
  if (is_noise(vcc) && trend_ != trend::none) return;
  trend_ = vcc < (is_noise(vcc) ? earlier : anchor_)         ? trend::falling
           : is_low(earlier) || trend_ == trend::powering_up ? trend::powering_up
                                                             : trend::none;
  moved_ = log_.mark(now);
  if (is_noise(vcc)) return;
  const picoseconds step = now - std::exchange(anchored_at_, now);
  const heading next = vcc < anchor_ ? heading::down : heading::up;
  const bool goes_on = (std::exchange(heading_, next) == next && step <= slowest_step) ||
                       (earlier < dead_below && is_low());
  rests_at_ = goes_on ? now + std::max(a_sequence, 2 * std::min(step, slowest_step)) : now;
  anchor_ = vcc;
}

void vcc_watch::follow_dip(bool was_in_range) {
  const volts vcc = core_.inputs().vcc;
  if (!dip_ || dip_->ended) {
    if (is_low() && was_in_range && trend_ == trend::falling)
      dip_ = {log_.mark(core_.stamp()), vcc, std::nullopt};
    return;
  }
  dip_->lowest = std::min(dip_->lowest, vcc);
  if (is_low()) return;
  dip_->ended = core_.stamp();
  const bool resets_by_itself = core_.type().reset.internal || !core_.power().is_pin_wired();
  if (core_.power().held_in_reset() || (was_power_cycle(*dip_) && resets_by_itself)) dip_.reset();
}

void vcc_watch::before_reset() {
  if (is_low()) return;
  judge_work_since_dip();
  dip_.reset();
}

// A supervisor may take a moment to react, but a display that stays on for longer has worked on.
void vcc_watch::judge_work_since_dip() {
  if (dip_ && dip_->ended && core_.showing() && core_.now() - *dip_->ended >= a_sequence)
    report_dip();
}

void vcc_watch::judge_access() {
  settle();
  if (is_low() && core_.power().powered()) report_level(log_.mark(core_.now()));
  if (dip_ && dip_->ended) {
    // After a failed internal reset, the firmware may yet initialise the chip by instruction.
    const bool may_recover = dip_->lowest < dead_below && core_.type().reset.internal;
    may_recover ? dip_.reset() : report_dip();
  }
  keep_guard();
}

void vcc_watch::look(bool last) {
  follow_cleared_log();
  const bool rests = last || core_.now() >= rests_at_;
  if (rests) settle();
  if (core_.power().held_in_reset() || !core_.power().powered()) return;
  if (is_low() && rests && !level_reported_) report_level(dip_ ? dip_->began : moved_);
  if (!dip_ || !dip_->ended || trend_ == trend::falling) return;
  const bool awaits_pulse = was_power_cycle(*dip_) && core_.now() - *dip_->ended < a_sequence;
  if (last || !awaits_pulse) report_dip();
}

void vcc_watch::follow_cleared_log() {
  if (std::exchange(log_clearings_, log_.clearings()) != log_.clearings()) level_reported_ = false;
}

void vcc_watch::settle() {
  if (std::exchange(trend_, trend::none) != trend::none)
    conditions_.take_vcc_as_settled(moved_.time);
}

void vcc_watch::keep_guard() { on_guard_ = is_low() || dip_ || trend_ != trend::none; }

void vcc_watch::report_level(access_site when) {
  level_reported_ = true;
  log_.report(rules::supply_range, "VCC", when, [&] {
    const volts vcc = core_.inputs().vcc, lowest = core_.type().vcc.min;
    return core_.placed(finding{concat("VCC is ", vcc), concat("VCC must be at least ", lowest),
                                core_.type().cites.dc}
                            .measuring(vcc, lowest));
  });
}

void vcc_watch::report_dip() {
  const dip over = std::exchange(dip_, std::nullopt).value();
  log_.report(rules::supply_range, "VCC", over.began, [&] {
    const volts lowest = core_.type().vcc.min;
    const bool died = over.lowest < dead_below;
    return core_.placed(
        finding{concat("VCC fell to ", over.lowest, " and was out of range for ",
                       over.ended.value_or(core_.now()) - over.began.time,
                       died ? "; the chip lost its registers and RAM, and was not reset"
                            : ", and the chip went on with no reset"),
                concat("VCC must be at least ", lowest), core_.type().cites.dc,
                core_.type().has_reset_pin
                    ? "Keep the supply up, or pull RESET* low when it dips and then initialise "
                      "the chip again."
                    : "Keep the supply up, or switch it right off when it dips and then "
                      "initialise the chip again."}
            .measuring(over.lowest, lowest));
  });
}

void vcc_watch::list_state(state_list& list) {
  list.add("trend", trend_, 0, static_cast<int>(trend::powering_up));
  list.add("moved", moved_);
  list.add("anchor", anchor_.value, any_finite_number);
  list.add_time("anchored at", anchored_at_);
  list.add("heading", heading_, 0, static_cast<int>(heading::up));
  list.add_time("changed at", changed_at_);
  list.add_time("rests at", rests_at_);
  list.add_optional("dip", dip_, [&](dip& open) {
    list.add("began", open.began);
    list.add("lowest", open.lowest.value, any_finite_number);
    list.add_optional("ended", open.ended, [&](picoseconds& at) { list.add_time("at", at); });
  });
  follow_cleared_log();
  list.add("level reported", level_reported_);
  if (!list.loading()) return;
  conditions_.set_vcc_moving(trend_ != trend::none);
  keep_guard();
}

}  // namespace lcdvp::detail
