#include "models/device/outputs/extension_signals.hpp"

#include <utility>

namespace lcdvp::detail {

digital_levels extension_signals::follow(const chip_core& core) {
  const extension_state state = core.extension();
  if (!state.clocks || !core.scanning()) return {high_, never};
  const scan_position at = core.position();
  if (std::exchange(line_count_, at.line_count) != at.line_count) {
    const bool has_dots = state.data && core.showing();
    next_row_ = has_dots ? core.raster().row(core.position_at(at.line_end), 0) : pin_set{};
  }
  const std::int64_t dots_left =
      (at.line_end - 1 - core.clock().count_at(core.now())) / state.dot_clocks;
  const picoseconds end = core.clock().time_of(at.line_end - dots_left * state.dot_clocks);
  const picoseconds middle = end - core.clock().duration({state.dot_clocks / 2.0});
  const bool first_half = core.now() < middle;
  const std::int64_t seg = core.type().seg_pins + dots_left;

  set(output::m, core.phase(at).polarity != 0);
  set(output::cl2, first_half);
  set(output::cl1, !first_half && dots_left == 0);
  set(output::d, seg < pin_set::capacity && next_row_[static_cast<int>(seg)]);
  // COMD is held past the fall of CL1, which latches it.
  if (!first_half) set(output::comd, at.line == state.comd_line);
  return {high_, first_half ? middle : end};
}

}  // namespace lcdvp::detail
