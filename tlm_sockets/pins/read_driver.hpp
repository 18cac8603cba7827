#pragma once

#include <algorithm>

#include <lcdvp/pins.hpp>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

class read_driver {
 public:
  /// The earlier levels stay until `held_until`, and then the lines are X until `valid_from`.
  void start(std::uint32_t lines, std::uint32_t data, picoseconds held_until,
             picoseconds valid_from) {
    held_ = levels(held_until);
    held_until_ = held_.driven != 0 ? held_until : picoseconds::min();
    lines_ = lines;
    data_ = data & lines;
    valid_from_ = valid_from;
    released_ = never;
  }
  void release(picoseconds time) { released_ = std::min(released_, time); }

  bool active(picoseconds now) const { return now < released_; }

  pin_levels levels(picoseconds now) const {
    if (!active(now)) return {};
    if (now < held_until_) return held_;
    return now < valid_from_ ? pin_levels{~data_ & lines_, lines_, lines_}
                             : pin_levels{data_, lines_, 0};
  }

  picoseconds next_change(picoseconds now) const {
    if (!active(now)) return never;
    return std::min(now < held_until_   ? held_until_
                    : now < valid_from_ ? valid_from_
                                        : never,
                    released_);
  }

  void list_state(state_list& list) {
    list.add_bits("held_high", held_.high);
    list.add_bits("held_driven", held_.driven);
    list.add_bits("held_unknown", held_.unknown);
    list.add_bits("lines", lines_);
    list.add_bits("data", data_);
    list.add_time("held_until", held_until_, {picoseconds::min()});
    list.add_time("valid_from", valid_from_, {picoseconds::min()});
    list.add_time("released", released_, {picoseconds::min(), never});
  }

 private:
  pin_levels held_;
  std::uint32_t lines_ = 0;
  std::uint32_t data_ = 0;
  picoseconds held_until_ = picoseconds::min();
  picoseconds valid_from_ = picoseconds::min();
  picoseconds released_ = picoseconds::min();
};

}  // namespace lcdvp::detail
