// The shape of the HD66726's key matrix.
#pragma once

#include <array>
#include <cstdint>

namespace lcdvp {

inline constexpr int key_strobes = 4;
inline constexpr int key_inputs = 8;

/// For each KST pin, the KIN pins that it reaches.
using key_rows = std::array<std::uint8_t, key_strobes>;

}  // namespace lcdvp
