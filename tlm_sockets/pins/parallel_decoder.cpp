#include "tlm_sockets/pins/parallel_decoder.hpp"

#include <utility>

#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::detail {
namespace {

using kind = pin_event::kind;

// Far from both the pins' last change and any real edge, so it breaks no limit.
constexpr picoseconds unknown_start = long_ago / 2;

constexpr bool is_active_high(std::uint32_t strobe) { return (strobe & (pin::e | pin::e2)) != 0; }

constexpr pin_event start_of(std::uint32_t strobe, picoseconds time) {
  return {time, strobe, is_active_high(strobe) ? kind::rose : kind::fell};
}
constexpr pin_event end_of(std::uint32_t strobe, picoseconds time) {
  return {time, strobe, is_active_high(strobe) ? kind::fell : kind::rose};
}
constexpr pin_event event_of(pin_change change) {
  return {change.time, change.pins, kind::changed};
}

class muted_scope {
 public:
  explicit muted_scope(reporter log) : log_{log} { log_.mute(true); }
  ~muted_scope() { log_.mute(false); }
  muted_scope(const muted_scope&) = delete;
  muted_scope& operator=(const muted_scope&) = delete;

 private:
  reporter log_;
};

}  // namespace

parallel_decoder::parallel_decoder(const bus_spec& spec, bus_target& target, violation_log& log,
                                   std::uint32_t enable)
    : checked_decoder{spec, target, log, is_80_system(spec.kind) ? pin::wr | pin::rd : enable},
      enable_{enable},
      data_pins_{pin::data_of(spec.kind)},
      address_pins_{is_80_system(spec.kind) ? pin::rs : pin::rs | pin::rw},
      last_{&spec.parallel.write} {}

inline std::uint32_t parallel_decoder::active_strobe() const {
  if ((strobes_ & pin::cs) != 0) return 0;
  if (address_pins_ != pin::rs) return strobes_ & enable_;
  const std::uint32_t low = ~strobes_ & (pin::wr | pin::rd);
  if (low != (pin::wr | pin::rd)) return low;
  return pulse_.strobe != 0 ? pulse_.strobe : pin::rd;
}

inline bool parallel_decoder::reads(const pin_sample& pins) const {
  return pulse_.strobe == enable_ ? (pins.level & pin::rw) != 0 : pulse_.strobe == pin::rd;
}

inline std::uint32_t parallel_decoder::address_moves_in_pulse() const {
  return (present_.moved_from(past_) & address_pins_) |
         (address_change_.time >= pulse_.start.time ? address_change_.pins : 0);
}

bool parallel_decoder::is_being_read() const {
  return pulse_.was_read && reads(present_) && !(first_pulse_ && address_moves_in_pulse() != 0);
}

std::uint32_t parallel_decoder::endless_strobe() const {
  // Ports that are still being set up, and the slowest masters, hold a strobe for less than this.
  constexpr picoseconds too_long = 2ms;
  const picoseconds began = std::max(pulse_.start.time, start_);
  const bool has_words = data_change_.time > began + too_long;
  return first_pulse_ && !reads(present_) && has_words ? pulse_.strobe : 0;
}

picoseconds parallel_decoder::busy_poll_since() const {
  const std::uint32_t flag = (data_pins_ + 1) / 2;
  const bool is_poll = pulse_.strobe != 0 && is_being_read() && (present_.level & pin::rs) == 0;
  return is_poll && (output_.levels(never - 1ns).high & flag) != 0 ? pulse_.start.time : never;
}

void parallel_decoder::list_state(state_list& list) {
  checked_decoder::list_state(list);
  list.add_bits("strobes", strobes_);
  list.add_part("address_change", [&] { address_change_.list_state(list); });
  list.add_part("data_change", [&] { data_change_.list_state(list); });
  list.add_time("select_fell", select_fell_, {long_ago});
  list.add_time("enable_rose", enable_rose_, {long_ago});
  list.add_part("pulse", [&] {
    list.add_bits("strobe", pulse_.strobe);
    list.add("was_read", pulse_.was_read);
    list.add("start", pulse_.start, {unknown_start});
    list.add("address_move", pulse_.address_move);
    list.add("clash", pulse_.clash);
    list.add_bits("clashing_lines", pulse_.clashing_lines);
  });
  list.add_part("last_pulse", [&] {
    bool read_limits = last_.timing == &spec_.parallel.read;
    list.add("read_limits", read_limits);
    last_.timing = read_limits ? &spec_.parallel.read : &spec_.parallel.write;
    list.add_bits("strobe", last_.strobe);
    list.add_time("began", last_.began, {long_ago, unknown_start});
    list.add_time("ended", last_.ended, {long_ago});
    list.add_bits("held_pins", last_.held_pins);
    list.add("was_first", last_.was_first);
  });
  list.add("first_pulse", first_pulse_);
  list.add_part("spare lines", [&] { list.add("used", spare_lines_used_); });
}

void parallel_decoder::edge(picoseconds now, pin_levels master) {
  if (now > now_) {
    if (now_ == long_ago) start_ = now;
    end_instant();
    now_ = now;
  }
  controls_.edge(now, master);
  const std::uint32_t newly_driven = master.driven & ~present_.driven;
  // A pull-up gives no level to an X. But a 4-bit master may leave its spare lines at X.
  spare_lines_used_ = spare_lines_used_ || (high_pins(master) & spec_.may_float) != 0;
  present_ = {master, spec_.may_float & ~(spare_lines_used_ ? master.unknown : 0)};
  strobes_ = present_.levels_or(strobes_);
  const std::uint32_t strobe = active_strobe();

  if (now_ == start_) {
    // The first levels are not changes: their age is unknown.
    past_ = present_;
    pulse_.strobe = strobe;
    pulse_.start.time = unknown_start;
    return;
  }
  if (pulse_.strobe != strobe && pulse_.strobe != 0) close_pulse();
  if (pulse_.strobe != strobe) open_pulse(strobe);
  if (strobe != 0) watch_pulse();
  check_after_pulse(newly_driven);
}

void parallel_decoder::end_instant() {
  const std::uint32_t moved = present_.moved_from(past_);
  if ((moved & address_pins_) != 0) address_change_ = {now_, moved & address_pins_};
  if ((moved & data_pins_) != 0) data_change_ = {now_, moved & data_pins_};
  if (spec_.select_is_address) note_select_edges(moved);
  if (pulse_.was_read && reads(present_))
    pulse_.clashing_lines |= present_.driven & answering_pins();
  if ((pulse_.strobe & ~enable_) != 0 && (strobes_ & (pin::wr | pin::rd)) == 0 &&
      (moved & (pin::wr | pin::rd | pin::cs)) != 0) {
    checker_.report_both_strobes(now_);
  }
  past_ = present_;
}

void parallel_decoder::note_select_edges(std::uint32_t moved) {
  const std::uint32_t settled = moved & ~present_.undefined;
  if ((settled & ~strobes_ & pin::cs) != 0) select_fell_ = now_;
  if ((settled & strobes_ & enable_) != 0) enable_rose_ = now_;
}

void parallel_decoder::open_pulse(std::uint32_t strobe) {
  const parallel_timing& limits = spec_.parallel;
  const bool hurried =
      pin_checker::too_soon(last_.timing->cycle, last_.began, now_) ||
      pin_checker::too_soon(last_.timing->idle, last_.ended, now_) ||
      pin_checker::too_soon(limits.write.address_setup, address_change_.time, now_) ||
      pin_checker::too_soon(limits.read.address_setup, address_change_.time, now_) ||
      (spec_.select_is_address &&
       ((present_.moved_from(past_) & pin::cs) != 0 ||
        pin_checker::too_soon(limits.write.address_setup, select_fell_, now_)));
  pulse_ = {};
  pulse_.strobe = strobe;
  pulse_.start = hurried ? log_.mark(now_) : access_site{now_};
}

// A simulated register that first gets its value with the strobe is no port that is starting up.
// In hardware it has been 0 since power-on.
void parallel_decoder::forget_first_unknowns() {
  const std::uint32_t settled =
      past_.undefined & past_.driven & address_pins_ & ~present_.undefined & ~present_.level;
  past_.undefined &= ~settled;
  past_.level &= ~settled;
}

void parallel_decoder::watch_pulse() {
  if (first_pulse_ && now_ == pulse_.start.time) forget_first_unknowns();
  // R/W counts if it is high on either side of the edge, whichever call brings it. With an
  // undefined address the strobe may yet prove stray, so the read waits for its end.
  // What moved with the strobe came first if it was in one sample, or the chip allows that.
  const bool needs_no_setup = spec_.parallel.read.address_setup.time == 0s;
  const pin_sample& address = checker_.sampled() || needs_no_setup ? present_ : past_;
  if (now_ == pulse_.start.time && !pulse_.was_read && (reads(address) || reads(present_)) &&
      (address.undefined & address_pins_) == 0) {
    pulse_.was_read = true;
    ++cycles_;
    output_.start(answering_pins(), target_.read_cycle(now_, (address.level & pin::rs) != 0), now_,
                  now_ + spec_.parallel.read_delay.time);
  }
  if ((present_.moved_from(past_) & address_pins_) != 0) pulse_.address_move = log_.mark(now_);
  if (!pulse_.was_read) return;
  if (!reads(present_)) output_.release(now_ + spec_.parallel.read_hold.time);
  if ((present_.driven & data_pins_) != 0 && pulse_.clashing_lines == 0) {
    pulse_.clash = log_.mark(now_);
  }
}

void parallel_decoder::close_pulse() {
  const bool reading = reads(past_);
  const std::uint32_t strobe = std::exchange(pulse_.strobe, 0);
  if (now_ == pulse_.start.time) {  // The pulse was a glitch between delta cycles.
    output_.release(now_);
    return;
  }
  output_.release(now_ + spec_.parallel.read_hold.time);

  const bool first = std::exchange(first_pulse_, false);
  const std::uint32_t moved = address_moves_in_pulse();
  // A port expander that powers up with all its pins high begins in a read.
  const bool unasked_read = reading && pulse_.start.time == unknown_start;
  if (first && (moved != 0 || unasked_read)) {
    if (moved != 0) checker_.report_stray(moved, now_);
    const muted_scope muted{log_};
    execute(reading);
    return;
  }

  const strobe_timing& timing =
      reading && !spec_.latch_read ? spec_.parallel.read : spec_.parallel.write;
  check_pulse(timing, strobe, reading);
  last_ = {&timing, strobe, pulse_.start.time, now_, address_pins_ | (reading ? 0 : data_pins_),
           first};
  execute(reading);
}

void parallel_decoder::execute(bool reading) {
  if (reading && pulse_.was_read) return;
  ++cycles_;
  const bool rs = (past_.level & pin::rs) != 0;
  if (reading) {
    target_.read_cycle(now_, rs);  // The chip executes the read, too late to drive the bus.
  } else {
    target_.write_cycle(now_, rs, static_cast<std::uint16_t>(past_.level & data_pins_));
  }
}

void parallel_decoder::check_pulse(const strobe_timing& timing, std::uint32_t strobe,
                                   bool reading) {
  const pin_event start = start_of(strobe, pulse_.start.time);
  const pin_event end = end_of(strobe, now_);
  const pin_event address = event_of(address_change_);
  const auto at_start = [this] { return pulse_.start; };
  const auto at_move = [this] { return pulse_.address_move; };
  const auto at_end = [this] { return log_.mark(now_); };

  checker_.require(last_.timing->cycle, start_of(last_.strobe, last_.began), start, at_start);
  checker_.require(last_.timing->idle, end_of(last_.strobe, last_.ended), start, at_start);
  // An address that moves inside the pulse counts against the nearer edge.
  if (address.time < start.time) {
    checker_.require(timing.address_setup, address, start, at_start);
  } else if (time_between(start.time, address.time) <= time_between(address.time, end.time)) {
    checker_.require(timing.address_setup, address, start, at_move);
  } else {
    checker_.require(timing.address_hold, end, address, at_move);
  }
  if (select_fell_ != long_ago && enable_rose_ != long_ago) {
    checker_.require(timing.address_setup, {select_fell_, pin::cs, kind::fell},
                     start_of(strobe, enable_rose_), at_start);
  }
  checker_.require(timing.active, start, end, at_end);
  if (!reading) checker_.require(spec_.parallel.write_setup, event_of(data_change_), end, at_end);

  if (pulse_.clashing_lines != 0) checker_.report_contention(pulse_.clashing_lines, pulse_.clash);
  const std::uint32_t undefined = past_.undefined & (address_pins_ | (reading ? 0 : data_pins_));
  if (undefined != 0) checker_.report_undefined(undefined, past_.driven, now_);
}

void parallel_decoder::check_after_pulse(std::uint32_t newly_driven) {
  const auto here = [this] { return log_.mark(now_); };
  if ((newly_driven & answering_pins()) != 0 && pulse_.strobe == 0 && output_.active(now_) &&
      now_ > last_.ended && last_.ended != long_ago) {
    checker_.report_contention(newly_driven & data_pins_, here());
  }

  const std::uint32_t moved = present_.moved_from(past_) & last_.held_pins;
  if (moved == 0) return;
  if (last_.was_first && now_ == last_.ended && (moved & address_pins_) != 0) {
    checker_.report_stray(moved & address_pins_, now_);
    last_ = {last_.timing};
    return;
  }
  const auto check_hold = [&](const ac_limit& limit, std::uint32_t group) {
    if ((moved & group) == 0) return;
    last_.held_pins &= ~group;
    checker_.require(limit, end_of(last_.strobe, last_.ended), event_of({now_, moved & group}),
                     here);
  };
  check_hold(last_.timing->address_hold, address_pins_);
  check_hold(spec_.parallel.write_hold, data_pins_);
}

}  // namespace lcdvp::detail
