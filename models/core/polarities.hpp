#pragma once

#include <array>
#include <cstdint>

namespace lcdvp::detail {

struct polarity_rails {
  std::uint8_t com_selected, com_idle, seg_on, seg_off;
};
inline constexpr std::array<polarity_rails, 2> polarities{{{0, 4, 5, 3}, {5, 1, 0, 2}}};

}  // namespace lcdvp::detail
