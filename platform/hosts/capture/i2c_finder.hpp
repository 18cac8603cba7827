// Recognises I2C by what a capture's wires do, whatever they are called.
#pragma once

#include "platform/hosts/capture/capture.hpp"

namespace lcdvp::platform {

inline constexpr std::size_t most_i2c_candidates = 16;

struct i2c_traffic {
  std::size_t scl = 0, sda = 0;  ///< Indices of channels.
  /// Those that were acknowledged, or else tried, with the busiest first.
  std::vector<unsigned> addresses;
};

/// Tries each pair of `channels`, on the start of a capture that has no pins yet.
std::optional<i2c_traffic> find_i2c(capture& file, const std::vector<std::size_t>& channels);

}  // namespace lcdvp::platform
