#include "models/core/power/drive_dc.hpp"

#include <algorithm>
#include <cmath>

#include "models/core/polarities.hpp"

namespace lcdvp::detail {
namespace {

// What makers of glass usually allow. The chips' datasheets give no figure.
constexpr volts most_dc{0.05};

bool is_frozen(const chip_core& core) { return core.nominal_clock() == stopped_clock; }

bool has_stalled_drivers(const chip_core& core) {
  return has_extension_drivers(core.settings()) && !core.extension().clocks;
}

/// A rail's voltage, if polarity 1 has `share` of the time.
double mean_of(std::uint8_t polarity_rails::*rail, const rail_volts& rails, double share) {
  return (rails[polarities[0].*rail] * (1 - share) + rails[polarities[1].*rail] * share).value;
}

bool are_symmetrical(const rail_volts& rails) {
  const auto [lowest, highest] = std::minmax({mean_of(&polarity_rails::com_selected, rails, 0.5),
                                              mean_of(&polarity_rails::com_idle, rails, 0.5),
                                              mean_of(&polarity_rails::seg_off, rails, 0.5)});
  return highest - lowest <= most_dc.value;
}

class pin_sums {
 public:
  pin_sums(const chip_core& core, const rail_volts& rails) : core_{core}, rails_{rails} {}

  void add_line(const scan_position& at, int frames_on, double share) {
    ++lines_;
    const double idle = mean_of(&polarity_rails::com_idle, rails_, share);
    idle_ += idle;
    const selected_commons pins = core_.raster().commons(at.line);
    for (const int com : {pins.first, pins.second}) {
      if (com != no_pin) com_[com] += mean_of(&polarity_rails::com_selected, rails_, share) - idle;
    }
    const double levels[] = {mean_of(&polarity_rails::seg_off, rails_, share),
                             mean_of(&polarity_rails::seg_on, rails_, share)};
    const pin_set on = core_.showing() ? core_.raster().row(at, frames_on) : pin_set{};
    const int moving = is_stalled_ ? core_.type().seg_pins : core_.seg_pins();
    for (int seg = 0; seg < core_.seg_pins(); ++seg)
      seg_[seg] += seg < moving ? levels[on[seg] ? 1 : 0] : rails_[polarities[0].seg_off].value;
  }

  pin_means means() const {
    pin_means all;
    const int moving = is_stalled_ ? core_.own_com_pins() : pin_set::capacity;
    for (int pin = 0; pin < pin_set::capacity; ++pin) {
      all.com[pin] = static_cast<float>(pin < moving ? (com_[pin] + idle_) / lines_
                                                     : rails_[polarities[0].com_idle].value);
      all.seg[pin] = static_cast<float>(seg_[pin] / lines_);
    }
    return all;
  }

 private:
  const chip_core& core_;
  const rail_volts& rails_;
  const bool is_stalled_ = has_stalled_drivers(core_);
  std::array<double, pin_set::capacity> com_{}, seg_{};  ///< A COM pin counts from the idle level.
  double idle_ = 0;
  int lines_ = 0;
};

/// How much of the time a line has polarity 1, in those frames whose greys are as at `frames_on`.
double share_of(const chip_core& core, const scan_position& at, int frames_on) {
  const raster_source& raster = core.raster();
  const int period = raster.polarity_period();
  if (period % 2 == 0) return 0.5;
  const int greys = raster.grey_period();
  int ones = 0;
  for (int frames = frames_on; frames < period * greys; frames += greys) {
    scan_position later = at;
    later.frame += frames;
    later.line_count += std::int64_t{frames} * core.shape().lines;
    ones += raster.polarity(later);
  }
  return 1.0 * ones / period;
}

struct dot_dc {
  int com = 0, seg = 0;
  volts level;
};

dot_dc worst_of(const chip_core& core, const pin_means& means,
                const std::optional<glass_extent>& glass) {
  dot_dc worst;
  const auto all_segs = core.seg_pins();
  for (int com = 0; com < static_cast<int>(core.wiring().com_pins.size()); ++com) {
    const int segs = glass ? std::min(glass->segs_of_com[com], all_segs) : all_segs;
    for (int seg = 0; seg < segs; ++seg) {
      const volts level{std::abs(means.com[com] - means.seg[seg])};
      if (level > worst.level) worst = {com, seg, level};
    }
  }
  return worst;
}

/// Returns the cause of the DC, and the advice.
std::pair<std::string, std::string> explain_dc(const chip_core& core) {
  if (is_frozen(core)) {
    return {"the clock on OSC1 has stopped",
            "Turn the drive or its supply off before stopping the clock."};
  }
  if (has_stalled_drivers(core))
    return {"M stands still", "Turn the extension drivers' signals on before the display."};
  if (is_lopsided(core)) return core.raster().explain_polarity();
  return {"V1 to V5 are not symmetrical",
          "Make the ladder's two steps at the top equal to its two at the bottom."};
}

}  // namespace

bool is_lopsided(const chip_core& core) {
  return is_frozen(core) || has_stalled_drivers(core) || core.raster().polarity_period() % 2 != 0;
}

pin_means means_of(const chip_core& core, const rail_volts& rails) {
  pin_sums sums{core, rails};
  scan_position at = core.position();
  if (is_frozen(core)) {
    sums.add_line(at, 0, core.phase(at).polarity);
    return sums.means();
  }
  const int greys = core.raster().grey_period();
  at.line_count -= at.line;
  for (at.line = 0; at.line < core.shape().lines; ++at.line, ++at.line_count) {
    for (int frames_on = 0; frames_on < greys; ++frames_on)
      sums.add_line(at, frames_on, share_of(core, at, frames_on));
  }
  return sums.means();
}

void find_dc(const chip_core& core, conditions& found) {
  if (!core.scanning()) return;
  const bool lopsided = is_lopsided(core), frozen = is_frozen(core);
  if (!lopsided && !core.inputs().taps) return;
  // No firmware can start the drivers before the chip's reset is over.
  if (has_stalled_drivers(core) && !core.showing() && !frozen) return;
  const rail_volts rails = core.supply(never).rails;
  if (!lopsided && are_symmetrical(rails)) return;
  found.depend_on_ram = true;
  const dot_dc worst = worst_of(core, means_of(core, rails), found.glass);
  if (worst.level <= most_dc) return;

  found.add(rules::dc_bias, frozen ? "OSC1" : "", frozen ? an_instant : a_sequence, [&] {
    const auto [cause, advice] = explain_dc(core);
    return finding{concat("the dot at ", core.wiring().com_pins[worst.com], " and SEG",
                          worst.seg + 1, " gets ", worst.level, " of DC: ", cause),
                   concat("more than ", most_dc, " of DC wears the liquid crystal out"), "", advice}
        .measuring(worst.level, most_dc);
  });
}

}  // namespace lcdvp::detail
