#pragma once

#include <array>
#include <cstdint>

namespace lcdvp {

inline constexpr int key_strobes = 4;
inline constexpr int key_inputs = 8;

/// Each KST pin has a bit for each KIN pin that it reaches.
using key_rows = std::array<std::uint8_t, key_strobes>;

}  // namespace lcdvp
