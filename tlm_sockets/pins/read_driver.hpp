// The chip's side of a tristate data bus during a read.
#pragma once

#include <algorithm>

#include "tlm_sockets/pins/pin_sample.hpp"

namespace lcdvp::detail {

class read_driver {
 public:
  void start(std::uint32_t lines, std::uint32_t data, picoseconds valid_from) {
    lines_ = lines;
    data_ = data & lines;
    valid_from_ = valid_from;
    released_ = never;
  }
  void release(picoseconds time) { released_ = std::min(released_, time); }

  bool active(picoseconds now) const { return now < released_; }

  pin_levels levels(picoseconds now) const {
    if (!active(now)) return {};
    return now < valid_from_ ? pin_levels{0, lines_, lines_} : pin_levels{data_, lines_, 0};
  }
  picoseconds next_change(picoseconds now) const {
    if (!active(now)) return never;
    return now < valid_from_ ? std::min(valid_from_, released_) : released_;
  }

 private:
  std::uint32_t lines_ = 0;
  std::uint32_t data_ = 0;
  picoseconds valid_from_{};
  picoseconds released_ = picoseconds::min();
};

}  // namespace lcdvp::detail
