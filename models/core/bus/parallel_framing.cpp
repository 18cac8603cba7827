#include "models/core/bus/parallel_framing.hpp"

#include <utility>

#include "models/core/bus/polling.hpp"
#include "models/core/bus/refusal.hpp"

namespace lcdvp::detail {
namespace {

constexpr int zeros_to_synchronise = 4;
// A master pauses for this long only between words.
constexpr picoseconds a_pause = 10ms;

unsigned kind_of(bool write, bool rs) { return (write ? 2 : 0) | (rs ? 1 : 0); }

std::string transfer_name(bool write, bool rs) {
  return concat(write ? "a write" : "a read", " with RS = ", rs ? 1 : 0);
}

}  // namespace

void parallel_framing::wire(const bus_spec& bus, unused_pins unused) {
  lines_ = data_lines(bus.kind);
  word_bits_ = bus.word_bits;
  line_shift_ = lines_ == 0 ? 8 : 16 - lines_;
  // The data pins have pull-ups.
  unwired_levels_ = unused == unused_pins::open ? (1U << line_shift_) - 1 : 0;
}

inline bool parallel_framing::pair(bool write, bool rs, unsigned half) {
  const first_half first = std::exchange(first_, {});
  if (first.write == write && first.rs == rs) return first.admitted;
  return pair_unlike(first, write, rs, half);
}

bool parallel_framing::pair_unlike(const first_half& first, bool write, bool rs, unsigned half) {
  // The sequences that bring a bus back into step meet a stray first half by design.
  constexpr unsigned eight_bit_function_set = 3;
  const unsigned synchronising = core_.type().transfer_synchronisation ? 0 : eight_bit_function_set;
  last_kind_ = kind_of(write, rs);
  if (!write || rs || half != synchronising) {
    core_.note(usage_event::halves_unlike);
    core_.report(rules::transfer_mismatch, "", [&] {
      return finding{concat(transfer_name(write, rs), " completed a word that ",
                            transfer_name(first.write, first.rs), " had begun"),
                     "a word is two transfers of one kind, and the chip cannot tell which is first",
                     "bus interface"};
    });
  }
  return first.admitted && dispatcher_.admit(write, rs);
}

inline void parallel_framing::begin_word(bool write, bool rs, unsigned half) {
  const unsigned kind = kind_of(write, rs);
  if (std::exchange(last_kind_, kind) == kind && core_.now() < core_.timer().busy_since() + a_pause)
    return;
  const bool may_restart = write && !rs && half >> 1 == 1;
  core_.note(may_restart ? usage_event::restart_begins : usage_event::words_begin);
}

bool parallel_framing::ignores(bool rs, unsigned half) {
  if (!core_.type().ignores_busy_strobes || !refusal_of(core_, true, rs)) return false;
  if (!ignored_ && core_.expects_early(rs, half)) {
    dispatcher_.core.meet_early_half();
    return !core_.free();
  }
  if (ignored_ && ignored_->rs == rs) {
    const unsigned upper = std::exchange(ignored_, std::nullopt).value().half;
    dispatcher_.write(rs, upper << word_bits_ / 2 | half, /*admitted=*/false);
    return true;
  }
  if (ignored_) tell_of_lone_half();
  ignored_ = {core_.now(), rs, half};
  return !dispatcher_.admit(true, rs);
}

void parallel_framing::tell_of_lone_half() {
  const ignored_half lone = std::exchange(ignored_, std::nullopt).value();
  lone_at_ = std::min(lone_at_, lone.time);
  dispatcher_.lose_half(lone.time, lone.rs, lone.half);
}

void parallel_framing::write_half(bool rs, unsigned half, unsigned lines) {
  seen_high_ |= lines;
  seen_low_ |= ~lines;
  if (seldom(!core_.free()) && ignores(rs, half)) return;
  if (seldom(ignored_.has_value())) tell_of_lone_half();
  const int half_bits = word_bits_ / 2;
  zeros_ = half == 0 && !rs ? zeros_ + 1 : 0;
  if (first_.begun) {
    const unsigned upper = latched_ >> half_bits << half_bits;
    dispatcher_.write(rs, upper | half, pair(true, rs, half));
  } else if (rs && core_.bus().takes_half_data) {
    dispatcher_.write(rs, half << half_bits, dispatcher_.admit(true, rs));
  } else {
    first_ = {true, true, rs, dispatcher_.admit(true, rs)};
    begin_word(true, rs, half);
    latched_ = half << half_bits;
  }
  if (zeros_ < zeros_to_synchronise) return;
  if (core_.type().transfer_synchronisation) restart();
  zeros_ = 0;
}

std::uint16_t parallel_framing::read(bool rs) {
  zeros_ = 0;
  if (seldom(ignored_.has_value())) tell_of_lone_half();
  if (first_.begun) {
    if (first_.write || first_.rs != rs) latched_ = core_.peek(rs).word;
    dispatcher_.read(rs, latched_, pair(false, rs, 0));
    return on_lines(latched_, true);
  }
  const bool admitted = dispatcher_.admit(false, rs);
  if (!rs) judge_poll(core_);
  latched_ = core_.peek(rs).word;
  if (halves()) {
    first_ = {true, false, rs, admitted};
    begin_word(false, rs, 0);
  } else {
    dispatcher_.read(rs, latched_, admitted);
  }
  return on_lines(latched_, false);
}

std::uint16_t parallel_framing::peek(bool rs) const {
  const bool continues = first_.begun && !first_.write && first_.rs == rs;
  return on_lines(continues ? latched_ : core_.peek(rs).word, first_.begun);
}

std::uint16_t parallel_framing::on_lines(unsigned word, bool lower_half) const {
  const int width = core_.bus().transfer_bits;
  const unsigned part = (halves() && !lower_half ? word >> width : word) & ((1U << width) - 1);
  const int spare = lines_ - width;
  // Lines that the chip leaves alone are pulled up.
  return spare < 0 ? part >> -spare : part << spare | ((1U << spare) - 1);
}

void parallel_framing::list_state(state_list& list) {
  list.add("begun", first_.begun);
  list.add("write", first_.write);
  list.add("RS", first_.rs);
  list.add("admitted", first_.admitted);
  list.add("latch", latched_, 0, (1 << word_bits_) - 1);
  list.add("zeros", zeros_, 0, zeros_to_synchronise - 1);
  list.add_optional("ignored", ignored_, [&](ignored_half& lost) {
    list.add_time("time", lost.time);
    list.add("RS", lost.rs);
    list.add("half", lost.half, 0, (1 << word_bits_ / 2) - 1);
  });
}

void parallel_framing::list_history(state_list& list) {
  list.add("last kind", last_kind_, 0, 3);
  list.add_bits("seen high", seen_high_);
  list.add_bits("seen low", seen_low_);
}

}  // namespace lcdvp::detail
