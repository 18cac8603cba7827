#include "tlm_sockets/pins/serial_decoder.hpp"

#include <utility>

#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/socket_target.hpp"

namespace lcdvp::detail {

void serial_decoder::edge(picoseconds now, pin_levels master) {
  if (now > now_) {
    if (now_ == long_ago) start_ = now;
    if (now_ != start_ && (present_.moved_from(past_) & pin::sda) != 0) input_changed_ = now_;
    past_ = present_;
    now_ = now;
  }
  controls_.edge(now, master);
  const pin_sample last_call = std::exchange(present_, {master, 0});
  if (takes_i2c(spec_) && now_ != start_) look_for_i2c(last_call);
  const std::uint32_t before = std::exchange(strobes_, present_.levels_or(strobes_));
  const std::uint32_t moved = before ^ strobes_;
  const bool clocked = clock_known_ && now_ != start_ && (moved & pin::scl) != 0;
  clock_known_ = clock_known_ || (present_.undefined & pin::scl) == 0;
  // The first levels are not changes: their age is unknown.
  if (now_ == start_) past_ = present_;

  const bool selected = (strobes_ & pin::cs) == 0;
  if (selected && (moved & pin::cs) != 0) begin_frame(now_ == start_ ? long_ago : now_);
  if (clocked && (selected || (moved & pin::cs) != 0)) {
    (strobes_ & pin::scl) != 0 ? clock_rose() : clock_fell();
  }
  if (input_held_ && (present_.moved_from(past_) & pin::sda) != 0) {
    input_held_ = false;
    checker_.require(spec_.serial.input_hold, rise_at(clock_.rose), input_at(now_));
  }
  if (!selected && (moved & pin::cs) != 0) end_frame();
}

void serial_decoder::list_state(state_list& list) {
  checked_decoder::list_state(list);
  list.add_bits("strobes", strobes_);
  list.add("clock_known", clock_known_);
  list.add_time("selected_at", selected_at_, {long_ago});
  clock_.list_state(list);
  list.add_time("input_changed", input_changed_, {long_ago});
  list.add("input_held", input_held_);
  list.add("frame_bits", frame_bits_, 0, state_list::highest_count);
  list.add_part("framing", [&] {
    list.add("ones", ones_, 0, synchronising_ones - 1);
    sniffer_.list_state(list);
  });
}

void serial_decoder::look_for_i2c(const pin_sample& before) {
  const std::optional<unsigned> address = sniffer_.edge(before, present_);
  if (address && is_own_i2c_address(spec_, *address)) checker_.report_i2c(*address, now_);
}

// The timing figures end tCSU at the first fall. A clock that idles low rises first.
void serial_decoder::check_select_setup(const pin_event& clock_edge) {
  if (clock_.rose != long_ago || clock_.fell != long_ago) return;
  checker_.require(spec_.serial.select_setup, {selected_at_, pin::cs, pin_event::kind::fell},
                   clock_edge);
}

// With CS* tied low, only the ones of a start byte tell where the bytes begin.
void serial_decoder::count_bit(bool level) {
  ++frame_bits_;
  if (spec_.format != serial_format::synchronised) return;
  ones_ = level ? ones_ + 1 : 0;
  if (ones_ == synchronising_ones) {
    frame_bits_ = std::exchange(ones_, 0);
  } else if (!level && frame_bits_ <= synchronising_ones) {
    frame_bits_ = 0;
  }
}

void serial_decoder::begin_frame(picoseconds since) {
  selected_at_ = since;
  clock_ = {};
  frame_bits_ = ones_ = 0;
  input_held_ = false;
  target_.select(now_, true);
}

void serial_decoder::end_frame() {
  checker_.require(spec_.serial.select_hold, rise_at(clock_.rose),
                   {now_, pin::cs, pin_event::kind::rose});
  output_.release(now_ + spec_.serial.output_hold.time);
  target_.select(now_, false);
}

void serial_decoder::clock_rose() {
  const serial_timing& limits = spec_.serial;
  // What moved in the same sample as the clock is taken to have come first.
  const pin_sample& input = checker_.sampled() ? present_ : past_;
  const bool sends = target_.shift(now_, (input.level & pin::sda) != 0).has_value();
  const bool shares_line = sends && spec_.format == serial_format::addressed;
  const pin_event rise = rise_at(now_);

  check_select_setup(rise);
  clock_.rise(checker_, now_, sends, /*within_byte=*/frame_bits_ % 8 != 0);
  if (!shares_line) {
    checker_.require(limits.input_setup, input_at(input_changed_), rise);
    if ((input.undefined & pin::sda) != 0) checker_.report_undefined(pin::sda, input.driven, now_);
  } else if ((past_.driven & present_.driven & pin::sda) != 0) {
    checker_.report_contention(pin::sda, log_.mark(now_));
  }
  input_held_ = !shares_line;
  count_bit((input.level & pin::sda) != 0);
  ++cycles_;
}

void serial_decoder::clock_fell() {
  const serial_timing& limits = spec_.serial;
  check_select_setup(fall_at(now_));
  clock_.fall(checker_, now_);

  const picoseconds held_until = now_ + limits.output_hold.time;
  const std::optional<bool> bit = target_.serial_output(now_);
  if (!bit) return output_.release(held_until);
  output_.start(pin::serial_output_of(spec_.format), *bit ? ~0U : 0, held_until,
                now_ + limits.output_delay.time);
}

}  // namespace lcdvp::detail
