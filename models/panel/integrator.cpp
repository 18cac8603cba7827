#include "models/panel/integrator.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "models/panel/exposure.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

constexpr int word_bits = 64;
constexpr int nibble_bits = 4;

// A nibble's bits as numbers, so that four pins become voltages in one vector operation.
constexpr auto nibbles = [] {
  std::array<std::array<float, nibble_bits>, 1 << nibble_bits> table{};
  for (std::size_t value = 0; value < table.size(); ++value) {
    for (int bit = 0; bit < nibble_bits; ++bit) table[value][bit] = (value >> bit) & 1;
  }
  return table;
}();

int count_pins(const std::vector<drive_levels>& drivers) {
  int pins = 0;
  for (const drive_levels& driver : drivers) pins += driver.pins;
  return pins;
}

/// The bits of the word from pin `first` that stand for pins the driver has.
std::uint64_t present(const drive_levels& driver, int first) {
  const int pins = driver.pins - first;
  return pins >= word_bits ? ~std::uint64_t{0} : (std::uint64_t{1} << pins) - 1;
}

pin_set join_active(const std::vector<drive_levels>& drivers) {
  pin_set joined;
  int offset = 0;
  for (const drive_levels& driver : drivers) {
    const int shift = offset % word_bits;
    for (int first = 0; first < driver.pins; first += word_bits) {
      const std::uint64_t bits = driver.active.words[first / word_bits] & present(driver, first);
      const int word = (offset + first) / word_bits;
      joined.words[word] |= bits << shift;
      const std::uint64_t carried = shift == 0 ? 0 : bits >> (word_bits - shift);
      if (carried != 0) joined.words[word + 1] |= carried;
    }
    offset += driver.pins;
  }
  return joined;
}

float rail_level(const wire_levels& levels, int rail) {
  if (rail >= rail_count) {
    throw std::invalid_argument{
        say("a panel is driven from rail ", rail, ", but the rails are 0 to ", rail_count - 1)};
  }
  return static_cast<float>(levels.rails[rail].value);
}

}  // namespace

void line_integrator::frame_sums::clear() {
  std::fill(columns.begin(), columns.end(), 0);
  std::fill(corrections.begin(), corrections.end(), 0);
  std::fill(dots.begin(), dots.end(), pin_set{});
  scanned = {};
  length = {};
}

void line_integrator::hold(const wire_levels& levels, picoseconds now) {
  picoseconds left = now - time_;
  if (left.count() <= 0) return;
  time_ = now;

  const int com_pins = count_pins(levels.com);
  const int seg_pins = count_pins(levels.seg);
  if (com_pins != com_pins_ || seg_pins != seg_pins_) resize(com_pins, seg_pins);
  if (com_pins == 0 || seg_pins == 0) return;

  const pin_set selected = join_active(levels.com);
  if (selected != selected_) begin_line(selected);
  expand_segs(levels);

  // Only the last windows of a long rest can still be seen.
  constexpr picoseconds memory = 4 * window;
  if (left > memory) left = memory + left % window;
  while (left.count() > 0) {
    const picoseconds length = std::min(left, window - window_used_);
    integrate(levels, length);
    left -= length;
    window_used_ += length;
    if (window_used_ == window) end_window();
  }
}

exposure line_integrator::measured() const {
  exposure seen = unexposed(com_pins_, seg_pins_);
  if (last_.length.count() == 0) return seen;
  seen.dots = last_.dots;
  seen.scanned = last_.scanned;
  if (last_recurred_) seen.frame_rate = {1 / in_seconds(last_.length)};

  const auto per_second = static_cast<float>(1 / in_seconds(last_.length + before_last_.length));
  for (int com = 0; com < com_pins_; ++com) {
    for (int seg = 0; seg < seg_pins_; ++seg) {
      const int dot = com * seg_pins_ + seg;
      const float sum = last_.columns[seg] + last_.corrections[dot] + before_last_.columns[seg] +
                        before_last_.corrections[dot];
      seen.mean_square[dot] = std::max(0.0F, sum * per_second);
    }
  }
  return seen;
}

void line_integrator::resize(int com_pins, int seg_pins) {
  const exposure blank = unexposed(com_pins, seg_pins);
  com_pins_ = com_pins;
  seg_pins_ = seg_pins;
  current_ = {std::vector<float>(seg_pins), blank.mean_square, blank.dots, {}, {}};
  last_ = current_;
  before_last_ = current_;
  seg_volts_.resize(seg_pins + nibble_bits);  // a driver's last nibble is written whole
  selected_ = {};
  window_used_ = {};
  stopped_ = true;
}

void line_integrator::begin_line(const pin_set& selected) {
  selected_ = selected;
  if (!selected.any()) return;
  if (stopped_) {
    current_.clear();
  } else if (selected.intersects(current_.scanned)) {
    publish(true);
  }
  stopped_ = false;
  window_used_ = {};
}

void line_integrator::end_window() {
  if (stopped_) {
    publish(false);
  } else {
    current_.clear();  // the scan broke off, so this is not a whole frame
  }
  stopped_ = true;
  window_used_ = {};
}

void line_integrator::publish(bool recurred) {
  std::swap(before_last_, last_);
  std::swap(last_, current_);
  current_.clear();
  if (recurred != last_recurred_) before_last_.clear();
  last_recurred_ = recurred;
}

void line_integrator::expand_segs(const wire_levels& levels) {
  segs_on_ = join_active(levels.seg);
  float* out = seg_volts_.data();
  for (const drive_levels& driver : levels.seg) {
    const float idle = rail_level(levels, driver.idle_rail);
    const float swing = rail_level(levels, driver.active_rail) - idle;
    for (int pin = 0; pin < driver.pins; pin += nibble_bits) {
      const auto on = nibbles[(driver.active.words[pin / word_bits] >> (pin % word_bits)) & 0xF];
      for (int bit = 0; bit < nibble_bits; ++bit) out[pin + bit] = idle + swing * on[bit];
    }
    out += driver.pins;
  }
}

void line_integrator::integrate(const wire_levels& levels, picoseconds length) {
  const auto seconds = static_cast<float>(in_seconds(length));
  const int segs = seg_pins_;
  const float* const seg_volts = seg_volts_.data();
  current_.length += length;
  current_.scanned |= selected_;

  const float common = rail_level(levels, levels.com.front().idle_rail);
  float* const columns = current_.columns.data();
  for (int seg = 0; seg < segs; ++seg) {
    columns[seg] += seconds * (common - seg_volts[seg]) * (common - seg_volts[seg]);
  }

  int offset = 0;
  for (const drive_levels& driver : levels.com) {
    const bool idles_apart = rail_level(levels, driver.idle_rail) != common;
    for (int first = 0; first < driver.pins; first += word_bits) {
      std::uint64_t differing = present(driver, first);
      if (!idles_apart) differing &= driver.active.words[first / word_bits];
      for (; differing != 0; differing &= differing - 1) {
        const int pin = first + __builtin_ctzll(differing);
        if (driver.active[pin]) current_.dots[offset + pin] = segs_on_;
        // (level - seg)² - (common - seg)², factorised.
        const float level = rail_level(levels, driver.rail(pin));
        const float weight = seconds * (level - common);
        float* const row = &current_.corrections[(offset + pin) * segs];
        for (int seg = 0; seg < segs; ++seg) {
          row[seg] += weight * (level + common - 2 * seg_volts[seg]);
        }
      }
    }
    offset += driver.pins;
  }
}

}  // namespace lcdvp::detail
