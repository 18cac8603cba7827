#pragma once

#include <cstdint>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

struct scan_shape {
  int lines = 1;  ///< The N of 1/N duty.
  int line_clocks = 1;

  int frame_clocks() const { return lines * line_clocks; }
};

struct scan_position {
  int line = 0;                  ///< Within its frame.
  std::int64_t frame = 0;        ///< Counted from power-on.
  std::int64_t line_count = 0;   ///< Counted from power-on.
  std::int64_t frame_start = 0;  ///< The clock count at which the frame began.
  std::int64_t line_end = 0;     ///< The clock count at which the next line begins.
};

class scan {
 public:
  const scan_shape& shape() const { return shape_; }

  /// A new shape starts a new frame at `clock`.
  void reshape(std::int64_t clock, scan_shape shape) {
    if (shape.lines == shape_.lines && shape.line_clocks == shape_.line_clocks) return;
    const scan_position last = at(clock);
    base_ = {0, last.frame + 1, last.line_count + 1, clock, 0};
    shape_ = shape;
  }

  scan_position at(std::int64_t clock) const {
    const std::int64_t lines = (clock - base_.frame_start) / shape_.line_clocks;
    const std::int64_t frames = lines / shape_.lines;
    return {static_cast<int>(lines - frames * shape_.lines), base_.frame + frames,
            base_.line_count + lines, base_.frame_start + frames * shape_.frame_clocks(),
            base_.frame_start + (lines + 1) * shape_.line_clocks};
  }

  /// The shape is not listed, since it follows from the chip's registers.
  void list_state(state_list& list, std::int64_t clock) {
    list.add("first frame", base_.frame, 0, state_list::highest_count);
    list.add("first line", base_.line_count, 0, state_list::highest_count);
    list.add("first clock", base_.frame_start, 0, clock);
  }

 private:
  scan_shape shape_;
  scan_position base_;
};

}  // namespace lcdvp::detail
