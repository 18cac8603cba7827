#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

/// The caller's time is `now`. The chips may be ahead of it.
std::vector<std::uint8_t> save_state(running_board& lcd, picoseconds now);

/// With `resume_at`, all times move so that the saver's `now` becomes that time.
/// Throws std::invalid_argument, and changes nothing, if the bytes are damaged or foreign.
void load_state(running_board& lcd, const std::vector<std::uint8_t>& bytes,
                std::optional<picoseconds> resume_at = std::nullopt);

std::unique_ptr<running_board> copy_of(running_board& lcd);

}  // namespace lcdvp::detail
