// Functional coverage: which of the things that a chip can do were asked of it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <lcdvp/device.hpp>

namespace lcdvp::detail {

struct coverage_point {
  /// Like "function set", "function set DL=0" or "enter sleep".
  std::string name;
  std::uint64_t hits = 0;
};

/// Every point that the board can reach without breaking a rule, in the order of the chip's table
/// of instructions. It finds them by trial, and so is not for calling often.
std::vector<coverage_point> coverage_of(const device& lcd);

}  // namespace lcdvp::detail
