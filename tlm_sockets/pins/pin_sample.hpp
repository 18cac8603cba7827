// The master's pins as the chip's input buffers see them.
#pragma once

#include <lcdvp/pins.hpp>

namespace lcdvp::detail {

/// Stands for an edge that nobody saw. It meets every limit, and differences do not overflow.
inline constexpr picoseconds long_ago = picoseconds::min() / 2;

struct pin_sample {
  std::uint32_t level = 0;      ///< an undriven pin is pulled up
  std::uint32_t undefined = 0;  ///< Z or X where that matters
  std::uint32_t driven = 0;

  pin_sample() = default;
  pin_sample(pin_levels master, std::uint32_t may_float)
      : level{master.high | ~master.driven},
        undefined{(~master.driven | master.unknown) & ~may_float},
        driven{master.driven} {}

  std::uint32_t moved_from(const pin_sample& earlier) const {
    return (level ^ earlier.level) | (undefined ^ earlier.undefined);
  }
  /// For strobes, on which Z and X make no edge.
  std::uint32_t levels_or(std::uint32_t last) const {
    return (level & ~undefined) | (last & undefined);
  }
};

/// The latest change among a group of pins.
struct pin_change {
  picoseconds time = long_ago;
  std::uint32_t pins = 0;
};

}  // namespace lcdvp::detail
