#pragma once

#include <cstdint>
#include <string>

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {

inline constexpr std::int64_t file_format = 1;

inline void check_format(std::int64_t stated) {
  if (stated == file_format) return;
  throw input_error("format " + std::to_string(stated) +
                    (stated > file_format ? " needs a newer lcdvp" : " does not exist") +
                    "; this version reads format " + std::to_string(file_format));
}

}  // namespace lcdvp::platform
