#include "platform/hosts/capture/voltage_judge.hpp"

#include <algorithm>
#include <utility>

#include "tlm_sockets/wording.hpp"

namespace lcdvp::platform {
namespace {

// A sample that is printed as the limit itself meets it.
constexpr volts printing_error{1e-9};
// Ringing and crosstalk are over sooner than this.
constexpr picoseconds shortest_pulse = 100ns;

}  // namespace

char voltage_judge::level_at(picoseconds now, volts sample) {
  check_highest(now, sample);
  const char reached = sample >= input_levels_.max - printing_error   ? '1'
                       : sample <= input_levels_.min + printing_error ? '0'
                                                                      : '\0';
  const bool was_low = level_ != '1';
  if (reached != 0) {
    if (reached == (was_low ? '0' : '1')) end_excursion();
    present_.reset();
    was_high_ = was_high_ || reached == '1';
    return level_ = reached;
  }
  if ((sample > (input_levels_.min + input_levels_.max) * 0.5) != was_low) return level_;
  if (!present_) present_ = excursion{now, now, sample};
  present_->until = now;
  present_->furthest =
      was_low ? std::max(present_->furthest, sample) : std::min(present_->furthest, sample);
  return level_;
}

// One sample may have caught an overshoot, however far apart the samples are.
void voltage_judge::check_highest(picoseconds now, volts sample) {
  if (sample <= highest_input_ + printing_error) {
    has_sound_high_ = has_sound_high_ || sample >= input_levels_.max - printing_error;
    above_since_.reset();
    return;
  }
  if (!first_above_) first_above_ = wrong_high{channel_, now, sample};
  above_since_ = above_since_.value_or(now);
  if (now - *above_since_ < shortest_pulse || std::exchange(has_overvoltage_, true)) return;
  file_.overvoltages.push_back({channel_, *above_since_, sample});
}

void voltage_judge::end_excursion() {
  auto& first = level_ == '1' ? short_low_ : short_high_;
  if (!first && present_ && present_->until - present_->since >= shortest_pulse) first = present_;
}

void voltage_judge::finish() {
  if (first_above_ && !has_sound_high_ && !has_overvoltage_)
    file_.overvoltages.push_back(*first_above_);
  // A wire that has had both levels may only be on its way when the capture ends.
  if (!was_high_) end_excursion();
  if (short_high_ && !was_high_) {
    file_.weak_highs.push_back({channel_, short_high_->since, short_high_->furthest});
  } else if (short_high_) {
    file_.warnings.push_back(detail::concat("at ", short_high_->since, ", ", channel_,
                                            " rose only to ", short_high_->furthest, " of VIH's ",
                                            input_levels_.max, ", so it is taken to stay low"));
  }
  if (short_low_) {
    file_.warnings.push_back(detail::concat("at ", short_low_->since, ", ", channel_,
                                            " fell only to ", short_low_->furthest, " of VIL's ",
                                            input_levels_.min, ", so it is taken to stay high"));
  }
}

}  // namespace lcdvp::platform
