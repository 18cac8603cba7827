#include "tlm_sockets/pins/decoder_68.hpp"

#include <utility>

namespace lcdvp::detail {
namespace {

using kind = pin_event::kind;

constexpr std::uint32_t address_pins = pin::rs | pin::rw;

// Far from both the pins' last change and any real edge, so it breaks no limit.
constexpr picoseconds unknown_start = long_ago / 2;

constexpr pin_event rise_at(picoseconds time) { return {time, pin::e, kind::rose}; }
constexpr pin_event fall_at(picoseconds time) { return {time, pin::e, kind::fell}; }
constexpr pin_event event_of(pin_change change) {
  return {change.time, change.pins, kind::changed};
}

class muted_scope {
 public:
  explicit muted_scope(violation_log& log) : log_{log} { log_.mute(true); }
  ~muted_scope() { log_.mute(false); }
  muted_scope(const muted_scope&) = delete;
  muted_scope& operator=(const muted_scope&) = delete;

 private:
  violation_log& log_;
};

}  // namespace

decoder_68::decoder_68(const bus_spec& spec, bus_target& target, violation_log& log)
    : spec_{spec},
      target_{target},
      log_{log},
      checker_{spec, log},
      data_pins_{(1U << data_lines(spec.kind)) - 1},
      last_{&spec.parallel.write} {}

void decoder_68::edge(picoseconds now, pin_levels master) {
  if (now > now_) {
    if (now_ == long_ago) start_ = now;
    end_instant();
    now_ = now;
  }
  const std::uint32_t newly_driven = master.driven & ~present_.driven;
  present_ = {master, spec_.may_float};
  strobes_ = present_.levels_or(strobes_);
  const bool strobing = (strobes_ & (pin::e | pin::cs)) == pin::e;

  if (now_ == start_) {
    // The first levels are not changes: nobody knows how long they have stood.
    past_ = present_;
    pulse_.open = strobing;
    pulse_.rise.time = unknown_start;
    return;
  }
  if (strobing) {
    if (!pulse_.open) open_pulse();
    watch_pulse();
  } else if (pulse_.open) {
    close_pulse();
  }
  check_after_pulse(newly_driven);
}

void decoder_68::end_instant() {
  const std::uint32_t moved = present_.moved_from(past_);
  if ((moved & address_pins) != 0) address_change_ = {now_, moved & address_pins};
  if ((moved & data_pins_) != 0) data_change_ = {now_, moved & data_pins_};
  if (pulse_.open && pulse_.was_read && (present_.level & pin::rw) != 0) {
    pulse_.clashing_lines |= present_.driven & data_pins_;
  }
  past_ = present_;
}

void decoder_68::open_pulse() {
  const parallel_timing& limits = spec_.parallel;
  const bool hurried =
      pin_checker::too_soon(last_.timing->cycle, last_.rose, now_) ||
      pin_checker::too_soon(last_.timing->idle, last_.fell, now_) ||
      pin_checker::too_soon(limits.write.address_setup, address_change_.time, now_) ||
      pin_checker::too_soon(limits.read.address_setup, address_change_.time, now_);
  pulse_ = {};
  pulse_.open = true;
  pulse_.rise = hurried ? log_.mark(now_) : occasion{now_};
}

void decoder_68::watch_pulse() {
  // R/W counts if it is high on either side of the edge, whichever call brings it. With an
  // undefined address the strobe may yet prove stray, so the read waits for its end.
  if (now_ == pulse_.rise.time && !pulse_.was_read &&
      ((past_.level | present_.level) & pin::rw) != 0 && (past_.undefined & address_pins) == 0) {
    pulse_.was_read = true;
    ++cycles_;
    output_.start(data_pins_, target_.read_cycle(now_, (past_.level & pin::rs) != 0),
                  now_ + spec_.parallel.read_delay.time);
  }
  if ((present_.moved_from(past_) & address_pins) != 0) pulse_.address_move = log_.mark(now_);
  if (!pulse_.was_read) return;
  if ((present_.level & pin::rw) == 0) output_.release(now_ + spec_.parallel.read_hold.time);
  if ((present_.driven & data_pins_) != 0 && pulse_.clashing_lines == 0) {
    pulse_.clash = log_.mark(now_);
  }
}

void decoder_68::close_pulse() {
  pulse_.open = false;
  if (now_ == pulse_.rise.time) {  // a glitch between delta cycles
    output_.release(now_);
    return;
  }
  output_.release(now_ + spec_.parallel.read_hold.time);

  const bool reading = (past_.level & pin::rw) != 0;
  const bool first = std::exchange(first_pulse_, false);
  const std::uint32_t moved = (present_.moved_from(past_) & address_pins) |
                              (address_change_.time >= pulse_.rise.time ? address_change_.pins : 0);
  if (first && moved != 0) {
    checker_.report_stray(moved, now_);
    const muted_scope muted{log_};
    execute(reading);
    return;
  }

  const strobe_timing& timing = reading ? spec_.parallel.read : spec_.parallel.write;
  check_pulse(timing, reading);
  last_ = {&timing, pulse_.rise.time, now_, address_pins | (reading ? 0 : data_pins_), first};
  execute(reading);
}

void decoder_68::execute(bool reading) {
  if (reading && pulse_.was_read) return;
  ++cycles_;
  const bool rs = (past_.level & pin::rs) != 0;
  if (reading) {
    target_.read_cycle(now_, rs);  // too late to drive the bus, but the chip moves on
  } else {
    target_.write_cycle(now_, rs, static_cast<std::uint16_t>(past_.level & data_pins_));
  }
}

void decoder_68::check_pulse(const strobe_timing& timing, bool reading) {
  const pin_event rise = rise_at(pulse_.rise.time);
  const pin_event fall = fall_at(now_);
  const pin_event address = event_of(address_change_);
  const auto at_rise = [this] { return pulse_.rise; };
  const auto at_move = [this] { return pulse_.address_move; };
  const auto at_fall = [this] { return log_.mark(now_); };

  checker_.require(last_.timing->cycle, rise_at(last_.rose), rise, at_rise);
  checker_.require(last_.timing->idle, fall_at(last_.fell), rise, at_rise);
  // An address that moves inside the pulse is charged to the nearer edge.
  if (address.time < rise.time) {
    checker_.require(timing.address_setup, address, rise, at_rise);
  } else if (address.time - rise.time <= fall.time - address.time) {
    checker_.require(timing.address_setup, address, rise, at_move);
  } else {
    checker_.require(timing.address_hold, fall, address, at_move);
  }
  checker_.require(timing.active, rise, fall, at_fall);
  if (!reading) checker_.require(spec_.parallel.write_setup, event_of(data_change_), fall, at_fall);

  if (pulse_.clashing_lines != 0) checker_.report_contention(pulse_.clashing_lines, pulse_.clash);
  const std::uint32_t undefined = past_.undefined & (address_pins | (reading ? 0 : data_pins_));
  if (undefined != 0) checker_.report_undefined(undefined, past_.driven, now_);
}

void decoder_68::check_after_pulse(std::uint32_t newly_driven) {
  const auto here = [this] { return log_.mark(now_); };
  if ((newly_driven & data_pins_) != 0 && !pulse_.open && output_.active(now_) &&
      now_ > last_.fell && last_.fell != long_ago) {
    checker_.report_contention(newly_driven & data_pins_, here());
  }

  const std::uint32_t moved = present_.moved_from(past_) & last_.held_pins;
  if (moved == 0) return;
  if (last_.was_first && now_ == last_.fell && (moved & address_pins) != 0) {
    checker_.report_stray(moved & address_pins, now_);
    last_ = {last_.timing};
    return;
  }
  const auto check_hold = [&](const ac_limit& limit, std::uint32_t group) {
    if ((moved & group) == 0) return;
    last_.held_pins &= ~group;
    checker_.require(limit, fall_at(last_.fell), event_of({now_, moved & group}), here);
  };
  check_hold(last_.timing->address_hold, address_pins);
  check_hold(spec_.parallel.write_hold, data_pins_);
}

}  // namespace lcdvp::detail
