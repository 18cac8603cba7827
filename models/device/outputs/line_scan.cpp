#include "models/device/outputs/line_scan.hpp"

#include <utility>

#include "models/core/polarities.hpp"

namespace lcdvp::detail {
namespace {

void set_rails(drive_levels& com, drive_levels& seg, const polarity_rails& rails) {
  com.active_rail = rails.com_selected;
  com.idle_rail = rails.com_idle;
  seg.active_rail = rails.seg_on;
  seg.idle_rail = rails.seg_off;
}

void shift_in(drive_levels& chain, const pin_set& row, int first, int count) {
  const pin_set held = std::exchange(chain.active, {});
  for (int pin = 0; pin < chain.pins; ++pin) {
    if (pin < count ? row[first + pin] : held[pin - count]) chain.active.set(pin);
  }
}

}  // namespace

void line_scan::follow(const chip_core& core) {
  if (!core.scanning()) {
    com = seg = {{}, 0, chip_core::resting_rail(), chip_core::resting_rail()};
    next_change = never;
    latched_line_.reset();
  } else {
    const scan_position at = core.position();
    const drive_phase phase = core.phase(at);
    next_change = core.clock().time_of(phase.end);
    const bool new_line = std::exchange(latched_line_, at.line_count) != at.line_count;
    if (std::exchange(phase_end_, phase.end) == phase.end && !new_line) return;

    if (new_line) seg.active = core.mode().display_on ? core.raster().row(at, 0) : pin_set{};
    com.active = {};
    core.raster().commons(at.line).add_to(com.active);
    com.first_line = at.line == 0;
    set_rails(com, seg, polarities[phase.polarity]);
  }
  com.active.keep_first(com.pins = static_cast<std::uint16_t>(core.own_com_pins()));
  seg.active.keep_first(seg.pins = static_cast<std::uint16_t>(core.type().seg_pins));
  ++changes;
}

extension_scan::extension_scan(const chip_core& core) {
  com.pins = static_cast<std::uint16_t>(core.wiring().com_pins.size() - core.own_com_pins());
  seg.pins = static_cast<std::uint16_t>(core.seg_pins() - core.type().seg_pins);
  set_rails(com, seg, polarities[0]);
}

void extension_scan::follow(const chip_core& core) {
  const extension_state state = core.extension();
  if (!state.clocks || !core.scanning()) return line_.reset();
  const scan_position at = core.position();
  set_rails(com, seg, polarities[core.phase(at).polarity]);
  const std::optional<std::int64_t> last_line = std::exchange(line_, at.line_count);
  if (last_line == at.line_count) return;

  const auto dots_at = [&](const scan_position& line) {
    return state.data && core.showing() ? core.raster().row(line, 0) : pin_set{};
  };
  // Outputs that one line does not fill still hold the lines before it.
  const scan_shape& shape = core.shape();
  const int line_dots = shape.line_clocks / state.dot_clocks;
  const std::int64_t oldest = at.line_count - std::max<int>(seg.pins / line_dots, com.pins);
  for (auto count = std::max(oldest, last_line.value_or(-1) + 1); count <= at.line_count; ++count) {
    const scan_position line =
        core.position_at(at.line_end - (at.line_count - count + 1) * shape.line_clocks);
    if (line.line_count != count || line.line < 0) continue;
    shift_in(seg, last_line == count - 1 ? next_row_ : dots_at(line), core.type().seg_pins,
             line_dots);
    pin_set pulse;
    if (line.line == (state.comd_line + 1) % shape.lines && state.comd_line >= 0) pulse.set(0);
    shift_in(com, pulse, 0, 1);
  }
  next_row_ = dots_at(core.position_at(at.line_end));
}

}  // namespace lcdvp::detail
