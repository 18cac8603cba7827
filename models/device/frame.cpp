#include "models/device/frame.hpp"

#include <algorithm>

#include "models/core/power/drive_dc.hpp"
#include "models/panel/geometry.hpp"

namespace lcdvp::detail {

void draw_frame(const chip_core& core, int frames_on, dot_matrix& dots) {
  dots.assign(core.wiring().com_pins.size(), {});
  if (core.showing()) core.raster().draw_rows(core.position(), core.shape().lines, frames_on, dots);
}

namespace {

drive_pattern pattern_without_means(const chip_core& core) {
  drive_pattern pattern;
  pattern.com_pins = static_cast<int>(core.wiring().com_pins.size());
  pattern.seg_pins = core.seg_pins();
  pattern.rails = core.supply(core.now()).rails;
  if (!core.scanning()) return pattern;

  const raster_source& raster = core.raster();
  pattern.lines = core.shape().lines;
  pattern.frame_period = core.frame_period();
  for (int line = 0; line < pattern.lines; ++line) raster.commons(line).add_to(pattern.scanned);
  pattern.frames.resize(raster.grey_period());
  int frames_on = 0;
  for (dot_matrix& frame : pattern.frames) draw_frame(core, frames_on++, frame);
  return pattern;
}

}  // namespace

drive_pattern pattern_of(const chip_core& core) {
  drive_pattern pattern = pattern_without_means(core);
  if (!core.scanning() || !is_lopsided(core)) return pattern;
  const pin_means means = means_of(core, pattern.rails);
  pattern.com_means.assign(means.com.begin(), means.com.begin() + pattern.com_pins);
  pattern.seg_means.assign(means.seg.begin(), means.seg.begin() + pattern.seg_pins);
  return pattern;
}

dot_matrix crossings_of(const glass& sheet, int com_pins) {
  dot_matrix crossings(com_pins);
  for_each_crossing(sheet, [&](int com, int seg) {
    if (com < com_pins) crossings[com].set(seg);
  });
  return crossings;
}

std::optional<crossing> first_difference(const dot_matrix& a, const dot_matrix& b,
                                         const dot_matrix& within) {
  for (std::size_t com = 0; com < within.size(); ++com) {
    for (std::size_t word = 0; word < within[com].words.size(); ++word) {
      const auto differing = (a[com].words[word] ^ b[com].words[word]) & within[com].words[word];
      if (differing == 0) continue;
      return crossing{static_cast<int>(com),
                      static_cast<int>(word * 64 + __builtin_ctzll(differing))};
    }
  }
  return std::nullopt;
}

appearance::appearance(const chip_core& core, const dot_matrix& crossings) {
  drive_pattern pattern = pattern_without_means(core);
  if (pattern.frames.empty()) return;
  rails = pattern.rails;
  lines = pattern.lines;
  frames = std::move(pattern.frames);
  const auto period = static_cast<std::int64_t>(frames.size());
  std::rotate(frames.begin(), frames.end() - core.position().frame % period, frames.end());
  for (dot_matrix& frame : frames) {
    for (std::size_t com = 0; com < frame.size(); ++com) {
      for (std::size_t word = 0; word < frame[com].words.size(); ++word) {
        frame[com].words[word] &= crossings[com].words[word];
      }
    }
  }
  if (std::equal(frames.begin() + 1, frames.end(), frames.begin())) frames.resize(1);
}

}  // namespace lcdvp::detail
