#include "platform/hosts/capture/i2c_finder.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {
namespace {

struct change {
  picoseconds time;
  std::uint32_t high;
};

/// An I2C frame has nine clocks for each byte, and one more for the stop or start that ends it. The
/// clock is steady within the first byte, as a data line of a parallel bus is not.
class frame_counter {
 public:
  frame_counter(const std::vector<change>& changes, std::uint32_t scl, std::uint32_t sda) {
    for (std::size_t at = 1; at < changes.size(); ++at) {
      const std::uint32_t high = changes[at].high, moved = high ^ changes[at - 1].high;
      if ((high & scl) == 0) continue;
      if ((moved & scl) != 0) {
        clock_rose(changes[at].time, (high & sda) != 0);
      } else if ((moved & sda) != 0) {
        end_frame();
        in_frame_ = (high & sda) == 0;
      }
    }
  }

  /// Another serial bus makes such a frame only now and then, by chance.
  int score() const {
    const int at_the_ends = first_clocks_ + (in_frame_ ? 0 : clocks_);
    return clocks_in_frames_ > 4 * other_clocks_ + at_the_ends ? clocks_in_frames_ : 0;
  }

  std::vector<unsigned> addresses() const {
    constexpr std::size_t most_listed = 8;
    const auto& clocks = acknowledged_.empty() ? tried_ : acknowledged_;
    std::vector<unsigned> found;
    found.reserve(clocks.size());
    for (const auto& each : clocks) found.push_back(each.first);
    std::stable_sort(found.begin(), found.end(),
                     [&](unsigned a, unsigned b) { return clocks.at(a) > clocks.at(b); });
    found.resize(std::min(found.size(), most_listed));
    return found;
  }

 private:
  void clock_rose(picoseconds now, bool bit) {
    const picoseconds period = now - std::exchange(last_rise_, now);
    if (++clocks_ > 9) return;
    first_bits_ = first_bits_ << 1 | (bit ? 1 : 0);
    if (clocks_ == 2) periods_ = {period, period};
    if (clocks_ < 9) periods_ = {std::min(periods_.min, period), std::max(periods_.max, period)};
  }

  void end_frame() {
    if (in_frame_ && clocks_ > 9 && clocks_ % 9 == 1 && periods_.max < 3 * periods_.min) {
      clocks_in_frames_ += clocks_;
      ((first_bits_ & 1) == 0 ? acknowledged_ : tried_)[first_bits_ >> 2] += clocks_;
    } else {
      (has_begun_ ? other_clocks_ : first_clocks_) += clocks_;
    }
    has_begun_ = true;
    clocks_ = 0;
    first_bits_ = 0;
  }

  bool has_begun_ = false;  ///< A capture may start in the middle of a frame.
  bool in_frame_ = false;
  int clocks_ = 0;
  unsigned first_bits_ = 0;  ///< The address, the direction and the acknowledge.
  int clocks_in_frames_ = 0, first_clocks_ = 0, other_clocks_ = 0;
  picoseconds last_rise_{};
  range<picoseconds> periods_{};
  std::map<unsigned, int> acknowledged_, tried_;
};

/// Channel n of the list is bit n of each change. A wire that floats has a pull-up.
std::vector<change> first_changes(capture& file, const std::vector<std::size_t>& channels) {
  constexpr std::size_t most_changes = 20'000;
  std::vector<change> changes;
  try {
    for (std::size_t at = 0; at < channels.size(); ++at) file.assign(channels[at], 1U << at);
    for (capture_sample sample; changes.size() < most_changes && file.next(sample);)
      changes.push_back(
          {sample.time, sample.levels.high | ~sample.levels.driven | sample.levels.unknown});
  } catch (const input_error&) {
    // The fault is reported if a replay gets that far with these channels.
    return changes;
  }
  return changes;
}

}  // namespace

std::optional<i2c_traffic> find_i2c(capture& file, const std::vector<std::size_t>& channels) {
  const std::vector<change> changes = first_changes(file, channels);
  std::optional<i2c_traffic> best;
  int best_score = 0;
  for (std::size_t scl = 0; scl < channels.size(); ++scl) {
    for (std::size_t sda = 0; sda < channels.size(); ++sda) {
      if (scl == sda) continue;
      const frame_counter frames{changes, 1U << scl, 1U << sda};
      if (frames.score() <= best_score) continue;
      best_score = frames.score();
      best = {channels[scl], channels[sda], frames.addresses()};
    }
  }
  return best;
}

}  // namespace lcdvp::platform
