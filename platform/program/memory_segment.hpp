#pragma once

#include <cstdint>
#include <vector>

namespace lcdvp::platform {

struct memory_segment {
  std::uint32_t address = 0;  ///< Where it is stored, in the linker's address space.
  std::vector<std::uint8_t> bytes;
};

}  // namespace lcdvp::platform
