#pragma once

#include <memory>
#include <optional>

#include "platform/outputs/output_file.hpp"
#include "platform/session/recorder.hpp"

namespace lcdvp::platform {

inline constexpr picoseconds longest_gif = 10min;  // One frame can last up to 655 s.

/// `signals` are groups and names, separated by commas. Throws input_error if the board, at this
/// level of drive, lacks one.
std::unique_ptr<recorder> make_vcd_recorder(output_file& file, range<picoseconds> window,
                                            const std::optional<std::string>& signals,
                                            const board& lcd_board, drive level);

std::unique_ptr<recorder> make_gif_recorder(output_file& file, range<picoseconds> window);

}  // namespace lcdvp::platform
