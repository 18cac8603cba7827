// The COM and SEG levels of one chip and of its extension drivers, a raster line at a time.
#pragma once

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

// A row is latched as its line starts, so both of these must see the chip before each change to
// it. They need not see the lines in which nothing changes.

class line_scan {
 public:
  void follow(const chip_core& core);
  void forget_line() { latched_line_.reset(); }

  drive_levels com, seg;
  picoseconds next_change = never;
  std::uint64_t changes = 0;  ///< Counts each time that the levels may have moved.

 private:
  std::optional<std::int64_t> latched_line_;
  std::int64_t phase_end_ = 0;
};

/// The drivers get a row during the line before it, and keep their levels while the clocks stop.
class extension_scan {
 public:
  explicit extension_scan(const chip_core& core);
  void follow(const chip_core& core);

  drive_levels com, seg;

 private:
  std::optional<std::int64_t> line_;
  pin_set next_row_;
};

}  // namespace lcdvp::detail
