// The datasheets' timing diagrams set a flag with the tick that leaves the matching count.
#include "platform/machines/avr/plugin/counter.hpp"

#include <algorithm>
#include <utility>

namespace lcdvp::platform::simavr {
namespace {

using kind = waveform::kind;
using top_source = waveform::top_source;

// A counter that starts anywhere has met, after this many events, every one that it ever will.
constexpr int events_to_settle = 40;

}  // namespace

waveform narrow_waveform(unsigned mode) {
  constexpr waveform reserved{kind::normal, top_source::fixed, 0xFF, /*reserved=*/true};
  constexpr waveform modes[] = {{kind::normal, top_source::fixed, 0xFF},
                                {kind::phase_correct, top_source::fixed, 0xFF},
                                {kind::clear_on_match, top_source::compare_a},
                                {kind::fast_pwm, top_source::fixed, 0xFF},
                                reserved,
                                {kind::phase_correct, top_source::compare_a},
                                reserved,
                                {kind::fast_pwm, top_source::compare_a}};
  return modes[mode];
}

waveform wide_waveform(unsigned mode) {
  constexpr waveform modes[] = {{kind::normal, top_source::fixed, 0xFFFF},
                                {kind::phase_correct, top_source::fixed, 0xFF},
                                {kind::phase_correct, top_source::fixed, 0x1FF},
                                {kind::phase_correct, top_source::fixed, 0x3FF},
                                {kind::clear_on_match, top_source::compare_a},
                                {kind::fast_pwm, top_source::fixed, 0xFF},
                                {kind::fast_pwm, top_source::fixed, 0x1FF},
                                {kind::fast_pwm, top_source::fixed, 0x3FF},
                                {kind::phase_and_frequency_correct, top_source::capture},
                                {kind::phase_and_frequency_correct, top_source::compare_a},
                                {kind::phase_correct, top_source::capture},
                                {kind::phase_correct, top_source::compare_a},
                                {kind::clear_on_match, top_source::capture},
                                {kind::normal, top_source::fixed, 0xFFFF, /*reserved=*/true},
                                {kind::fast_pwm, top_source::capture},
                                {kind::fast_pwm, top_source::compare_a}};
  return modes[mode];
}

waveform high_speed_waveform(bool pwm, bool dual_slope) {
  const kind shape = !pwm         ? kind::normal
                     : dual_slope ? kind::phase_and_frequency_correct
                                  : kind::fast_pwm;
  return {shape, top_source::capture, /*fixed_top=*/0, /*reserved=*/false,
          /*buffers_capture=*/true};
}

void counter::channel::match(bool counting_up) {
  if (!is_connected()) return;
  high = output_mode == 1 ? !high : (output_mode == 3) == counting_up;
}

std::uint16_t counter::top() const {
  if (mode.top_from == top_source::fixed) return mode.fixed_top;
  return mode.top_from == top_source::capture ? capture : compares[0].value;
}

void counter::load_buffers() {
  for (channel& each : compares) each.value = each.buffer;
  if (mode.buffers_capture) capture = capture_buffer;
}

void counter::load_unbuffered_values() {
  if (!mode.is_pwm()) load_buffers();
  if (!mode.is_dual_slope()) counting_down = false;
}

unsigned counter::outputs() const {
  return unsigned{compares[0].high} | unsigned{compares[1].high} << 1 |
         unsigned{compares[2].high} << 2;
}

// Returns how many ticks from now do nothing but count.
std::uint64_t counter::plain_ticks() const {
  if (match_blocked) return 0;
  int least = counting_down ? std::max(count - 1, 0) : max - count;
  const auto consider = [&](int value) {
    const int distance = counting_down ? count - value : value - count;
    if (distance >= 0) least = std::min(least, distance);
  };
  consider(top());
  for (int index = 0; index < channels_used; ++index) consider(compares[index].value);
  return least;
}

unsigned counter::tick() {
  const unsigned outputs_before = outputs();
  const bool compares_count = !std::exchange(match_blocked, false);
  const bool is_top = count == top() && (compares_count || mode.top_from == top_source::fixed);
  // At BOTTOM and TOP a dual slope's output takes the level of the slope that follows.
  const bool rising = !mode.is_dual_slope() || count == 0 || (!counting_down && !is_top);
  if (mode.shape == kind::phase_and_frequency_correct && count == 0) load_buffers();

  unsigned events = 0;
  for (int index = 0; compares_count && index < channels_used; ++index) {
    channel& each = compares[index];
    if (count != each.value) continue;
    events |= 1U << index;
    each.match(rising || !each.pwm);
  }
  events |= mode.is_dual_slope() ? step_dual_slope(is_top) : step_single_slope(is_top);
  return events | (outputs() != outputs_before ? output_moved : 0U);
}

unsigned counter::step_single_slope(bool is_top) {
  const bool is_max = count == max;
  count = is_top || is_max ? 0 : count + 1;
  if (mode.shape == kind::fast_pwm && is_top) {
    load_buffers();
    for (channel& each : compares) {
      if (each.pwm && each.output_mode >= 2) each.high = each.output_mode == 2;
    }
  }
  const bool overflows = mode.shape == kind::clear_on_match ? is_max : is_top;
  return (is_top ? at_top : 0U) | (overflows ? overflow : 0U);
}

unsigned counter::step_dual_slope(bool is_top) {
  if (count == 0) counting_down = false;
  const bool turns = is_top && !counting_down;
  if (turns) {
    if (mode.shape == kind::phase_correct) load_buffers();
    // With no match on the way down, the output takes the level that the slope starts with.
    for (channel& each : compares) {
      if (each.pwm && each.output_mode >= 2) each.match(/*counting_up=*/each.value < count);
    }
    counting_down = true;
  }
  if (!counting_down) {
    count = (count + 1) & max;
  } else if (count > 0) {
    --count;
  }
  return (turns ? at_top : 0U) | (counting_down && count == 0 ? overflow : 0U);
}

unsigned counter::advance(std::uint64_t ticks) {
  unsigned events = 0;
  for (int handled = 0; ticks > 0; ++handled) {
    if (handled == events_to_settle) {
      // Two periods bring back even an output that toggles.
      const std::uint64_t period = mode.is_dual_slope() ? std::max(2 * top(), 1) : top() + 1;
      ticks %= 2 * period;
    }
    const std::uint64_t plain = std::min(plain_ticks(), ticks);
    skip(plain);
    ticks -= plain;
    if (ticks == 0) break;
    events |= tick();
    --ticks;
  }
  return events;
}

std::uint64_t counter::ticks_until(unsigned wanted) const {
  counter ahead = *this;
  std::uint64_t ticks = 0;
  for (int handled = 0; wanted != 0 && handled < events_to_settle; ++handled) {
    const std::uint64_t plain = ahead.plain_ticks();
    ahead.skip(plain);
    ticks += plain + 1;
    if ((ahead.tick() & wanted) != 0) return ticks;
  }
  return 0;
}

}  // namespace lcdvp::platform::simavr
