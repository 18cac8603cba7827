// The master's pins as the chip's input buffers read them.
#pragma once

#include <lcdvp/pins.hpp>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

/// Stands for an edge before the first levels. It meets every limit.
inline constexpr picoseconds long_ago = picoseconds::min() / 2;

struct pin_sample {
  std::uint32_t level = 0;      ///< An undriven pin is pulled up.
  std::uint32_t undefined = 0;  ///< The pins that are Z or X, and may not float.
  std::uint32_t driven = 0;

  pin_sample() = default;
  pin_sample(pin_levels master, std::uint32_t may_float)
      : level{master.high | ~master.driven},
        undefined{(~master.driven | master.unknown) & ~may_float},
        driven{master.driven} {}

  std::uint32_t moved_from(const pin_sample& earlier) const {
    return (level ^ earlier.level) | (undefined ^ earlier.undefined);
  }
  /// Z and X make no edge on a strobe, so such pins keep their `last` level.
  std::uint32_t levels_or(std::uint32_t last) const {
    return (level & ~undefined) | (last & undefined);
  }

  void list_state(state_list& list) {
    list.add_bits("level", level);
    list.add_bits("undefined", undefined);
    list.add_bits("driven", driven);
  }
};

struct pin_change {
  picoseconds time = long_ago;
  std::uint32_t pins = 0;

  void list_state(state_list& list) {
    list.add_time("time", time, {long_ago});
    list.add_bits("pins", pins);
  }
};

}  // namespace lcdvp::detail
